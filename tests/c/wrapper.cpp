// vidarb.hpp: that each method reaches its C function, and what owners.cpp does not generate.
#include <cstring>
#include <initializer_list>
#include <type_traits>
#include <utility>

#include <vidarb.hpp>

#include "check.h"

using namespace vidarb;

static_assert(!std::is_copy_constructible<Device>::value, "move-only");
static_assert(!std::is_copy_assignable<Object>::value, "move-only");
static_assert(std::is_nothrow_move_constructible<Object>::value, "fit for containers");
static_assert(std::is_nothrow_move_assignable<Device>::value, "fit for containers");
static_assert(!std::is_move_constructible<Arbiter>::value, "owners point into it");
static_assert((Quirks::ResetSiblings | Quirks::LenientReset) == Quirks(5), "flags combine");

static void methods_reach_their_functions(Arbiter &arbiter, Object &game) {
    Device device;
    vidarb_object owner = 0;
    Window window = 0;
    vidarb_change change = {0, 0};
    vidarb_device holder = 0;
    CHECK(!device && device.frame() == Result::Null);
    {
        Device first;
        CHECK(game.create_device(1, 7, Mode::Multihead, first) == Result::Ok);
        const Device second(std::move(first));
        CHECK(!first && arbiter.holder(2, holder) == Result::Ok && holder == second.handle());
    }
    CHECK(game.create_device(0, 7, Mode::Fullscreen, device) == Result::Ok);
    CHECK(arbiter.holder(2, holder) == Result::Ok && holder == 0);
    Device &same = device;
    device = std::move(same);
    device = Device(arbiter.get(), device.handle());
    CHECK(arbiter.owner(owner, window) == Result::Ok && owner == game.handle() && window == 7);
    CHECK(arbiter.poll(change) == Result::Ok && change.kind == VIDARB_CHANGE_ADAPTER);

    unsigned char snapshot[VIDARB_SNAPSHOT_SIZE];
    size_t length = 0;
    CHECK(arbiter.save(snapshot, sizeof snapshot, length) == Result::Ok);
    CHECK(arbiter.deactivate(7) == Result::Ok && arbiter.suspend() == Result::Ok);
    CHECK(device.causes() == (Causes::Background | Causes::Suspended));
    CHECK(arbiter.unplug(0) == Result::Ok && has(device.causes(), Causes::Removed));
    CHECK(arbiter.plug(0) == Result::Ok && arbiter.resume() == Result::Ok);
    CHECK(arbiter.activate(7) == Result::Ok && device.test() == Result::NotReset);
    CHECK(device.present() == Result::Lost && device.video_memory() == Result::Denied);
    CHECK(arbiter.restore(snapshot, length) == Result::Ok && device.frame() == Result::Draw);

    CHECK(arbiter.mode_change(0) == Result::Ok && device.frame() == Result::Reset);
    CHECK(device.hold(Kind::StateBlock) == Result::Ok);
    CHECK(device.check_reset(Mode::Windowed) == Result::StillHeld);
    CHECK(device.drop(Kind::StateBlock) == Result::Ok &&
          device.reset(Mode::Windowed) == Result::Ok);
    CHECK(device.report_failed_reset(Mode::Windowed) == Result::ResetFailed);
    game.destroy();
    CHECK(device.test() == Result::Stale && std::strcmp(text(Result::Stale), "stale handle") == 0);
    CHECK(uint32_t(hresult(Result::Lost)) == 0x88760868u);
}

struct Snapshot {
    unsigned char bytes[VIDARB_SNAPSHOT_SIZE];
    size_t length;

    explicit Snapshot(const Arbiter &arbiter) : length(0) {
        CHECK(arbiter.save(bytes, sizeof bytes, length) == Result::Ok);
    }
    void load(Arbiter &arbiter) const { CHECK(arbiter.restore(bytes, length) == Result::Ok); }
};

struct Program {
    Object object;
    Device device;

    void start(Arbiter &arbiter) {
        CHECK(arbiter.create_object(Api::D3d9, Quirks(), object) == Result::Ok);
        CHECK(object.create_device(0, 7, Mode::Windowed, device) == Result::Ok && draws());
    }
    bool draws() const { return device.frame() == Result::Draw; }
    bool is_stale() const {
        return device.frame() == Result::Stale &&
               object.check_create(0, 7, Mode::Windowed) == Result::Stale;
    }
};

static void an_old_owner_leaves_alone_what_was_made_in_c(Arbiter &arbiter) {
    Program old;
    vidarb_object object = 0;
    old.start(arbiter);
    const Snapshot any(arbiter); // Without one, an init makes the owners stale for good.
    CHECK(arbiter.init(1) == Result::Ok);
    CHECK(vidarb_create_object(arbiter.get(), VIDARB_API_D3D9, 0, &object) == VIDARB_OK);
    CHECK(object == old.object.handle() && old.is_stale());
    Snapshot(arbiter).load(arbiter);
    old.object.destroy();
    CHECK(arbiter.objects().size() == 1 && *arbiter.objects().begin() == object);
}

static void another_runs_snapshot_goes_by_the_handles(Arbiter &arbiter) {
    Arbiter earlier;
    Program theirs, ours;
    CHECK(earlier.init(1) == Result::Ok);
    theirs.start(earlier);
    const Snapshot first(earlier);
    theirs.start(earlier);
    const Snapshot second(earlier);
    ours.start(arbiter);
    first.load(arbiter);
    CHECK(ours.draws());

    // From then on its handles are passed over too, even those of things that have gone.
    second.load(arbiter);
    Object(arbiter, theirs.object.handle()).destroy();
    first.load(arbiter);
    ours.start(arbiter);
    second.load(arbiter);
    CHECK(ours.is_stale());
}

int main() {
    for (auto test : {an_old_owner_leaves_alone_what_was_made_in_c,
                      another_runs_snapshot_goes_by_the_handles}) {
        Arbiter fresh;
        CHECK(fresh.objects().size() == 0 && fresh.init(1) == Result::Ok);
        test(fresh);
    }

    Arbiter arbiter;
    Object game;
    const Quirks quirks = Quirks::ResetSiblings;
    CHECK(arbiter.create_object(Api::D3d9, quirks, game) == Result::Uninitialized);
    CHECK(arbiter.init(3) == Result::Ok && arbiter.group_heads(1, 4) == Result::Ok);
    CHECK(arbiter.create_object(Api::D3d9, quirks, game) == Result::Ok);
    methods_reach_their_functions(arbiter, game);
}
