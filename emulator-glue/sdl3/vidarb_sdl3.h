/* vidarb on real monitors, through SDL 3.2 or later. SPDX-License-Identifier: MIT.
 *
 * SDL's events become the arbiter's, and a device that holds its adapter is really full-screen
 * there. Create, reset and destroy devices through this file; for the rest, use vidarb.h on the
 * `arbiter` member. vidarb_poll's changes are left to you. Use it on SDL's main thread. */
#ifndef VIDARB_SDL3_H
#define VIDARB_SDL3_H

#include <SDL3/SDL.h>
#include <vidarb.h>
#include <vidarb/sdl_state.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct vidarb_sdl3 {
    vidarb_arbiter arbiter;
    vidarb_sdl_state state; /* Private. */
} vidarb_sdl3;

/* Starts the arbiter with an adapter for each display. SDL's video must be initialised. */
vidarb_status vidarb_sdl3_init(vidarb_sdl3 *host);

/* Pass on every event. It takes none away from you. SDL3 does not queue the events for entering the
 * background and the foreground: pass those on from SDL_AppEvent or an event watch. */
void vidarb_sdl3_event(vidarb_sdl3 *host, const SDL_Event *event);

/* Call this each frame, once the events are drained: it settles the focus, and puts windows into
 * or out of full-screen. If SDL refuses a device that is resuming, its window is deactivated. */
void vidarb_sdl3_update(vidarb_sdl3 *host);

/* An adapter's display, or 0 if it is unplugged. */
SDL_DisplayID vidarb_sdl3_display(const vidarb_sdl3 *host, uint32_t adapter);

/* Creates a device that `window` shows, which can show no other. `focus` is its focus window: the
 * same one, another, or null. The arbiter knows a window by SDL_GetWindowID. There is no multihead.
 *
 * If SDL refuses full-screen, this and vidarb_sdl3_reset give VIDARB_ERR_RESET_FAILED, and
 * SDL_GetError says why. */
vidarb_status vidarb_sdl3_create_device(vidarb_sdl3 *host, vidarb_object object, uint32_t adapter,
                                        SDL_Window *window, SDL_Window *focus, uint32_t mode,
                                        vidarb_device *device);

vidarb_status vidarb_sdl3_reset(vidarb_sdl3 *host, vidarb_device device, uint32_t mode);

/* The window leaves full-screen, and stays yours. */
vidarb_status vidarb_sdl3_destroy_device(vidarb_sdl3 *host, vidarb_device device);

#ifdef __cplusplus
}
#endif

#endif
