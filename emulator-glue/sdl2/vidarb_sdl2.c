/* SPDX-License-Identifier: MIT. C99. */
#include "vidarb_sdl2.h"

/* Focus leaves one window before it reaches the next, and a full-screen switch moves it about.
 * So it is read only once it has been still for this long. */
enum { FOCUS_SETTLING_MS = 150 };

static void unsettle_focus(vidarb_sdl2 *host) {
    host->focus_unsettled = 1;
    host->focus_settles_at = SDL_GetTicks() + FOCUS_SETTLING_MS;
}

/* All zero for a device that is gone. */
static vidarb_device_info describe(const vidarb_sdl2 *host, vidarb_device device) {
    vidarb_device_info info = {.size = sizeof info};
    vidarb_get_device_info(&host->arbiter, device, &info);
    return info;
}

/* The view of a window, or for 0 a vacant one. */
static vidarb_sdl2_view *view_of(vidarb_sdl2 *host, Uint32 window) {
    for (int i = 0; i < VIDARB_MAX_DEVICES; i++)
        if (host->views[i].window == window)
            return &host->views[i];
    return NULL;
}

int vidarb_sdl2_display(const vidarb_sdl2 *host, uint32_t adapter) {
    for (int display = 0; host && display < host->displays; display++)
        if (host->ordinals[display] == adapter)
            return display;
    return -1;
}

/* SDL adds a display at the end of its list. It gets the ordinal it had before, else one never
 * used, else any that is free. */
static void connect_display(vidarb_sdl2 *host, int display) {
    char name[sizeof host->names[0]];
    const char *full_name = SDL_GetDisplayName(display);
    int best = 0;
    uint32_t chosen = 0;
    if (display != host->displays || display >= VIDARB_MAX_ADAPTERS)
        return;
    SDL_strlcpy(name, full_name && *full_name ? full_name : "?", sizeof name);
    for (uint32_t ordinal = 0; ordinal < VIDARB_MAX_ADAPTERS; ordinal++) {
        const char *last = host->names[ordinal];
        const int fit = SDL_strcmp(last, name) == 0 ? 3 : !*last ? 2 : 1;
        if (fit > best && vidarb_sdl2_display(host, ordinal) < 0) {
            best = fit;
            chosen = ordinal;
        }
    }
    SDL_strlcpy(host->names[chosen], name, sizeof name);
    host->ordinals[host->displays++] = chosen;
    vidarb_plug(&host->arbiter, chosen);
}

static void disconnect_display(vidarb_sdl2 *host, int display) {
    vidarb_unplug(&host->arbiter, host->ordinals[display]);
    host->displays--;
    for (int later = display; later < host->displays; later++)
        host->ordinals[later] = host->ordinals[later + 1];
}

vidarb_status vidarb_sdl2_init(vidarb_sdl2 *host) {
    if (!host)
        return VIDARB_ERR_NULL;
    if (!SDL_WasInit(SDL_INIT_VIDEO))
        return VIDARB_ERR_UNINITIALIZED;
    SDL_memset(host, 0, sizeof *host);
    const vidarb_status status = vidarb_init(&host->arbiter, 0);
    for (int display = 0; display < SDL_GetNumVideoDisplays(); display++)
        connect_display(host, display);
    /* Otherwise SDL minimises one of a game's windows when the focus moves to another. */
    SDL_SetHint(SDL_HINT_VIDEO_MINIMIZE_ON_FOCUS_LOSS, "0");
    return status;
}

static void display_event(vidarb_sdl2 *host, const SDL_DisplayEvent *event) {
    const int display = (int)event->display, known = event->display < (Uint32)host->displays;
    if (event->event == SDL_DISPLAYEVENT_CONNECTED)
        connect_display(host, display);
    else if (event->event == SDL_DISPLAYEVENT_DISCONNECTED && known)
        disconnect_display(host, display);
    else if (event->event == SDL_DISPLAYEVENT_ORIENTATION && known)
        vidarb_mode_change(&host->arbiter, host->ordinals[display]);
}

