/* What needs two real monitors. It runs on X11 with SDL2 and SDL3, and under Wine with SDL2. */
#include "frames.h"
#ifdef _WIN32
#include "hide_primary.h"
#endif
#ifdef WITH_SDL3
#define FULLSCREEN true
#else
#define FULLSCREEN SDL_WINDOW_FULLSCREEN_DESKTOP
#define SDL_GetDisplayForWindow SDL_GetWindowDisplayIndex
#endif

static vidarb_object game;
static SDL_Window *windows[2];
static SDL_Renderer *renderers[2];
static vidarb_device devices[2];

static void draw(void) {
    for (int i = 0; i < 2; i++) {
        SDL_RenderClear(renderers[i]);
        SDL_RenderPresent(renderers[i]);
    }
}

static vidarb_status frame(int adapter) {
    return vidarb_frame(&host.arbiter, devices[adapter]);
}

static int fills(SDL_Window *window, uint32_t adapter) {
    return (SDL_GetWindowFlags(window) & SDL_WINDOW_FULLSCREEN) &&
           SDL_GetDisplayForWindow(window) == vidarb_sdl_display(&host, adapter);
}

static void create(uint32_t adapter, uint32_t mode) {
    CHECK(vidarb_sdl_create_device(&host, game, adapter, windows[adapter], windows[0], mode,
                                   &devices[adapter]) == VIDARB_OK);
}

static int width_of(SDL_Window *window) {
    int width;
    SDL_GetWindowSize(window, &width, NULL);
    return width;
}

/* The program itself makes the second window full-screen on the first monitor. */
static void stray(void) {
    SDL_SetWindowFullscreen(windows[1], 0);
    UNTIL(width_of(windows[1]) == 640, SDL_PumpEvents());
    SDL_SetWindowPosition(windows[1], 100, 100);
    UNTIL(SDL_GetDisplayForWindow(windows[1]) == vidarb_sdl_display(&host, 0), SDL_PumpEvents());
    SDL_SetWindowFullscreen(windows[1], FULLSCREEN);
    UNTIL(fills(windows[1], 0) && width_of(windows[1]) == 1024, SDL_PumpEvents());
}

static void a_window_on_the_wrong_display_is_moved(void) {
    stray();
    create(1, VIDARB_FULLSCREEN);
    EVENTUALLY(fills(windows[1], 1) && !host.state.unsettled);
    stray();
    EVENTUALLY(fills(windows[1], 1) && !host.state.unsettled);
    CHECK(frame(1) == VIDARB_DRAW);
}

static void the_focus_may_move_between_the_windows_of_one_game(void) {
    create(0, VIDARB_FULLSCREEN);
    for (int turn = 0; turn < 3; turn++) {
        /* The desktop's late answer to an earlier request can take the focus back. */
        UNTIL(SDL_GetKeyboardFocus() == windows[turn % 2],
              (SDL_RaiseWindow(windows[turn % 2]), settle()));
        CHECK(frame(0) == VIDARB_DRAW && frame(1) == VIDARB_DRAW);
    }
    for (int i = 0; i < 2; i++)
        CHECK(vidarb_sdl_reset(&host, devices[i], VIDARB_WINDOWED) == VIDARB_OK);
    EVENTUALLY(width_of(windows[0]) == 640 && !host.state.unsettled);
}

static void a_resize_loses_nothing(void) {
    SDL_SetWindowSize(windows[0], 500, 250);
    EVENTUALLY(width_of(windows[0]) == 500);
#ifdef _WIN32
    EVENTUALLY(SDL_HasEvent(SDL_RENDER_TARGETS_RESET));
#endif
    settle();
    CHECK(frame(0) == VIDARB_DRAW && frame(1) == VIDARB_DRAW);
}

#ifdef _WIN32
/* The other monitor has the same name and size, and moves to where the primary was. */
static void the_primary_is_told_from_its_twin(void) {
    CHECK(SDL_strcmp(SDL_GetDisplayName(0), SDL_GetDisplayName(1)) == 0);
    hide_primary(1);
    EVENTUALLY(SDL_GetNumVideoDisplays() == 1 && frame(0) == VIDARB_WAIT);
    CHECK(frame(1) == VIDARB_DRAW);
    CHECK(vidarb_sdl_display(&host, 0) == -1 && vidarb_sdl_display(&host, 1) == 0);

    hide_primary(0);
    EVENTUALLY(frame(0) == VIDARB_RESET);
    /* SDL drops and adds the other as a new primary comes, so that one may need a reset too. */
    for (int adapter = 0; adapter < 2; adapter++) {
        SDL_Rect place;
        CHECK(SDL_GetDisplayBounds(vidarb_sdl_display(&host, (uint32_t)adapter), &place) == 0);
        CHECK(place.x == 1024 * adapter && frame(adapter) != VIDARB_WAIT);
    }
}
#endif

#ifdef WITH_SDL3
static void a_change_of_mode_touches_one_adapter(void) {
    CHECK(system("xrandr --addmode DUMMY1 800x600 && xrandr --output DUMMY1 --mode 800x600") == 0);
    EVENTUALLY(frame(1) == VIDARB_RESET);
    CHECK(frame(0) == VIDARB_DRAW && system("xrandr --output DUMMY1 --mode 1024x768") == 0);
}
#endif

int main(void) {
    CHECK(WORKED(SDL_Init(SDL_INIT_VIDEO)));
#ifdef _WIN32
    make_twins();
#endif
    CHECK(vidarb_sdl_init(&host) == VIDARB_OK);
    CHECK(vidarb_create_object(&host.arbiter, VIDARB_API_D3D9, 0, &game) == VIDARB_OK);
    for (int i = 0; i < 2; i++) {
        windows[i] = open_window("test", 100 + 1024 * i, 100);
        CHECK((renderers[i] = open_renderer(windows[i])) != NULL);
    }
    EVENTUALLY(SDL_GetKeyboardFocus() && !host.state.unsettled);
    a_window_on_the_wrong_display_is_moved();
    the_focus_may_move_between_the_windows_of_one_game();
    a_resize_loses_nothing();
#ifdef _WIN32
    the_primary_is_told_from_its_twin();
#elif defined(WITH_SDL3)
    a_change_of_mode_touches_one_adapter();
#endif
    SDL_Quit();
    return 0;
}
