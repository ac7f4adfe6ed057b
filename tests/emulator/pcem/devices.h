/* Stands in for PCem's and 86Box's headers: only what the glue uses, with the same signatures.
 * `.ci/run emulator` gives this file each host's names for those, and no others. */
#ifndef STAND_IN_DEVICES_H
#define STAND_IN_DEVICES_H

#include <stdint.h>

typedef uint8_t in8(uint16_t, void *);
typedef uint16_t in16(uint16_t, void *);
typedef uint32_t in32(uint16_t, void *);
typedef void out8(uint16_t, uint8_t, void *);
typedef void out16(uint16_t, uint16_t, void *);
typedef void out32(uint16_t, uint32_t, void *);
typedef void port_change(uint16_t, int, in8 *, in16 *, in32 *, out8 *, out16 *, out32 *, void *);

port_change io_sethandler, io_removehandler;
void picint(uint16_t lines);
void picintc(uint16_t lines);

#endif
