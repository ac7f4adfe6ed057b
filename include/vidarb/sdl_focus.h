/* Part of vidarb_sdl2.c and vidarb_sdl3.c: turns SDL's keyboard focus into the arbiter's
 * foreground window. SPDX-License-Identifier: MIT. The including file defines sdl_host.
 *
 * A window without the focus has not necessarily been left by the user. On Wayland it gets none
 * until it has presented a frame, a machine may have no keyboard, and a desktop may decline to
 * focus a window on another monitor. So a full-screen device stays in the foreground until the
 * focus has been seen to move. */

/* The focus leaves one window before it reaches the next, and a switch to full-screen moves both
 * the focus and the window about. So neither is read until they have been still for this long. */
enum { SETTLING_MS = 150 };

/* The answer is all zeroes for a device that has been destroyed. */
static vidarb_device_info describe(const sdl_host *host, vidarb_device device) {
    vidarb_device_info info = {.size = sizeof info};
    vidarb_get_device_info(&host->arbiter, device, &info);
    return info;
}

/* Finds the view of a window. Given 0, it finds a vacant view. */
static vidarb_sdl_view *view_of(sdl_host *host, uint32_t window) {
    for (int i = 0; i < VIDARB_MAX_DEVICES; i++)
        if (host->state.views[i].window == window)
            return &host->state.views[i];
    return NULL;
}

static void wait_to_settle(sdl_host *host) {
    host->state.unsettled = 1;
    host->state.unsettled_at = (uint32_t)SDL_GetTicks();
}

/* Records that the focus has moved. Older copies of the glue call this for every focus event. */
static void unsettle(sdl_host *host) {
    host->state.focus_moved = 1;
    wait_to_settle(host);
}

static int video_driver_is(const char *name) {
    const char *driver = SDL_GetCurrentVideoDriver();
    return driver && SDL_strcasecmp(driver, name) == 0;
}

static vidarb_window foreground_window(const sdl_host *host) {
    vidarb_system_info system = {.size = sizeof system};
    vidarb_get_system_info(&host->arbiter, &system);
    return system.foreground;
}

/* A window that shows a device stands for that device's focus window, and any other for itself. */
static vidarb_window stands_for(sdl_host *host, uint32_t window) {
    const vidarb_sdl_view *view = window ? view_of(host, window) : NULL;
    const vidarb_window focus = view ? describe(host, view->device).focus : 0;
    return focus ? focus : window;
}

/* Whether a window shows a device or is one's focus window, as a splash screen is not. */
static int serves_a_device(const sdl_host *host, uint32_t window) {
    for (int i = 0; window && i < VIDARB_MAX_DEVICES; i++) {
        const vidarb_sdl_view *view = &host->state.views[i];
        if (view->window == window || describe(host, view->device).focus == window)
            return 1;
    }
    return 0;
}

/* The foreground window if it is the focus window of a full-screen device, and otherwise zero. */
static vidarb_window fullscreen_foreground(const sdl_host *host) {
    const vidarb_window foreground = foreground_window(host);
    for (int i = 0; i < VIDARB_MAX_DEVICES; i++) {
        const vidarb_device_info info = describe(host, host->state.views[i].device);
        if (info.mode == VIDARB_FULLSCREEN && info.focus == foreground)
            return foreground;
    }
    return 0;
}

/* Follows a create or a reset, with what fullscreen_foreground gave before. If a device has just
 * taken the foreground, then nothing that the focus did earlier counts against it. */
static void forget_earlier_moves(sdl_host *host, vidarb_window before) {
    const vidarb_window after = fullscreen_foreground(host);
    if (!after || after == before)
        return;
    wait_to_settle(host);
    host->state.focus_moved = 0;
    host->state.just_taken = 1;
    host->state.taken_at = host->state.unsettled_at;
}

/* A window gained or lost the focus, at a time in milliseconds. This and the next are inline so
 * that older copies of the glue, which call neither, compile without a warning. */
static SDL_INLINE void focus_changed(sdl_host *host, uint32_t window, int gained, uint32_t time) {
    const int was_earlier = host->state.just_taken && (int32_t)(time - host->state.taken_at) <= 0;
    const int matters = gained ? serves_a_device(host, window)
                               : stands_for(host, window) == foreground_window(host);
    if (matters && !was_earlier)
        unsettle(host);
    else
        wait_to_settle(host);
}

/* On Wayland, a window that the program hides and shows again loses the focus, and cannot regain it
 * without drawing. SDL does the same to a window when it changes renderers. */
static SDL_INLINE void window_shown(sdl_host *host, uint32_t window) {
    const vidarb_window foreground = foreground_window(host), focus = stands_for(host, window);
    if (!video_driver_is("wayland") || !serves_a_device(host, window))
        return;
    if (!foreground || foreground == focus) {
        vidarb_activate(&host->arbiter, focus);
        host->state.focus_moved = 0;
    }
}

static void settle_focus(sdl_host *host) {
    const uint32_t still_for = (uint32_t)SDL_GetTicks() - host->state.unsettled_at;
    if (!host->state.unsettled || still_for < SETTLING_MS)
        return;
    /* KMS/DRM has no desktop. SDL gives the focus to the newest window, and no user can move it. */
    if (!video_driver_is("kmsdrm") && (host->state.focus_moved || !fullscreen_foreground(host))) {
        SDL_Window *focused = SDL_GetKeyboardFocus();
        vidarb_activate(&host->arbiter, stands_for(host, focused ? SDL_GetWindowID(focused) : 0));
    }
    host->state.unsettled = host->state.focus_moved = host->state.just_taken = 0;
}
