/* Private to vidarb_sdl2.c and vidarb_sdl3.c: keeping each window as its device should be.
 * SPDX-License-Identifier: MIT. The including file defines sdl_host, and then these three. */

static int is_on(const sdl_host *host, SDL_Window *window, uint32_t adapter);
/* Each returns whether SDL agreed. */
static int enter_fullscreen(const sdl_host *host, SDL_Window *window, uint32_t adapter);
static int leave_fullscreen(const sdl_host *host, SDL_Window *window, uint32_t adapter);

/* Focus leaves one window before it reaches the next, and a full-screen switch moves both it and
 * the window about. So they are read only once they have been still for this long. */
enum { SETTLING_MS = 150 };

static void unsettle(sdl_host *host) {
    host->state.unsettled = 1;
    host->state.unsettled_at = (uint32_t)SDL_GetTicks();
}

/* All zero for a device that is gone. */
static vidarb_device_info describe(const sdl_host *host, vidarb_device device) {
    vidarb_device_info info = {.size = sizeof info};
    vidarb_get_device_info(&host->arbiter, device, &info);
    return info;
}

/* The view of a window, or for 0 a vacant one. */
static vidarb_sdl_view *view_of(sdl_host *host, uint32_t window) {
    for (int i = 0; i < VIDARB_MAX_DEVICES; i++)
        if (host->state.views[i].window == window)
            return &host->state.views[i];
    return NULL;
}

static int is_fullscreen(SDL_Window *window) {
    return (SDL_GetWindowFlags(window) & SDL_WINDOW_FULLSCREEN) != 0;
}

static int is_shown(const sdl_host *host, SDL_Window *window, uint32_t adapter, int fullscreen) {
    return is_fullscreen(window) == fullscreen && (!fullscreen || is_on(host, window, adapter));
}

/* The real mode set. Returns whether SDL agreed. */
static int show(sdl_host *host, vidarb_sdl_view *view, uint32_t adapter, int fullscreen) {
    SDL_Window *window = SDL_GetWindowFromID(view->window);
    if (!window)
        return 0;
    if (!is_shown(host, window, adapter, fullscreen)) {
        /* A full-screen window cannot be moved, so one on the wrong display leaves it first. */
        const int agreed = (!is_fullscreen(window) || leave_fullscreen(host, window, adapter)) &&
                           (!fullscreen || enter_fullscreen(host, window, adapter));
        /* Going full-screen activates the focus window (F1), so the real focus must follow. */
        if (agreed && fullscreen)
            SDL_RaiseWindow(window);
        unsettle(host);
        if (!agreed)
            return 0;
    }
    view->fullscreen = fullscreen;
    return 1;
}

/* A window that strays is put back once. If the desktop will not have it so, it is left in peace.
 */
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
    const uint32_t still_for = (uint32_t)SDL_GetTicks() - host->state.unsettled_at;
    if (host->state.unsettled && still_for >= SETTLING_MS) {
        SDL_Window *focused = SDL_GetKeyboardFocus();
        const uint32_t id = focused ? SDL_GetWindowID(focused) : 0;
        /* A device's window stands for its focus window. */
        const vidarb_sdl_view *view = id ? view_of(host, id) : NULL;
        const vidarb_window focus = view ? describe(host, view->device).focus : 0;
        vidarb_activate(&host->arbiter, focus ? focus : id);
        host->state.unsettled = 0;
    }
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

    vidarb_create_device(&host->arbiter, object, adapter, id, mode, &view.device);
    /* The arbiter had a free slot, so there is a vacant view. */
    *view_of(host, 0) = view;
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
    return vidarb_reset(&host->arbiter, device, mode);
}

static vidarb_status destroy_device(sdl_host *host, vidarb_device device) {
    if (!host)
        return VIDARB_ERR_NULL;
    const vidarb_status status = vidarb_destroy_device(&host->arbiter, device);
    show_all(host);
    return status;
}