void vidarb_sdl2_event(vidarb_sdl2 *host, const SDL_Event *event) {
    if (!host || !event)
        return;
    switch (event->type) {
    case SDL_WINDOWEVENT:
        if (event->window.event == SDL_WINDOWEVENT_FOCUS_GAINED ||
            event->window.event == SDL_WINDOWEVENT_FOCUS_LOST)
            unsettle_focus(host);
        break;
    case SDL_DISPLAYEVENT:
        display_event(host, &event->display);
        break;
    case SDL_RENDER_TARGETS_RESET:
    case SDL_RENDER_DEVICE_RESET:
        /* SDL does not say which renderer it was. */
        for (int display = 0; display < host->displays; display++)
            vidarb_mode_change(&host->arbiter, host->ordinals[display]);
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

/* The real mode set. Returns whether the window is now as asked. */
static int show(vidarb_sdl2 *host, SDL_Window *window, uint32_t adapter, int fullscreen) {
    if (!(SDL_GetWindowFlags(window) & SDL_WINDOW_FULLSCREEN) == !fullscreen)
        return 1;
    unsettle_focus(host);
    const int display = vidarb_sdl2_display(host, adapter);
    if (!fullscreen && display < 0) {
        /* SDL 2.26 forgets a full-screen window along with its display, and would clear its own
         * flag without telling the window manager. Mapping the window again does tell it. */
        SDL_HideWindow(window);
        SDL_SetWindowFullscreen(window, 0);
        SDL_ShowWindow(window);
    }
    if (!fullscreen)
        return SDL_SetWindowFullscreen(window, 0) == 0;

    if (display < 0)
        return 0;
    if (SDL_GetWindowDisplayIndex(window) != display) {
        const int centre = (int)SDL_WINDOWPOS_CENTERED_DISPLAY((Uint32)display);
        SDL_SetWindowPosition(window, centre, centre);
    }
    if (SDL_SetWindowFullscreen(window, SDL_WINDOW_FULLSCREEN_DESKTOP) != 0)
        return 0;
    /* Going full-screen activates the focus window (F1), so the real focus must follow. */
    SDL_RaiseWindow(window);
    return 1;
}

/* Makes every window match its device, and forgets the views of destroyed devices. */
static void show_all(vidarb_sdl2 *host) {
    for (int i = 0; i < VIDARB_MAX_DEVICES; i++) {
        vidarb_sdl2_view *view = &host->views[i];
        if (!view->window)
            continue;
        const vidarb_device_info info = describe(host, view->device);
        SDL_Window *window = SDL_GetWindowFromID(view->window);
        if (!(window && show(host, window, info.adapter, (int)info.holding)) && info.holding)
            vidarb_deactivate(&host->arbiter, info.focus);
        if (!info.object)
            view->window = 0;
    }
}

void vidarb_sdl2_update(vidarb_sdl2 *host) {
    if (!host)
        return;
    if (host->focus_unsettled && SDL_TICKS_PASSED(SDL_GetTicks(), host->focus_settles_at)) {
        SDL_Window *focused = SDL_GetKeyboardFocus();
        const Uint32 id = focused ? SDL_GetWindowID(focused) : 0;
        /* A device's window stands for its focus window. */
        const vidarb_sdl2_view *view = id ? view_of(host, id) : NULL;
        const vidarb_window focus = view ? describe(host, view->device).focus : 0;
        vidarb_activate(&host->arbiter, focus ? focus : id);
        host->focus_unsettled = 0;
    }
    show_all(host);
}

vidarb_status vidarb_sdl2_create_device(vidarb_sdl2 *host, vidarb_object object, uint32_t adapter,
                                        SDL_Window *window, SDL_Window *focus, uint32_t mode,
                                        vidarb_device *device) {
    if (!host || !window || !device)
        return VIDARB_ERR_NULL;
    show_all(host);
    if (mode > VIDARB_FULLSCREEN || view_of(host, SDL_GetWindowID(window)))
        return VIDARB_ERR_ARGUMENT;
    const vidarb_window id = focus ? SDL_GetWindowID(focus) : 0;
    const vidarb_status status =
        vidarb_check_create(&host->arbiter, object, adapter, id, mode, NULL);
    if (status != VIDARB_OK)
        return status;
    if (!show(host, window, adapter, mode == VIDARB_FULLSCREEN))
        return VIDARB_ERR_RESET_FAILED;

    /* The arbiter has a free slot, so there is a vacant view. */
    vidarb_sdl2_view *view = view_of(host, 0);
    vidarb_create_device(&host->arbiter, object, adapter, id, mode, &view->device);
    view->window = SDL_GetWindowID(window);
    *device = view->device;
    return VIDARB_OK;
}

vidarb_status vidarb_sdl2_reset(vidarb_sdl2 *host, vidarb_device device, uint32_t mode) {
    if (!host)
        return VIDARB_ERR_NULL;
    const int allowed = vidarb_check_reset(&host->arbiter, device, mode, NULL) == VIDARB_OK;
    for (int i = 0; allowed && i < VIDARB_MAX_DEVICES; i++) {
        if (!host->views[i].window || host->views[i].device != device)
            continue;
        SDL_Window *window = SDL_GetWindowFromID(host->views[i].window);
        if (!window ||
            !show(host, window, describe(host, device).adapter, mode == VIDARB_FULLSCREEN))
            return vidarb_report_failed_reset(&host->arbiter, device, mode);
    }
    return vidarb_reset(&host->arbiter, device, mode);
}

vidarb_status vidarb_sdl2_destroy_device(vidarb_sdl2 *host, vidarb_device device) {
    if (!host)
        return VIDARB_ERR_NULL;
    const vidarb_status status = vidarb_destroy_device(&host->arbiter, device);
    show_all(host);
    return status;
}
