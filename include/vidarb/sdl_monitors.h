/* Part of vidarb_sdl2.c and vidarb_sdl3.c: tracks which of SDL's displays is which adapter.
 * SPDX-License-Identifier: MIT. The including file defines sdl_host before this header, and
 * list_displays after it. */

/* Fills in a zeroed entry for each display, up to VIDARB_MAX_ADAPTERS, and returns how many. */
static int list_displays(vidarb_sdl_monitor *found);

/* A display gets the adapter number that it had before, or else one that was never used, or else
 * any that is free. Two displays with the same name are told apart by their place on the desktop.
 */
static void connect_display(sdl_host *host, const vidarb_sdl_monitor *display) {
    int best = 0;
    uint32_t chosen = 0;
    for (uint32_t ordinal = 0; ordinal < VIDARB_MAX_ADAPTERS; ordinal++) {
        const vidarb_sdl_monitor *last = &host->state.monitors[ordinal];
        const int in_place = last->x == display->x && last->y == display->y;
        const int fit =
            SDL_strcmp(last->name, display->name) == 0 ? 3 + in_place : 1 + !*last->name;
        if (fit > best && !last->identity) {
            best = fit;
            chosen = ordinal;
        }
    }
    host->state.monitors[chosen] = *display;
    vidarb_plug(&host->arbiter, chosen);
}

/* By the time an event is read, SDL may have reordered its displays and changed them again. So an
 * event is only the cue to compare them with what is known. */
static void survey_displays(sdl_host *host) {
    vidarb_sdl_monitor found[VIDARB_MAX_ADAPTERS];
    SDL_zeroa(found);
    const int count = list_displays(found);
    for (int i = 0; i < count; i++)
        if (!*found[i].name)
            *found[i].name = '?';

    for (uint32_t ordinal = 0; ordinal < VIDARB_MAX_ADAPTERS; ordinal++) {
        vidarb_sdl_monitor *known = &host->state.monitors[ordinal], *match = found;
        if (!known->identity)
            continue;
        while (match < found + count &&
               (match->identity != known->identity || SDL_strcmp(match->name, known->name) != 0))
            match++;
        if (match == found + count) {
            known->identity = 0;
            vidarb_unplug(&host->arbiter, ordinal);
            continue;
        }
        if (SDL_memcmp(match->mode, known->mode, sizeof match->mode) != 0)
            vidarb_mode_change(&host->arbiter, ordinal);
        *known = *match;
        match->identity = 0;
    }
    for (int i = 0; i < count; i++)
        if (found[i].identity)
            connect_display(host, &found[i]);
}

static uintptr_t identity_of(const sdl_host *host, uint32_t adapter) {
    return host && adapter < VIDARB_MAX_ADAPTERS ? host->state.monitors[adapter].identity : 0;
}

static vidarb_status start(sdl_host *host) {
    if (!host)
        return VIDARB_ERR_NULL;
    if (!SDL_WasInit(SDL_INIT_VIDEO))
        return VIDARB_ERR_UNINITIALIZED;
    SDL_zerop(host);
    const vidarb_status status = vidarb_init(&host->arbiter, 0);
    survey_displays(host);
    /* Otherwise SDL minimises one of a game's windows when the focus moves to another. */
    SDL_SetHint(SDL_HINT_VIDEO_MINIMIZE_ON_FOCUS_LOSS, "0");
    return status;
}
