/* vidarb on real monitors, through SDL 3.2 or later. SPDX-License-Identifier: MIT.
 *
 * This glue passes SDL's events on to an arbiter, and makes a window really full-screen while its
 * device occupies a monitor. Create, reset and destroy devices with the functions below. For
 * everything else, call vidarb.h's functions on the `arbiter` member. The glue never calls
 * vidarb_poll, so you can. Call it only from SDL's main thread. docs/sdl.md has an example. */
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

/* Give this every event, and then handle the event yourself as usual. SDL3 does not queue the
 * events for entering the background and the foreground: pass those on from SDL_AppEvent or an
 * event watch. */
void vidarb_sdl3_event(vidarb_sdl3 *host, const SDL_Event *event);

/* Call this each frame, after the last event. It tells the arbiter where the focus has gone, and
 * puts windows into or out of full-screen. If SDL refuses full-screen to a device that would have
 * come back without a reset, that device goes to the background. */
void vidarb_sdl3_update(vidarb_sdl3 *host);

/* Returns an adapter's display, or 0 if it is unplugged. */
SDL_DisplayID vidarb_sdl3_display(const vidarb_sdl3 *host, uint32_t adapter);

/* Creates a device that draws in `window`, which must not have a device already. `mode` is
 * VIDARB_WINDOWED or VIDARB_FULLSCREEN. `focus` is the window that stands for the device's program:
 * `window` itself or another, or null for a device that will never be full-screen. The arbiter
 * knows each window by its SDL_GetWindowID.
 *
 * If SDL refuses full-screen, this and vidarb_sdl3_reset give VIDARB_ERR_RESET_FAILED, and
 * SDL_GetError says why. */
vidarb_status vidarb_sdl3_create_device(vidarb_sdl3 *host, vidarb_object object, uint32_t adapter,
                                        SDL_Window *window, SDL_Window *focus, uint32_t mode,
                                        vidarb_device *device);

/* Resets a device as vidarb_reset does, and puts its window into or out of full-screen. */
vidarb_status vidarb_sdl3_reset(vidarb_sdl3 *host, vidarb_device device, uint32_t mode);

/* Destroys a device. Its window leaves full-screen, and is still yours to use or destroy. */
vidarb_status vidarb_sdl3_destroy_device(vidarb_sdl3 *host, vidarb_device device);

#ifdef __cplusplus
}
#endif

#endif
