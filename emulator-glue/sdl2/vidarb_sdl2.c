/* SPDX-License-Identifier: MIT. C99. What SDL2 and SDL3 share comes with vidarb's headers. */
#include "vidarb_sdl2.h"

typedef vidarb_sdl2 sdl_host;
#include <vidarb/sdl_monitors.h>
#include <vidarb/sdl_views.h>

/* SDL2 has no display ids. Two monitors of one model have one name, and when the primary goes
 * Windows moves the other to its very place. But SDL copies each name once, as the display
 * connects, so the copy's address tells them apart. */
static uintptr_t identity_at(int display) {
    return (uintptr_t)SDL_GetDisplayName(display);
}

static int list_displays(vidarb_sdl_monitor *found) {
    const int count = SDL_min(SDL_GetNumVideoDisplays(), VIDARB_MAX_ADAPTERS);
    for (int i = 0; i < count; i++) {
        const char *name = SDL_GetDisplayName(i);
        SDL_Rect bounds = {0};
        SDL_DisplayMode mode = {0};
        SDL_GetDisplayBounds(i, &bounds);
        SDL_GetCurrentDisplayMode(i, &mode);
        found[i] =
            (vidarb_sdl_monitor){.identity = identity_at(i),
                                 .x = bounds.x,
                                 .y = bounds.y,
                                 .mode = {mode.w, mode.h, mode.refresh_rate, (int)mode.format,
                                          (int)SDL_GetDisplayOrientation(i)}};
        SDL_strlcpy(found[i].name, name ? name : "", sizeof found[i].name);
    }
    return count;
}

int vidarb_sdl2_display(const vidarb_sdl2 *host, uint32_t adapter) {
    const uintptr_t identity = identity_of(host, adapter);
    for (int display = 0; identity && display < SDL_GetNumVideoDisplays(); display++)
        if (identity_at(display) == identity)
            return display;
    return -1;
}

static int is_on(const vidarb_sdl2 *host, SDL_Window *window, uint32_t adapter) {
    return SDL_GetWindowDisplayIndex(window) == vidarb_sdl2_display(host, adapter);
}

static int enter_fullscreen(const vidarb_sdl2 *host, SDL_Window *window, uint32_t adapter) {
    const int display = vidarb_sdl2_display(host, adapter);
    if (display < 0)
        return 0;
    const int centre = (int)SDL_WINDOWPOS_CENTERED_DISPLAY((Uint32)display);
    if (!is_on(host, window, adapter))
        SDL_SetWindowPosition(window, centre, centre);
    return SDL_SetWindowFullscreen(window, SDL_WINDOW_FULLSCREEN_DESKTOP) == 0;
}

static int leave_fullscreen(const vidarb_sdl2 *host, SDL_Window *window, uint32_t adapter) {
    if (vidarb_sdl2_display(host, adapter) < 0) {
        /* SDL 2.26 forgets a full-screen window along with its display, and would clear its own
         * flag without telling the window manager. Mapping the window again does tell it. */
        SDL_HideWindow(window);
        SDL_SetWindowFullscreen(window, 0);
        SDL_ShowWindow(window);
    }
    return SDL_SetWindowFullscreen(window, 0) == 0;
}

static void window_event(vidarb_sdl2 *host, const SDL_WindowEvent *event) {
    const int gained = event->event == SDL_WINDOWEVENT_FOCUS_GAINED;
    if (gained || event->event == SDL_WINDOWEVENT_FOCUS_LOST)
        focus_changed(host, event->windowID, gained, event->timestamp);
    else if (event->event == SDL_WINDOWEVENT_SHOWN)
        window_shown(host, event->windowID);
}

void vidarb_sdl2_event(vidarb_sdl2 *host, const SDL_Event *event) {
    if (!host || !event)
        return;
    switch (event->type) {
    case SDL_WINDOWEVENT:
        window_event(host, &event->window);
        break;
    case SDL_DISPLAYEVENT:
    /* The Direct3D 9 renderer sends this on any resize, as well as after a change of mode. */
    case SDL_RENDER_TARGETS_RESET:
        survey_displays(host);
        break;
    case SDL_RENDER_DEVICE_RESET:
        /* SDL does not say which renderer it was. */
        for (uint32_t adapter = 0; adapter < VIDARB_MAX_ADAPTERS; adapter++)
            if (identity_of(host, adapter))
                vidarb_mode_change(&host->arbiter, adapter);
        break;
    case SDL_APP_WILLENTERBACKGROUND:
        vidarb_suspend(&host->arbiter);
        break;
    case SDL_APP_DIDENTERFOREGROUND:
        vidarb_resume(&host->arbiter);
        break;
    default:
        break;
    }
}

vidarb_status vidarb_sdl2_init(vidarb_sdl2 *host) {
    return start(host);
}

void vidarb_sdl2_update(vidarb_sdl2 *host) {
    update(host);
}

vidarb_status vidarb_sdl2_create_device(vidarb_sdl2 *host, vidarb_object object, uint32_t adapter,
                                        SDL_Window *window, SDL_Window *focus, uint32_t mode,
                                        vidarb_device *device) {
    return create_device(host, object, adapter, window, focus, mode, device);
}

vidarb_status vidarb_sdl2_reset(vidarb_sdl2 *host, vidarb_device device, uint32_t mode) {
    return reset(host, device, mode);
}

vidarb_status vidarb_sdl2_destroy_device(vidarb_sdl2 *host, vidarb_device device) {
    return destroy_device(host, device);
}
