// vidarb.hpp: ownership, and that each method reaches its C function.
#include <cstring>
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

int main() {
    Arbiter arbiter;
    Object game;
    const Quirks quirks = Quirks::ResetSiblings;
    CHECK(arbiter.create_object(Api::D3d9, quirks, game) == Result::Uninitialized);
    CHECK(arbiter.init(3) == Result::Ok && arbiter.group_heads(1, 4) == Result::Ok);
    CHECK(arbiter.create_object(Api::D3d9, quirks, game) == Result::Ok);
    owners_destroy_exactly_once(arbiter, game);
    methods_reach_their_functions(arbiter, game);
}
