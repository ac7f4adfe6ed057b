// vidarb for C++11: vidarb.h with scoped enums, and owners that destroy what they hold.
// SPDX-License-Identifier: MIT. It throws nothing and allocates nothing.
//
// Each method is the C function of the same name, which vidarb.h describes.
#ifndef VIDARB_HPP
#define VIDARB_HPP

#include "vidarb.h"

namespace vidarb {

using Window = vidarb_window;

// A vidarb_status. X11 has a macro called Status, hence the name.
enum class Result : vidarb_status {
    Ok = VIDARB_OK,
    Occluded = VIDARB_OCCLUDED,
    ModeChanged = VIDARB_MODE_CHANGED,
    Draw = VIDARB_DRAW,
    Wait = VIDARB_WAIT,
    Reset = VIDARB_RESET,
    Recreate = VIDARB_RECREATE,
    Denied = VIDARB_DENIED,
    Empty = VIDARB_EMPTY,
    Lost = VIDARB_ERR_LOST,
    NeedsReset = VIDARB_ERR_NEEDS_RESET,
    Removed = VIDARB_ERR_REMOVED,
    Stale = VIDARB_ERR_STALE,
    BadHandle = VIDARB_ERR_BAD_HANDLE,
    Full = VIDARB_ERR_FULL,
    AdapterOutOfRange = VIDARB_ERR_ADAPTER_OUT_OF_RANGE,
    AdapterAbsent = VIDARB_ERR_ADAPTER_ABSENT,
    NoFocusWindow = VIDARB_ERR_NO_FOCUS_WINDOW,
    BadMultihead = VIDARB_ERR_BAD_MULTIHEAD,
    BadGroup = VIDARB_ERR_BAD_GROUP,
    ResetFailed = VIDARB_ERR_RESET_FAILED,
    StillHeld = VIDARB_ERR_STILL_HELD,
    StillHeldD3d8 = VIDARB_ERR_STILL_HELD_D3D8,
    FullscreenSwapChain = VIDARB_ERR_FULLSCREEN_SWAP_CHAIN,
    NothingHeld = VIDARB_ERR_NOTHING_HELD,
    TooManyHeld = VIDARB_ERR_TOO_MANY_HELD,
    Busy = VIDARB_ERR_BUSY,
    BadRebinding = VIDARB_ERR_BAD_REBINDING,
    BufferTooSmall = VIDARB_ERR_BUFFER_TOO_SMALL,
    SnapshotTruncated = VIDARB_ERR_SNAPSHOT_TRUNCATED,
    SnapshotCorrupt = VIDARB_ERR_SNAPSHOT_CORRUPT,
    SnapshotTooNew = VIDARB_ERR_SNAPSHOT_TOO_NEW,
    SnapshotTooLarge = VIDARB_ERR_SNAPSHOT_TOO_LARGE,
    NotReset = VIDARB_ERR_NOT_RESET,
    Null = VIDARB_ERR_NULL,
    Misaligned = VIDARB_ERR_MISALIGNED,
    Uninitialized = VIDARB_ERR_UNINITIALIZED,
    Mismatch = VIDARB_ERR_MISMATCH,
    Argument = VIDARB_ERR_ARGUMENT,
};

enum class Api : uint32_t {
    D3d9 = VIDARB_API_D3D9,
    D3d9Ex = VIDARB_API_D3D9EX,
    D3d8 = VIDARB_API_D3D8,
};

enum class Mode : uint32_t {
    Windowed = VIDARB_WINDOWED,
    Fullscreen = VIDARB_FULLSCREEN,
    Multihead = VIDARB_FULLSCREEN | VIDARB_MULTIHEAD, // Only when creating.
};

enum class Kind : uint32_t {
    DefaultPool = VIDARB_KIND_DEFAULT_POOL,
    SwapChain = VIDARB_KIND_SWAP_CHAIN,
    StateBlock = VIDARB_KIND_STATE_BLOCK,
};

// X11 has a macro called None, so the empty set of flags is Quirks() or Causes().
enum class Quirks : uint32_t {
    ResetSiblings = VIDARB_QUIRK_RESET_SIBLINGS,
    SurviveFocusLoss = VIDARB_QUIRK_SURVIVE_FOCUS_LOSS,
    LenientReset = VIDARB_QUIRK_LENIENT_RESET,
};

enum class Causes : uint32_t {
    OtherObject = VIDARB_CAUSE_OTHER_OBJECT,
    OtherWindow = VIDARB_CAUSE_OTHER_WINDOW,
    AdapterTaken = VIDARB_CAUSE_ADAPTER_TAKEN,
    Background = VIDARB_CAUSE_BACKGROUND,
    Suspended = VIDARB_CAUSE_SUSPENDED,
    Removed = VIDARB_CAUSE_REMOVED,
};

constexpr Quirks operator|(Quirks a, Quirks b) {
    return Quirks(uint32_t(a) | uint32_t(b));
}
constexpr Causes operator|(Causes a, Causes b) {
    return Causes(uint32_t(a) | uint32_t(b));
}
constexpr bool has(Causes set, Causes any) {
    return (uint32_t(set) & uint32_t(any)) != 0;
}

inline const char *text(Result status) noexcept {
    return vidarb_status_text(vidarb_status(status));
}
inline int32_t hresult(Result status) noexcept {
    return vidarb_hresult(vidarb_status(status));
}

// Owns a handle, and must not outlive its arbiter. An empty one answers Result::Null.
template <vidarb_status (*Destroy)(vidarb_arbiter *, uint32_t)> class Owned {
public:
    Owned() noexcept : arbiter_(nullptr), handle_(0) {}
    // Adopts a handle, such as one from a save state.
    Owned(vidarb_arbiter *arbiter, uint32_t handle) noexcept : arbiter_(arbiter), handle_(handle) {}
    Owned(Owned &&other) noexcept : arbiter_(other.arbiter_), handle_(other.release()) {}
    Owned &operator=(Owned &&other) noexcept {
        if (this != &other) {
            destroy();
            arbiter_ = other.arbiter_;
            handle_ = other.release();
        }
        return *this;
    }
    ~Owned() { destroy(); }

    explicit operator bool() const noexcept { return handle_ != 0; }
    uint32_t handle() const noexcept { return handle_; }
    // Gives up the handle without destroying it.
    uint32_t release() noexcept {
        const uint32_t handle = handle_;
        arbiter_ = nullptr;
        handle_ = 0;
        return handle;
    }
    // A device whose object has gone is stale by now, which does no harm.
    void destroy() noexcept {
        if (handle_ != 0)
            Destroy(arbiter_, handle_);
        release();
    }

protected:
    vidarb_arbiter *arbiter_;
    uint32_t handle_;
};

class Device : public Owned<vidarb_destroy_device> {
public:
    using Owned::Owned;

