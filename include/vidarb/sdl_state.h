/* Private to vidarb_sdl2.h and vidarb_sdl3.h: what both keep. SPDX-License-Identifier: MIT. */
#ifndef VIDARB_SDL_STATE_H
#define VIDARB_SDL_STATE_H

#include <vidarb.h>

/* A device and the window that shows it. */
typedef struct vidarb_sdl_view {
    vidarb_device device;
    uint32_t window;
    /* What SDL was last asked for, and whether it has been asked twice. */
    int fullscreen, insisted;
} vidarb_sdl_view;

/* The display that has an ordinal, or had it last. */
typedef struct vidarb_sdl_monitor {
    /* The same for as long as the display is connected, and then zero. */
    uintptr_t identity;
    char name[64];
    int x, y;
    /* SDL2 has no event for a change of mode, so its glue compares these. */
    int mode[5];
} vidarb_sdl_monitor;

typedef struct vidarb_sdl_state {
    vidarb_sdl_view views[VIDARB_MAX_DEVICES];
    vidarb_sdl_monitor monitors[VIDARB_MAX_ADAPTERS];
    int unsettled;
    uint32_t unsettled_at;
} vidarb_sdl_state;

#endif
