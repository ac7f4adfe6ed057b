/* Part of vidarb_sdl2.c and vidarb_sdl3.c: makes each window full-screen or not, to match its
 * device. SPDX-License-Identifier: MIT. The including file defines sdl_host before this header,
 * and these three functions after it. */
#include "sdl_focus.h"

static int is_on(const sdl_host *host, SDL_Window *window, uint32_t adapter);
/* Each of these two returns whether SDL agreed. */
static int enter_fullscreen(const sdl_host *host, SDL_Window *window, uint32_t adapter);
static int leave_fullscreen(const sdl_host *host, SDL_Window *window, uint32_t adapter);

static int is_fullscreen(SDL_Window *window) {
    return (SDL_GetWindowFlags(window) & SDL_WINDOW_FULLSCREEN) != 0;
}

static int is_shown(const sdl_host *host, SDL_Window *window, uint32_t adapter, int fullscreen) {
    return is_fullscreen(window) == fullscreen && (!fullscreen || is_on(host, window, adapter));
}

/* Asks SDL to put the window into or out of full-screen, and returns whether SDL agreed. */
static int show(sdl_host *host, vidarb_sdl_view *view, uint32_t adapter, int fullscreen) {
    SDL_Window *window = SDL_GetWindowFromID(view->window);
    if (!window)
        return 0;
    if (!is_shown(host, window, adapter, fullscreen)) {
        /* A full-screen window cannot be moved, so one on the wrong display leaves it first. */
        const int agreed = (!is_fullscreen(window) || leave_fullscreen(host, window, adapter)) &&
                           (!fullscreen || enter_fullscreen(host, window, adapter));
        /* Going full-screen activates the focus window, so the real focus must follow. */
        if (agreed && fullscreen)
            SDL_RaiseWindow(window);
        wait_to_settle(host);
        if (!agreed)
            return 0;
    }
    view->fullscreen = fullscreen;
    return 1;
}

/* A window that has changed mode or monitor by itself is put back once. If the desktop moves it
 * again, it stays, so that the two do not fight. */
static int keep_shown(sdl_host *host, vidarb_sdl_view *view, uint32_t adapter, int fullscreen) {
    SDL_Window *window = SDL_GetWindowFromID(view->window);
    if (!window || view->fullscreen != fullscreen)
        return show(host, view, adapter, fullscreen);
    if (host->state.unsettled)
        return 1;
    const int insisted = view->insisted;
    view->insisted = !is_shown(host, window, adapter, fullscreen);
    return insisted || show(host, view, adapter, fullscreen);
}

/* Makes every window match its device, and forgets the views of destroyed devices. */
static void show_all(sdl_host *host) {
    for (int i = 0; i < VIDARB_MAX_DEVICES; i++) {
        vidarb_sdl_view *view = &host->state.views[i];
        if (!view->window)
            continue;
        const vidarb_device_info info = describe(host, view->device);
        if (!keep_shown(host, view, info.adapter, info.holding != 0) && info.holding)
            vidarb_deactivate(&host->arbiter, info.focus);
        if (!info.object)
            SDL_zerop(view);
    }
}

static void update(sdl_host *host) {
    if (!host)
        return;
    settle_focus(host);
    show_all(host);
}

static vidarb_status create_device(sdl_host *host, vidarb_object object, uint32_t adapter,
                                   SDL_Window *window, SDL_Window *focus, uint32_t mode,
                                   vidarb_device *device) {
    if (!host || !window || !device)
        return VIDARB_ERR_NULL;
    show_all(host);
    vidarb_sdl_view view = {.window = SDL_GetWindowID(window)};
    if (mode > VIDARB_FULLSCREEN || view_of(host, view.window))
        return VIDARB_ERR_ARGUMENT;
    const vidarb_window id = focus ? SDL_GetWindowID(focus) : 0;
    const vidarb_status status =
        vidarb_check_create(&host->arbiter, object, adapter, id, mode, NULL);
    if (status != VIDARB_OK)
        return status;
    if (!show(host, &view, adapter, mode == VIDARB_FULLSCREEN))
        return VIDARB_ERR_RESET_FAILED;

    const vidarb_window before = fullscreen_foreground(host);
    vidarb_create_device(&host->arbiter, object, adapter, id, mode, &view.device);
    /* The arbiter had a free slot, so there is a vacant view. */
    *view_of(host, 0) = view;
    forget_earlier_moves(host, before);
    *device = view.device;
    return VIDARB_OK;
}

static vidarb_status reset(sdl_host *host, vidarb_device device, uint32_t mode) {
    if (!host)
        return VIDARB_ERR_NULL;
    const int allowed = vidarb_check_reset(&host->arbiter, device, mode, NULL) == VIDARB_OK;
    for (int i = 0; allowed && i < VIDARB_MAX_DEVICES; i++) {
        vidarb_sdl_view *view = &host->state.views[i];
        if (view->window && view->device == device &&
            !show(host, view, describe(host, device).adapter, mode == VIDARB_FULLSCREEN))
            return vidarb_report_failed_reset(&host->arbiter, device, mode);
    }
    const vidarb_window before = fullscreen_foreground(host);
    const vidarb_status status = vidarb_reset(&host->arbiter, device, mode);
    forget_earlier_moves(host, before);
    return status;
}

static vidarb_status destroy_device(sdl_host *host, vidarb_device device) {
    if (!host)
        return VIDARB_ERR_NULL;
    const vidarb_status status = vidarb_destroy_device(&host->arbiter, device);
    show_all(host);
    return status;
}
