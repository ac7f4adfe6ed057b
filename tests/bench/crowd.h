/* An arbiter and the plain baseline, filled with the same windowed devices. */
#ifndef CROWD_H
#define CROWD_H

#include "../c/check.h"
#include "plain.h"

#define EXPECT(call, expected) CHECK((call) == (expected))

static vidarb_arbiter arbiter;
static plain_arbiter plain;
static vidarb_object objects[VIDARB_MAX_OBJECTS];
static vidarb_device devices[VIDARB_MAX_DEVICES];

/* Window values that a table might find hard. The last device's lands at either end of a sorted
 * one, or in the middle; some differ only in their top bits; or all are the same. */
enum { RISING, FALLING, SCATTERED, HIGH_BITS, ALL_ONE, PATTERNS };

static inline vidarb_window window_of(int pattern, uint32_t index) {
    switch (pattern) {
    case RISING:
        return index + 1;
    case FALLING:
        return UINT64_MAX - index;
    case SCATTERED:
        return (index + 1) * UINT64_C(0x9E3779B97F4A7C15);
    case HIGH_BITS:
        return (uint64_t)(index + 1) << 57;
    default:
        return 1;
    }
}

/* `count` devices, spread over every object and adapter. */
static inline void crowd(uint32_t count, int pattern, uint32_t api, uint32_t quirks) {
    EXPECT(vidarb_init(&arbiter, VIDARB_MAX_ADAPTERS), VIDARB_OK);
    for (uint32_t i = 0; i < VIDARB_MAX_OBJECTS; i++)
        EXPECT(vidarb_create_object(&arbiter, api, quirks, &objects[i]), VIDARB_OK);
    plain.count = count;
    for (uint32_t i = 0; i < count; i++) {
        plain_device it = {.object = objects[i % VIDARB_MAX_OBJECTS],
                           .adapter = i % VIDARB_MAX_ADAPTERS,
                           .focus = window_of(pattern, i)};
        plain.devices[i] = it;
        EXPECT(vidarb_create_device(&arbiter, it.object, it.adapter, it.focus, VIDARB_WINDOWED,
                                    &devices[i]),
               VIDARB_OK);
    }
}

#endif
