// vidarb for C++11: vidarb.h with scoped enums, and owners that destroy their object or device.
// SPDX-License-Identifier: MIT. It throws nothing and allocates nothing.
//
// A method calls the C function of the same name, which vidarb.h describes.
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

// The handles of an arbiter's objects or devices, for a range-based for. It is a copy that owns
// nothing, so the loop may change the arbiter.
template <size_t Room> class Handles {
public:
    const uint32_t *begin() const noexcept { return handles_; }
    const uint32_t *end() const noexcept { return handles_ + count_; }
    size_t size() const noexcept { return count_; }

private:
    friend class Arbiter;
    uint32_t handles_[Room] = {};
    size_t count_ = 0;
};

class Arbiter;

// Owns a handle, and must not outlive its arbiter. An empty owner answers Result::Null.
//
// After Arbiter::init or Arbiter::restore, the arbiter may give an old handle's value to something
// new. The old owner then answers Result::Stale, and never destroys the new thing.
template <vidarb_status (*Destroy)(vidarb_arbiter *, uint32_t)> class Owned {
public:
    Owned() noexcept {}
    // Adopts a handle, such as one from a save state.
    Owned(Arbiter &arbiter, uint32_t handle) noexcept;
    // The same, for an arbiter that is declared in C. This owner cannot see an init or a restore,
    // nor can the devices that it creates, so release them first.
    Owned(vidarb_arbiter *arbiter, uint32_t handle) noexcept : arbiter_(arbiter), handle_(handle) {}
    Owned(Owned &&other) noexcept { take(other); }
    Owned &operator=(Owned &&other) noexcept {
        if (this == &other)
            return *this;
        // Taking the handle that it has already, as after a restore, must not destroy that.
        if (arbiter_ != other.arbiter_ || handle_ != other.handle_ || other.is_outdated())
            destroy();
        take(other);
        return *this;
    }
    ~Owned() { destroy(); }

    // Whether it has a handle, even a stale one.
    explicit operator bool() const noexcept { return handle_ != 0; }
    uint32_t handle() const noexcept { return handle_; }
    // Gives up the handle without destroying it.
    uint32_t release() noexcept {
        const uint32_t handle = handle_;
        arbiter_ = nullptr;
        wrapper_ = nullptr;
        handle_ = 0;
        return handle;
    }
    // A device whose object has gone is stale by now, which does no harm.
    void destroy() noexcept {
        if (handle_ != 0)
            call(Destroy);
        release();
    }

protected:
    template <class Function, class... Arguments>
    Result call(Function function, Arguments... arguments) const noexcept {
        return is_outdated() ? Result::Stale : Result(function(arbiter_, handle_, arguments...));
    }

    vidarb_arbiter *arbiter_ = nullptr;
    uint32_t handle_ = 0;
    // The Arbiter that contains `arbiter_`, if it is known.
    Arbiter *wrapper_ = nullptr;

private:
    bool is_outdated() const noexcept;
    void take(Owned &other) noexcept {
        arbiter_ = other.arbiter_;
        wrapper_ = other.wrapper_;
        era_ = other.era_;
        handle_ = other.release();
    }

    // The wrapper's era when the handle was created or adopted.
    uint32_t era_ = 0;
};

class Device : public Owned<vidarb_destroy_device> {
public:
    using Owned::Owned;

    Result frame() const noexcept { return call(vidarb_frame); }
    Result test() const noexcept { return call(vidarb_test); }
    Result present() const noexcept { return call(vidarb_present); }
    Result video_memory() const noexcept { return call(vidarb_video_memory); }
    // Empty for a device that is gone, too.
    Causes causes() const noexcept {
        uint32_t causes = 0;
        call(vidarb_causes, &causes);
        return Causes(causes);
    }
    Result check_reset(Mode mode) const noexcept {
        return call(vidarb_check_reset, uint32_t(mode), nullptr);
    }
    Result reset(Mode mode) noexcept { return call(vidarb_reset, uint32_t(mode)); }
    Result report_failed_reset(Mode mode) noexcept {
        return call(vidarb_report_failed_reset, uint32_t(mode));
    }
    Result hold(Kind kind) noexcept { return call(vidarb_hold, uint32_t(kind)); }
    Result drop(Kind kind) noexcept { return call(vidarb_drop, uint32_t(kind)); }
};

class Object : public Owned<vidarb_destroy_object> {
public:
    using Owned::Owned;

    Result check_create(uint32_t adapter, Window focus, Mode mode) const noexcept {
        return call(vidarb_check_create, adapter, focus, uint32_t(mode), nullptr);
    }
    // On success, `device` destroys what it had and owns the new one.
    Result create_device(uint32_t adapter, Window focus, Mode mode, Device &device) noexcept {
        vidarb_device handle = 0;
        const Result result = call(vidarb_create_device, adapter, focus, uint32_t(mode), &handle);
        if (result == Result::Ok)
            device = wrapper_ ? Device(*wrapper_, handle) : Device(arbiter_, handle);
        return result;
    }
};

