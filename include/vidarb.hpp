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
// The invariant: an owner never acts on a thing that another owner made, unless it adopted the
// handle. While an init or a restore has taken its own thing away, it answers Result::Stale.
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
    Result create_device(uint32_t adapter, Window focus, Mode mode, Device &device) noexcept;
};

// Until init succeeds it answers Result::Uninitialized. Owners point into it, so it cannot move.
// Even with VIDARB_LOCK, no other thread may use an owner, or create one, during init or restore.
//
// After an init or a restore, the C functions give out the same handles again, but the invariant of
// Owned needs a handle to mean one thing in every snapshot. So once anything has been saved, a
// create here passes over the old handles, by making and destroying a thing for each.
class Arbiter {
public:
    constexpr Arbiter() noexcept
        : storage_(), slots_(), era_(0), saved_(false), saved_before_(false) {}
    Arbiter(const Arbiter &) = delete;
    Arbiter &operator=(const Arbiter &) = delete;

    // For the C functions that have no method here. Owners do not see an init, a save or a restore
    // that is made through this pointer, so release them before such an init or restore.
    vidarb_arbiter *get() noexcept { return &storage_; }
    const vidarb_arbiter *get() const noexcept { return &storage_; }

    // Starting it again makes every owner stale. They can be filled again, or simply dropped.
    Result init(uint32_t adapters) noexcept {
        end_era();
        return begin_era(Result(vidarb_init(get(), adapters)));
    }
    Result group_heads(uint32_t master, uint32_t heads) noexcept {
        return Result(vidarb_group_heads(get(), master, heads));
    }
    // On success, `object` destroys what it had and owns the new one.
    Result create_object(Api api, Quirks quirks, Object &object) noexcept {
        vidarb_object handle = 0;
        Result result;
        do
            result = Result(vidarb_create_object(get(), uint32_t(api), uint32_t(quirks), &handle));
        while (result == Result::Ok && !keep(handle, vidarb_destroy_object));
        if (result == Result::Ok)
            object = Object(*this, handle);
        return result;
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
        if (!saved_ && objects().size() != 0)
            saved_ = true;
        return Result(vidarb_save(get(), buffer, size, &length));
    }
    // An owner whose thing is in the snapshot has it again, and any other owner is stale. A
    // snapshot from another Arbiter or another run knows nothing of these owners, and goes by their
    // handles' values. To pair them in another way, release them first and adopt the handles
    // afterwards.
    Result restore(const void *snapshot, size_t length) noexcept {
        end_era();
        return begin_era(Result(vidarb_restore(get(), snapshot, length)));
    }

private:
    template <vidarb_status (*)(vidarb_arbiter *, uint32_t)> friend class Owned;
    friend class Object;

    // Each thing is kept in a slot, whose handles rise. docs/snapshots.md has the bits.
    struct Slot {
        // The highest handle so far, the one that this era began with, and its last one made here.
        uint32_t highest, restored, made;
        // Owners from before this era are stale for good.
        uint32_t first_era;

        // The subtraction lets handles wrap round.
        bool has_had(uint32_t handle) const noexcept {
            return highest != 0 && highest - handle < 0x80000000u;
        }
        void note(uint32_t handle) noexcept { highest = has_had(handle) ? highest : handle; }
    };

    Slot &slot_of(uint32_t handle) noexcept {
        const uint32_t slot = handle & 0x3F;
        return slots_[handle & 0x80 ? VIDARB_MAX_OBJECTS + slot % VIDARB_MAX_DEVICES
                                    : slot % VIDARB_MAX_OBJECTS];
    }
    template <class Action> void for_each_handle(Action action) noexcept {
        for (const uint32_t handle : objects())
            action(slot_of(handle), handle);
        for (const uint32_t handle : devices())
            action(slot_of(handle), handle);
    }

    // Keeps a new thing, or destroys it if its handle may mean another in some snapshot.
    bool keep(uint32_t handle, vidarb_status (*destroy)(vidarb_arbiter *, uint32_t)) noexcept {
        Slot &slot = slot_of(handle);
        if (saved_before_ && slot.has_had(handle)) {
            destroy(get(), handle);
            return false;
        }
        slot.note(slot.made = handle);
        return true;
    }
    // A thing that was made in C may have an old owner's handle, and may be restored later.
    void end_era() noexcept {
        for_each_handle([this](Slot &slot, uint32_t handle) {
            if (handle != slot.restored && handle != slot.made && slot.has_had(handle))
                slot.first_era = era_;
            slot.note(slot.made = handle);
        });
    }
    // If nothing was ever saved or restored, no owner can come back, and every handle is free.
    Result begin_era(Result result) noexcept {
        if (result != Result::Ok)
            return result;
        era_++;
        saved_before_ = saved_ = saved_ || objects().size() != 0;
        for (Slot &slot : slots_)
            slot = saved_ ? Slot{slot.highest, 0, 0, slot.first_era} : Slot{0, 0, 0, era_};
        for_each_handle([](Slot &slot, uint32_t handle) { slot.note(slot.restored = handle); });
        return result;
    }

    vidarb_arbiter storage_;
    Slot slots_[VIDARB_MAX_OBJECTS + VIDARB_MAX_DEVICES];
    // Each init and restore begins a new era. Within one, a handle has one meaning.
    uint32_t era_;
    // Whether a snapshot has had anything in it: by now, and by the start of this era. A create
    // reads only the second, because another thread may be saving.
    mutable bool saved_;
    bool saved_before_;
};

inline Result Object::create_device(uint32_t adapter, Window focus, Mode mode,
                                    Device &device) noexcept {
    vidarb_device handle = 0;
    Result result;
    do
        result = call(vidarb_create_device, adapter, focus, uint32_t(mode), &handle);
    while (result == Result::Ok && wrapper_ && !wrapper_->keep(handle, vidarb_destroy_device));
    if (result == Result::Ok)
        device = wrapper_ ? Device(*wrapper_, handle) : Device(arbiter_, handle);
    return result;
}

template <vidarb_status (*Destroy)(vidarb_arbiter *, uint32_t)>
Owned<Destroy>::Owned(Arbiter &arbiter, uint32_t handle) noexcept
    : arbiter_(arbiter.get()), handle_(handle), wrapper_(&arbiter), era_(arbiter.era_) {}

template <vidarb_status (*Destroy)(vidarb_arbiter *, uint32_t)>
bool Owned<Destroy>::is_outdated() const noexcept {
    if (!wrapper_ || era_ == wrapper_->era_)
        return false;
    const Arbiter::Slot &slot = wrapper_->slot_of(handle_);
    return slot.restored != handle_ || era_ < slot.first_era;
}

} // namespace vidarb

#endif
