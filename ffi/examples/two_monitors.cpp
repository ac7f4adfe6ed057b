// two_monitors.c, through vidarb.hpp.
#include <cstdio>
#include <cstdlib>

#include <vidarb.hpp>

using vidarb::Mode;
using vidarb::Result;

static void must(Result result) {
    if (result != Result::Ok) {
        std::fprintf(stderr, "vidarb: %s\n", vidarb::text(result));
        std::exit(EXIT_FAILURE);
    }
}

struct View {
    View(const char *name_, vidarb::Object &object, uint32_t adapter, vidarb::Window focus,
         Mode mode_)
        : name(name_), mode(mode_) {
        must(object.create_device(adapter, focus, mode, device));
    }

    void frame() {
        const Result action = device.frame();
        if (action == Result::Draw) {
            std::printf("  %s draws\n", name);
        } else if (action == Result::Reset) {
            must(device.reset(mode));
            std::printf("  %s resets\n", name);
        } else {
            char why[VIDARB_CAUSES_TEXT_SIZE];
            must(Result(vidarb_causes_text(uint32_t(device.causes()), why, sizeof why)));
            std::printf("  %s waits: %s\n", name, why);
        }
    }

    const char *name;
    Mode mode;
    vidarb::Device device;
};

int main() {
    const vidarb::Window game_window = 1, editor_window = 2;
    vidarb::Arbiter arbiter;
    vidarb::Object game, editor;
    must(arbiter.init(2));
    must(arbiter.create_object(vidarb::Api::D3d9, vidarb::Quirks(), game));
    must(arbiter.create_object(vidarb::Api::D3d9, vidarb::Quirks(), editor));
    View preview("preview", editor, 1, editor_window, Mode::Windowed);

    std::puts("The game goes full-screen on both monitors.");
    View left("left", game, 0, game_window, Mode::Fullscreen);
    View right("right", game, 1, game_window, Mode::Fullscreen);
    left.frame();
    right.frame();
    preview.frame();

    std::puts("The user switches to the editor.");
    must(arbiter.activate(editor_window));
    left.frame();
    preview.frame();
    preview.frame();

    std::puts("And back.");
    must(arbiter.activate(game_window));
    left.frame();
    right.frame();
    preview.frame();
}