    Result frame() const noexcept { return Result(vidarb_frame(arbiter_, handle_)); }
    Result test() const noexcept { return Result(vidarb_test(arbiter_, handle_)); }
    Result present() const noexcept { return Result(vidarb_present(arbiter_, handle_)); }
    Result video_memory() const noexcept { return Result(vidarb_video_memory(arbiter_, handle_)); }
    // Empty for a device that is gone, too.
    Causes causes() const noexcept {
        uint32_t causes = 0;
        vidarb_causes(arbiter_, handle_, &causes);
        return Causes(causes);
    }
    Result check_reset(Mode mode) const noexcept {
        return Result(vidarb_check_reset(arbiter_, handle_, uint32_t(mode), nullptr));
    }
    Result reset(Mode mode) noexcept {
        return Result(vidarb_reset(arbiter_, handle_, uint32_t(mode)));
    }
    Result report_failed_reset(Mode mode) noexcept {
        return Result(vidarb_report_failed_reset(arbiter_, handle_, uint32_t(mode)));
    }
    Result hold(Kind kind) noexcept {
        return Result(vidarb_hold(arbiter_, handle_, uint32_t(kind)));
    }
    Result drop(Kind kind) noexcept {
        return Result(vidarb_drop(arbiter_, handle_, uint32_t(kind)));
    }
};

class Object : public Owned<vidarb_destroy_object> {
public:
    using Owned::Owned;

    Result check_create(uint32_t adapter, Window focus, Mode mode) const noexcept {
        return Result(
            vidarb_check_create(arbiter_, handle_, adapter, focus, uint32_t(mode), nullptr));
    }
    // On success, `device` destroys what it had and owns the new one.
    Result create_device(uint32_t adapter, Window focus, Mode mode, Device &device) noexcept {
        vidarb_device handle = 0;
        const vidarb_status status =
            vidarb_create_device(arbiter_, handle_, adapter, focus, uint32_t(mode), &handle);
        if (status == VIDARB_OK)
            device = Device(arbiter_, handle);
        return Result(status);
    }
};

// Until init succeeds it answers Result::Uninitialized. Owners point into it, so it cannot move.
class Arbiter {
public:
    constexpr Arbiter() noexcept : storage_() {}
    Arbiter(const Arbiter &) = delete;
    Arbiter &operator=(const Arbiter &) = delete;

    // For the C functions that have no method here.
    vidarb_arbiter *get() noexcept { return &storage_; }
    const vidarb_arbiter *get() const noexcept { return &storage_; }

    Result init(uint32_t adapters) noexcept { return Result(vidarb_init(get(), adapters)); }
    Result group_heads(uint32_t master, uint32_t heads) noexcept {
        return Result(vidarb_group_heads(get(), master, heads));
    }
    // On success, `object` destroys what it had and owns the new one.
    Result create_object(Api api, Quirks quirks, Object &object) noexcept {
        vidarb_object handle = 0;
        const vidarb_status status =
            vidarb_create_object(get(), uint32_t(api), uint32_t(quirks), &handle);
        if (status == VIDARB_OK)
            object = Object(get(), handle);
        return Result(status);
    }

    Result activate(Window window) noexcept { return Result(vidarb_activate(get(), window)); }
    Result deactivate(Window window) noexcept { return Result(vidarb_deactivate(get(), window)); }
    Result suspend() noexcept { return Result(vidarb_suspend(get())); }
    Result resume() noexcept { return Result(vidarb_resume(get())); }
    Result plug(uint32_t adapter) noexcept { return Result(vidarb_plug(get(), adapter)); }
    Result unplug(uint32_t adapter) noexcept { return Result(vidarb_unplug(get(), adapter)); }
    Result mode_change(uint32_t adapter) noexcept {
        return Result(vidarb_mode_change(get(), adapter));
    }

    Result owner(vidarb_object &object, Window &window) const noexcept {
        return Result(vidarb_owner(get(), &object, &window));
    }
    Result holder(uint32_t adapter, vidarb_device &device) const noexcept {
        return Result(vidarb_holder(get(), adapter, &device));
    }
    Result poll(vidarb_change &change) noexcept { return Result(vidarb_poll(get(), &change)); }

    Result save(void *buffer, size_t size, size_t &length) const noexcept {
        return Result(vidarb_save(get(), buffer, size, &length));
    }
    // Owners keep their handles, which now mean what they meant in the snapshot: release them
    // first, and adopt the handles that you saved with it.
    Result restore(const void *snapshot, size_t length) noexcept {
        return Result(vidarb_restore(get(), snapshot, length));
    }

private:
    vidarb_arbiter storage_;
};

} // namespace vidarb

#endif
