/* The two baselines that the benchmark puts beside vidarb. */
#ifndef PLAIN_H
#define PLAIN_H

#include "vidarb.h"

/* The plain way: an array of devices, scanned. It covers plain Direct3D 9 without focus loss,
 * which is all that entering and leaving exclusive mode needs. A device is its index. */
typedef struct plain_device {
    uint32_t object, adapter, causes;
    vidarb_window focus;
    int fullscreen, needs_reset;
} plain_device;

typedef struct plain_arbiter {
    plain_device devices[VIDARB_MAX_DEVICES];
    uint32_t count;
} plain_arbiter;

vidarb_status plain_reset(plain_arbiter *arbiter, uint32_t device, uint32_t mode);
vidarb_status plain_test(const plain_arbiter *arbiter, uint32_t device);
uint32_t plain_holder(const plain_arbiter *arbiter, uint32_t adapter);

/* The floor: an out-of-line function that returns one word. */
vidarb_status plain_floor(const vidarb_arbiter *arbiter, uint32_t unused);

#endif
