/* What each device is seen doing, for the drill. The layer writes it and vidarb-screens reads it.
 * It is in shared memory, so a change here needs a new number in SESSION_NAME. */
#ifndef ACTIVITY_H
#define ACTIVITY_H

#include <stdint.h>
#include <windows.h>

enum { DRAW_SITES = 64, VIEWS = 8, PLACES = 16, OFFSCREEN_VIEW = 0 };

/* A place in the program that draws, clears, fills or copies. */
typedef struct draw_site {
    _Alignas(8) _Atomic uint64_t caller; /* Zero if the entry is vacant. */
    uint32_t succeeded, failed;
    /* Of its last failure. */
    char method[28];
    int32_t result;
} draw_site;

/* A window that a device presents to. OFFSCREEN_VIEW has none: it stands for the render target of a
 * device that has never presented. */
typedef struct view_entry {
    uint32_t window;
    uint32_t sampled_at; /* When its latest picture was taken, by GetTickCount. */
} view_entry;

/* A place in the program's code, such that another process can look up its source line. */
typedef struct code_place {
    uint64_t caller; /* Zero if the entry is vacant. */
    uint32_t offset; /* Of the call, in its module. */
    char words[220]; /* As the layer's messages give it. */
    WCHAR module[MAX_PATH];
} code_place;

/* These are counted only while a drill runs, and each drill starts them from zero. */
typedef struct drilled_work {
    uint32_t draws, failed_draws;
    uint32_t clear_colour, drawn_since_clear;
    draw_site sites[DRAW_SITES];
    /* These change under the session's lock. */
    view_entry views[VIEWS];
    code_place failing[PLACES];
} drilled_work;

typedef struct device_activity {
    /* How often it has asked about its state, had a frame shown, and been reset. */
    uint32_t questions, frames, resets;
    int32_t last_present;
    drilled_work work;
    /* Under the session's lock: why its last Reset, or a device in its place, was refused. */
    char refusal[2048];
    code_place blamed[PLACES]; /* The places that such a refusal names. */
} device_activity;

/* vidarb-screens makes one of these for each view, named by the device's index
 * and the view's. The layer keeps there the latest picture, under the lock. */
#define KEPT_PICTURE_NAME "Local\\vidarb-picture-%u-%u"
enum { MOST_PIXELS = 4096 * 2304 };

typedef struct picture {
    uint32_t width, height; /* Both are zero if it could not be read. */
    uint32_t clear_colour, drawn_since_clear;
    uint32_t pixels[]; /* Each is 0x??RRGGBB. There is room for MOST_PIXELS. */
} picture;

#endif
