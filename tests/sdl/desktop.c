/* What needs two real monitors. It runs on X11 with SDL2 and SDL3, and under Wine with SDL2. */
#include <stdlib.h>

#include "../c/check.h"
#include "either.h"
#ifdef _WIN32
#include "hide_primary.h"
#endif
#ifndef WITH_SDL3
#define SDL_GetDisplayForWindow SDL_GetWindowDisplayIndex
#define SDL_EVENT_RENDER_TARGETS_RESET SDL_RENDER_TARGETS_RESET
#endif

static vidarb_sdl host;
static vidarb_object game;
static SDL_Window *windows[2];
static SDL_Renderer *renderers[2];
static vidarb_device devices[2];
static int targets_resets;

static void run_frames(int count) {
    for (; count > 0; count--, SDL_Delay(20)) {
        for (SDL_Event event; SDL_PollEvent(&event);) {
            targets_resets += event.type == SDL_EVENT_RENDER_TARGETS_RESET;
            vidarb_sdl_event(&host, &event);
        }
        vidarb_sdl_update(&host);
        for (int i = 0; i < 2; i++) {
            SDL_RenderClear(renderers[i]);
            SDL_RenderPresent(renderers[i]);
        }
    }
}

#define EVENTUALLY(condition)                                                                      \
    do {                                                                                           \
        for (int tries = 0; tries < 50 && !(condition); tries++)                                   \
            run_frames(20);                                                                        \
        CHECK(condition);                                                                          \
    } while (0)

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

/* The program itself makes the second window full-screen on the first monitor. */
static void stray(void) {
    SDL_SetWindowFullscreen(windows[1], 0);
    SDL_Delay(300);
    SDL_PumpEvents();
    SDL_SetWindowPosition(windows[1], 100, 100);
    SDL_Delay(300);
    SDL_PumpEvents();
#ifdef WITH_SDL3
    SDL_SetWindowFullscreen(windows[1], true);
#else
    SDL_SetWindowFullscreen(windows[1], SDL_WINDOW_FULLSCREEN_DESKTOP);
#endif
    for (int tries = 0; tries < 50 && !fills(windows[1], 0); tries++, SDL_Delay(100))
        SDL_PumpEvents();
    CHECK(fills(windows[1], 0));
}

static void a_window_on_the_wrong_display_is_moved(void) {
    stray();
    create(1, VIDARB_FULLSCREEN);
    EVENTUALLY(fills(windows[1], 1));
    run_frames(25);
    stray();
    EVENTUALLY(fills(windows[1], 1));
    run_frames(25);
    CHECK(frame(1) == VIDARB_DRAW && vidarb_sdl_destroy_device(&host, devices[1]) == VIDARB_OK);
    run_frames(25);
}

static void a_resize_loses_nothing(void) {
    targets_resets = 0;
    SDL_SetWindowSize(windows[0], 500, 250);
    run_frames(25);
#ifdef _WIN32
    CHECK(targets_resets > 0);
#endif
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
    run_frames(10);
    a_window_on_the_wrong_display_is_moved();
    create(0, VIDARB_WINDOWED);
    create(1, VIDARB_WINDOWED);
    a_resize_loses_nothing();
#ifdef _WIN32
    the_primary_is_told_from_its_twin();
#elif defined(WITH_SDL3)
    a_change_of_mode_touches_one_adapter();
#endif
    SDL_Quit();
    return 0;
}
