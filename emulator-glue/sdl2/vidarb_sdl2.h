/* vidarb on real monitors, through SDL 2.0.14 or later. SPDX-License-Identifier: MIT.
 *
 * This glue passes SDL's events on to an arbiter, and makes a window really full-screen while its
 * device occupies a monitor. Create, reset and destroy devices with the functions below. For
 * everything else, call vidarb.h's functions on the `arbiter` member. The glue never calls
 * vidarb_poll, so you can. Call it only from SDL's main thread. docs/sdl.md has an example. */
#ifndef VIDARB_SDL2_H
#define VIDARB_SDL2_H

#include <SDL.h>
#include <vidarb.h>
#include <vidarb/sdl_state.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct vidarb_sdl2 {
    vidarb_arbiter arbiter;
    vidarb_sdl_state state; /* Private. */
} vidarb_sdl2;

/* Starts the arbiter with an adapter for each display. SDL's video must be initialised. */
vidarb_status vidarb_sdl2_init(vidarb_sdl2 *host);

/* Give this every event, and then handle the event yourself as usual. */
void vidarb_sdl2_event(vidarb_sdl2 *host, const SDL_Event *event);

/* Call this each frame, after the last event. It tells the arbiter where the focus has gone, and
 * puts windows into or out of full-screen. If SDL refuses full-screen to a device that would have
 * come back without a reset, that device goes to the background. */
void vidarb_sdl2_update(vidarb_sdl2 *host);

/* Returns the index that SDL has for an adapter's display now, or -1 if it is unplugged. */
int vidarb_sdl2_display(const vidarb_sdl2 *host, uint32_t adapter);

/* Creates a device that draws in `window`, which must not have a device already. `mode` is
 * VIDARB_WINDOWED or VIDARB_FULLSCREEN. `focus` is the window that stands for the device's program:
 * `window` itself or another, or null for a device that will never be full-screen. The arbiter
 * knows each window by its SDL_GetWindowID.
 *
 * If SDL refuses full-screen, this and vidarb_sdl2_reset give VIDARB_ERR_RESET_FAILED, and
 * SDL_GetError says why. */
vidarb_status vidarb_sdl2_create_device(vidarb_sdl2 *host, vidarb_object object, uint32_t adapter,
                                        SDL_Window *window, SDL_Window *focus, uint32_t mode,
                                        vidarb_device *device);

/* Resets a device as vidarb_reset does, and puts its window into or out of full-screen. */
vidarb_status vidarb_sdl2_reset(vidarb_sdl2 *host, vidarb_device device, uint32_t mode);

/* Destroys a device. Its window leaves full-screen, and is still yours to use or destroy. */
vidarb_status vidarb_sdl2_destroy_device(vidarb_sdl2 *host, vidarb_device device);

#ifdef __cplusplus
}
#endif

#endif
