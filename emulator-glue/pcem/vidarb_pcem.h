/* vidarb for PCem, and for 86Box with -DVIDARB_86BOX. SPDX-License-Identifier: MIT.
 * vidarb_pcem_focus is for any thread. Call the rest on the emulation thread, or while it is
 * stopped; the VGA and the interrupt controller are only ever touched from those. */
#ifndef VIDARB_PCEM_H
#define VIDARB_PCEM_H

#include "vidarb_pc.h"

#ifdef __cplusplus
extern "C" {
#endif

/* Puts the guest's registers at 32 ports from `base`. `override_vga` passes its argument to
 * svga_set_override. On a hard reset, close before io_init() clears the handlers, then init. */
vidarb_status vidarb_pcem_init(uint16_t base, int irq, void (*override_vga)(int overridden));
void vidarb_pcem_close(void);

/* The window gained or lost the focus. It takes effect at the next tick or port access. */
void vidarb_pcem_focus(int focused);
/* Call this once a frame or more, so that a halted guest hears of a focus change. */
void vidarb_pcem_tick(void);

/* Call this in place of the Voodoo's svga_set_override. */
void vidarb_pcem_passthrough(int on);
/* The guest was reset: releases all that it had, and the VGA comes back. */
void vidarb_pcem_reboot(void);

/* `state` has VIDARB_PC_STATE_SIZE bytes. Returns how many were used. */
size_t vidarb_pcem_save(unsigned char *state);
/* A refusal changes nothing. */
vidarb_status vidarb_pcem_load(const unsigned char *state, size_t length);

#ifdef __cplusplus
}
#endif

#endif
