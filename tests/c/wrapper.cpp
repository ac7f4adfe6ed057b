// vidarb.hpp: ownership, and that each method reaches its C function.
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

static vidarb_device holder(const Arbiter &arbiter, uint32_t adapter) {
    vidarb_device device = 1;
    CHECK(arbiter.holder(adapter, device) == Result::Ok);
    return device;
}

static void owners_destroy_exactly_once(Arbiter &arbiter, Object &game) {
    Device outer;
    CHECK(!outer && outer.frame() == Result::Null);
    {
        Device inner;
        CHECK(game.create_device(0, 1, Mode::Fullscreen, inner) == Result::Ok);
        outer = std::move(inner);
        CHECK(!inner);
    }
    CHECK(outer && holder(arbiter, 0) == outer.handle());
    CHECK(game.check_create(0, 1, Mode::Fullscreen) == Result::Lost);
    CHECK(game.create_device(0, 1, Mode::Fullscreen, outer) == Result::Lost);
    Device &same = outer;
    outer = std::move(same);
    CHECK(outer.test() == Result::Ok);

    Device adopted(arbiter.get(), outer.release());
    CHECK(holder(arbiter, 0) == adopted.handle());
    CHECK(game.create_device(1, 1, Mode::Multihead, adopted) == Result::Ok);
    CHECK(holder(arbiter, 0) == 0 && holder(arbiter, 2) == adopted.handle());
    { Device last(std::move(adopted)); }
    CHECK(holder(arbiter, 2) == 0);
}

static void methods_reach_their_functions(Arbiter &arbiter, Object &game) {
    Device device;
    vidarb_object owner = 0;
    Window window = 0;
    vidarb_change change = {0, 0};
    CHECK(game.create_device(0, 7, Mode::Fullscreen, device) == Result::Ok);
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

static void owners_can_be_filled_again_after_an_init(Arbiter &arbiter) {
    Program game, editor;
    game.start(arbiter);
    editor.start(arbiter);
    CHECK(arbiter.init(99) != Result::Ok && game.draws());
    CHECK(arbiter.init(1) == Result::Ok && game.is_stale());
    game.start(arbiter);
    editor.start(arbiter);

    // In the other order, each is given the handles that the other had.
    const vidarb_device first = game.device.handle();
    CHECK(arbiter.init(1) == Result::Ok);
    editor.start(arbiter);
    CHECK(editor.device.handle() == first && game.is_stale());
    game.start(arbiter);
    CHECK(editor.draws() && arbiter.devices().size() == 2);
}

static void an_old_owner_leaves_alone_what_was_made_in_c(Arbiter &arbiter) {
    Program old;
    vidarb_object object = 0;
    old.start(arbiter);
    CHECK(arbiter.init(1) == Result::Ok);
    CHECK(vidarb_create_object(arbiter.get(), VIDARB_API_D3D9, 0, &object) == VIDARB_OK);
    CHECK(object == old.object.handle() && old.is_stale());
    old.object.destroy();
    CHECK(arbiter.objects().size() == 1 && *arbiter.objects().begin() == object);
}

static void a_restore_keeps_the_owners_of_what_it_brings_back(Arbiter &arbiter) {
    Program game, editor;
    game.start(arbiter);
    const Snapshot early(arbiter);
    editor.start(arbiter);
    const Snapshot late(arbiter);
    CHECK(arbiter.restore(early.bytes, early.length - 1) != Result::Ok && editor.draws());
    early.load(arbiter);
    CHECK(game.draws() && editor.is_stale());
    late.load(arbiter);
    CHECK(game.draws() && editor.draws());
    CHECK(arbiter.init(1) == Result::Ok);
    late.load(arbiter);
    CHECK(game.draws() && editor.draws());

    early.load(arbiter);
    editor.start(arbiter);
    game = Program();
    CHECK(editor.draws() && arbiter.objects().size() == 1 && arbiter.devices().size() == 1);
}

static void a_restore_gives_no_handle_a_second_owner(Arbiter &arbiter) {
    Program old, game;
    const Snapshot empty(arbiter);
    old.start(arbiter);
    empty.load(arbiter);
    game.start(arbiter);
    for (int load = 0; load < 2; load++) {
        Snapshot(arbiter).load(arbiter);
        CHECK(game.device.handle() == old.device.handle() && old.is_stale() && game.draws());
    }
    old.object.destroy();
    CHECK(game.draws());
    // The handles are equal, but the one that is moved in is stale, so nothing is left to own.
    game.device = std::move(old.device);
    CHECK(arbiter.devices().size() == 0);
}

static void an_owner_can_adopt_the_handle_that_it_has(Arbiter &arbiter) {
    Program game;
    game.start(arbiter);
    Snapshot(arbiter).load(arbiter);
    game.object = Object(arbiter.get(), game.object.handle());
    game.device = Device(arbiter.get(), game.device.handle());
    CHECK(game.draws() && vidarb_init(arbiter.get(), 1) == VIDARB_OK);
    game.start(arbiter);

    for (const vidarb_device device : arbiter.devices())
        game.device = Device(arbiter, device);
    CHECK(game.draws() && arbiter.init(1) == Result::Ok);
    Program editor;
    editor.start(arbiter);
    CHECK(game.is_stale());
}

int main() {
    for (auto test :
         {owners_can_be_filled_again_after_an_init, an_old_owner_leaves_alone_what_was_made_in_c,
          a_restore_keeps_the_owners_of_what_it_brings_back,
          a_restore_gives_no_handle_a_second_owner, an_owner_can_adopt_the_handle_that_it_has}) {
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
    owners_destroy_exactly_once(arbiter, game);
    methods_reach_their_functions(arbiter, game);
}
