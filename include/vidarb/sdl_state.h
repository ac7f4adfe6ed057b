/* Part of vidarb_sdl2.h and vidarb_sdl3.h: the glue's state, which a program must not touch.
 * SPDX-License-Identifier: MIT. */
#ifndef VIDARB_SDL_STATE_H
#define VIDARB_SDL_STATE_H

#include <vidarb.h>

/* A device and the window that shows it. */
typedef struct vidarb_sdl_view {
    vidarb_device device;
    uint32_t window;
    /* Whether SDL was last asked for full-screen, and whether it has been asked twice. */
    int fullscreen, insisted;
} vidarb_sdl_view;

/* The display that is an adapter, or that last was. */
typedef struct vidarb_sdl_monitor {
    /* This stays the same while the display is connected, and is zero afterwards. */
    uintptr_t identity;
    char name[64];
    int x, y;
    /* SDL2 has no event for a change of mode, so its glue compares these. */
    int mode[5];
} vidarb_sdl_monitor;

typedef struct vidarb_sdl_state {
    vidarb_sdl_view views[VIDARB_MAX_DEVICES];
    vidarb_sdl_monitor monitors[VIDARB_MAX_ADAPTERS];
    /* Whether the focus or a window changed too recently to be read, and when, in milliseconds. */
    int unsettled;
    uint32_t unsettled_at;
    /* Whether the focus has been seen to move since it was last read. */
    int focus_moved;
    /* Whether a device has taken the foreground by going full-screen since then, and when. */
    int just_taken;
    uint32_t taken_at;
} vidarb_sdl_state;

#endif
