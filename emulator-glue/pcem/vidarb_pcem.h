/* vidarb for PCem and 86Box. SPDX-License-Identifier: MIT.
 * Define VIDARB_86BOX for 86Box if the compiler lacks __has_include.
 * vidarb_pcem_focus is for any thread. Call the rest on the emulation thread, or while it is
 * stopped; the cards and the interrupt controller are only ever touched from those.
 * docs/emulators.md says where each call goes. */
#ifndef VIDARB_PCEM_H
#define VIDARB_PCEM_H

#include "vidarb_pc.h"

#ifdef __cplusplus
extern "C" {
#endif

/* Starts with every monitor showing its card. Call it on each hard reset, after io_init().
 * vidarb_pc.h describes `show`. The other functions do nothing until a start succeeds. */
vidarb_status vidarb_pcem_start(unsigned monitors, vidarb_pc_show *show, void *context);
/* Optional, after each start: puts the guest's registers at 32 ports from `base`. */
vidarb_status vidarb_pcem_open_port(uint16_t base, int irq);
/* Frees the ports, and touches neither a card nor the interrupt controller, which may be gone.
 * If they will live on without vidarb, call vidarb_pcem_reboot first. */
void vidarb_pcem_close(void);

/* The window gained or lost the focus. It takes effect at the next tick or port access. */
void vidarb_pcem_focus(int focused);
/* Call this once a frame or more, so that a halted guest hears of a focus change. */
void vidarb_pcem_tick(void);

/* Call this in place of svga_set_override, with a name of 1 to 15 bytes. The newest claimant of a
 * monitor shows. */
vidarb_status vidarb_pcem_claim(unsigned monitor, const char *name, int on);
/* The claimant that a monitor shows, or null for its card. It takes constant time. */
const char *vidarb_pcem_showing(unsigned monitor);
/* The guest was reset: releases all that it had, and every card comes back. */
void vidarb_pcem_reboot(void);

/* `state` has VIDARB_PC_STATE_SIZE bytes. Returns how many were used. */
size_t vidarb_pcem_save(unsigned char *state);
/* It restores the claims, so restore the claimants too. A refusal changes nothing. */
vidarb_status vidarb_pcem_load(const unsigned char *state, size_t length);

/* The short forms: one monitor with a guest port, and a claimant called "voodoo".
 * `override_vga` passes its argument to svga_set_override, if there is an SVGA. */
vidarb_status vidarb_pcem_init(uint16_t base, int irq, void (*override_vga)(int overridden));
void vidarb_pcem_passthrough(int on);

#ifdef __cplusplus
}
#endif

#endif
