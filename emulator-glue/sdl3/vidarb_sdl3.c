/* SPDX-License-Identifier: MIT. C99. What SDL2 and SDL3 share comes with vidarb's headers. */
#include "vidarb_sdl3.h"

typedef vidarb_sdl3 sdl_host;
#include <vidarb/sdl_monitors.h>
#include <vidarb/sdl_views.h>

static int list_displays(vidarb_sdl_monitor *found) {
    int count = 0;
    SDL_DisplayID *displays = SDL_GetDisplays(&count);
    count = SDL_min(count, VIDARB_MAX_ADAPTERS);
    for (int i = 0; i < count; i++) {
        const char *name = SDL_GetDisplayName(displays[i]);
        SDL_Rect bounds = {0};
        SDL_GetDisplayBounds(displays[i], &bounds);
        found[i] = (vidarb_sdl_monitor){.identity = displays[i], .x = bounds.x, .y = bounds.y};
        SDL_strlcpy(found[i].name, name ? name : "", sizeof found[i].name);
    }
    SDL_free(displays);
    return count;
}

SDL_DisplayID vidarb_sdl3_display(const vidarb_sdl3 *host, uint32_t adapter) {
    return (SDL_DisplayID)identity_of(host, adapter);
}

static int is_on(const vidarb_sdl3 *host, SDL_Window *window, uint32_t adapter) {
    return SDL_GetDisplayForWindow(window) == vidarb_sdl3_display(host, adapter);
}

/* A switch is only a request. If the wait for it times out, it may still happen later. */
static int switch_to(SDL_Window *window, bool fullscreen) {
    if (!SDL_SetWindowFullscreen(window, fullscreen))
        return 0;
    SDL_SyncWindow(window);
    return 1;
}

static int enter_fullscreen(const vidarb_sdl3 *host, SDL_Window *window, uint32_t adapter) {
    const SDL_DisplayID display = vidarb_sdl3_display(host, adapter);
    if (!display)
        return 0;
    const int centre = (int)SDL_WINDOWPOS_CENTERED_DISPLAY(display);
    /* On Wayland, SDL only guesses where a new window is, and lets the desktop choose the monitor
     * unless a position has been asked for. */
    if (!is_on(host, window, adapter) || video_driver_is("wayland")) {
        SDL_SetWindowPosition(window, centre, centre);
        SDL_SyncWindow(window);
    }
    return SDL_SetWindowFullscreenMode(window, NULL) && switch_to(window, true);
}

static int leave_fullscreen(const vidarb_sdl3 *host, SDL_Window *window, uint32_t adapter) {
    (void)host;
    (void)adapter;
    return switch_to(window, false);
}

static void mode_changed(vidarb_sdl3 *host, SDL_DisplayID display) {
    for (uint32_t adapter = 0; display && adapter < VIDARB_MAX_ADAPTERS; adapter++)
        if (vidarb_sdl3_display(host, adapter) == display)
            vidarb_mode_change(&host->arbiter, adapter);
}

/* Reporting a failed reset is the only way to make a single device need a reset. */
static void renderer_reset(vidarb_sdl3 *host, SDL_WindowID window) {
    const vidarb_sdl_view *view = window ? view_of(host, window) : NULL;
    if (view)
        vidarb_report_failed_reset(&host->arbiter, view->device, VIDARB_WINDOWED);
}

/* On Wayland the focus goes with the last keyboard, though the user has switched to nothing. */
static void excuse_missing_keyboard(vidarb_sdl3 *host) {
    if (video_driver_is("wayland") && !SDL_HasKeyboard())
        host->state.focus_moved = 0;
}

void vidarb_sdl3_event(vidarb_sdl3 *host, const SDL_Event *event) {
    if (!host || !event)
        return;
    switch (event->type) {
    case SDL_EVENT_WINDOW_FOCUS_GAINED:
    case SDL_EVENT_WINDOW_FOCUS_LOST:
        focus_changed(host, event->window.windowID, event->type == SDL_EVENT_WINDOW_FOCUS_GAINED,
                      (uint32_t)SDL_NS_TO_MS(event->window.timestamp));
        excuse_missing_keyboard(host);
        break;
    case SDL_EVENT_KEYBOARD_REMOVED:
        excuse_missing_keyboard(host);
        break;
    case SDL_EVENT_WINDOW_SHOWN:
        window_shown(host, event->window.windowID);
        break;
    case SDL_EVENT_DISPLAY_ADDED:
    case SDL_EVENT_DISPLAY_REMOVED:
    case SDL_EVENT_DISPLAY_MOVED:
        survey_displays(host);
        break;
    case SDL_EVENT_DISPLAY_CURRENT_MODE_CHANGED:
    case SDL_EVENT_DISPLAY_ORIENTATION:
        mode_changed(host, event->display.displayID);
        break;
    /* Not SDL_EVENT_RENDER_TARGETS_RESET, which the Direct3D 9 renderer sends on any resize. */
    case SDL_EVENT_RENDER_DEVICE_RESET:
    case SDL_EVENT_RENDER_DEVICE_LOST:
        renderer_reset(host, event->render.windowID);
        break;
    case SDL_EVENT_WILL_ENTER_BACKGROUND:
        vidarb_suspend(&host->arbiter);
        break;
    case SDL_EVENT_DID_ENTER_FOREGROUND:
        vidarb_resume(&host->arbiter);
        break;
    default:
        break;
    }
}

vidarb_status vidarb_sdl3_init(vidarb_sdl3 *host) {
    return start(host);
}

void vidarb_sdl3_update(vidarb_sdl3 *host) {
    update(host);
}

vidarb_status vidarb_sdl3_create_device(vidarb_sdl3 *host, vidarb_object object, uint32_t adapter,
                                        SDL_Window *window, SDL_Window *focus, uint32_t mode,
                                        vidarb_device *device) {
    return create_device(host, object, adapter, window, focus, mode, device);
}

vidarb_status vidarb_sdl3_reset(vidarb_sdl3 *host, vidarb_device device, uint32_t mode) {
    return reset(host, device, mode);
}

vidarb_status vidarb_sdl3_destroy_device(vidarb_sdl3 *host, vidarb_device device) {
    return destroy_device(host, device);
}