// Until init succeeds it answers Result::Uninitialized. Owners point into it, so it cannot move.
// Even with VIDARB_LOCK, no other thread may use an owner, or create one, during init or restore.
class Arbiter {
public:
    constexpr Arbiter() noexcept : storage_(), era_(0), restored_() {}
    Arbiter(const Arbiter &) = delete;
    Arbiter &operator=(const Arbiter &) = delete;

    // For the C functions that have no method here. Owners do not see an init or a restore that is
    // made through this pointer, so release them first.
    vidarb_arbiter *get() noexcept { return &storage_; }
    const vidarb_arbiter *get() const noexcept { return &storage_; }

    // Starting it again makes every owner stale. They can be filled again, or simply dropped.
    Result init(uint32_t adapters) noexcept {
        const Result result = Result(vidarb_init(get(), adapters));
        if (result == Result::Ok) {
            era_++;
            restored_.count = 0;
        }
        return result;
    }
    Result group_heads(uint32_t master, uint32_t heads) noexcept {
        return Result(vidarb_group_heads(get(), master, heads));
    }
    // On success, `object` destroys what it had and owns the new one.
    Result create_object(Api api, Quirks quirks, Object &object) noexcept {
        vidarb_object handle = 0;
        const vidarb_status status =
            vidarb_create_object(get(), uint32_t(api), uint32_t(quirks), &handle);
        if (status == VIDARB_OK)
            object = Object(*this, handle);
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
    // These two call vidarb_list_objects and vidarb_list_devices, and are empty before init.
    Handles<VIDARB_MAX_OBJECTS> objects() const noexcept {
        Handles<VIDARB_MAX_OBJECTS> list;
        vidarb_list_objects(get(), list.handles_, VIDARB_MAX_OBJECTS, &list.count_);
        return list;
    }
    Handles<VIDARB_MAX_DEVICES> devices() const noexcept {
        Handles<VIDARB_MAX_DEVICES> list;
        vidarb_list_devices(get(), list.handles_, VIDARB_MAX_DEVICES, &list.count_);
        return list;
    }

    Result save(void *buffer, size_t size, size_t &length) const noexcept {
        return Result(vidarb_save(get(), buffer, size, &length));
    }
    // An owner whose handle is in the snapshot now owns what that handle meant there, and any other
    // owner is stale. To pair owners and handles in another way, as for a snapshot from another
    // run, release the owners first and adopt the handles afterwards.
    Result restore(const void *snapshot, size_t length) noexcept {
        Eras before;
        list_eras(before, restored_, era_);
        const Result result = Result(vidarb_restore(get(), snapshot, length));
        if (result == Result::Ok) {
            era_++;
            list_eras(restored_, before, 0);
        }
        return result;
    }

private:
    template <vidarb_status (*)(vidarb_arbiter *, uint32_t)> friend class Owned;

    // For each of some handles, the earliest era that its owner can be from. An owner from before
    // that had the same value for something else.
    struct Eras {
        struct {
            uint32_t handle, earliest;
        } entries[VIDARB_MAX_OBJECTS + VIDARB_MAX_DEVICES];
        size_t count;

        uint32_t earliest(uint32_t handle, uint32_t otherwise) const noexcept {
            for (size_t index = 0; index < count; index++)
                if (entries[index].handle == handle)
                    return entries[index].earliest;
            return otherwise;
        }
    };

    // Fills `eras` with every handle that exists now.
    void list_eras(Eras &eras, const Eras &known, uint32_t otherwise) const noexcept {
        eras.count = 0;
        for (const uint32_t handle : objects())
            eras.entries[eras.count++] = {handle, known.earliest(handle, otherwise)};
        for (const uint32_t handle : devices())
            eras.entries[eras.count++] = {handle, known.earliest(handle, otherwise)};
    }

    vidarb_arbiter storage_;
    // Each init and restore begins a new era. Within one, a handle's value has one meaning.
    uint32_t era_;
    // The handles that this era began with.
    Eras restored_;
};

template <vidarb_status (*Destroy)(vidarb_arbiter *, uint32_t)>
Owned<Destroy>::Owned(Arbiter &arbiter, uint32_t handle) noexcept
    : arbiter_(arbiter.get()), handle_(handle), wrapper_(&arbiter), era_(arbiter.era_) {}

template <vidarb_status (*Destroy)(vidarb_arbiter *, uint32_t)>
bool Owned<Destroy>::is_outdated() const noexcept {
    return wrapper_ && era_ != wrapper_->era_ &&
           era_ < wrapper_->restored_.earliest(handle_, wrapper_->era_);
}

} // namespace vidarb

#endif
