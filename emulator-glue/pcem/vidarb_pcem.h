/* vidarb's glue for PCem and 86Box. SPDX-License-Identifier: MIT.
 *
 * A claimant is anything that takes a monitor from its video card, as a Voodoo does. It makes a
 * claim here, and the glue tells you what each monitor shows. docs/emulators.md has an example,
 * and says where each call goes.
 *
 * Any thread may call vidarb_pcem_focus. Call the other functions on the emulation thread, or while
 * that is stopped. The glue touches the cards and the interrupt controller only from those calls.
 * Define VIDARB_86BOX for 86Box if the compiler lacks __has_include. */
#ifndef VIDARB_PCEM_H
#define VIDARB_PCEM_H

#include "vidarb_pc.h"

#ifdef __cplusplus
extern "C" {
#endif

/* Starts with every monitor showing its card. Call it on each hard reset, after io_init().
 * vidarb_pc.h describes `show`. The other functions do nothing until a start succeeds. */
vidarb_status vidarb_pcem_start(unsigned monitors, vidarb_pc_show *show, void *context);
/* Puts the guest port's registers at 32 I/O addresses from `base`. If you want the port, call this
 * after each start. */
vidarb_status vidarb_pcem_open_port(uint16_t base, int irq);
/* Frees the port's addresses. It touches neither a card nor the interrupt controller, which may be
 * gone already. If they will live on without vidarb, call vidarb_pcem_reboot first. */
void vidarb_pcem_close(void);

/* The window gained or lost the focus. It takes effect at the next tick or port access. */
void vidarb_pcem_focus(int focused);
/* Call this once a frame or more, so that a halted guest hears of a focus change. */
void vidarb_pcem_tick(void);

/* Makes or withdraws a claim. Call this in place of svga_set_override, with a name of 1 to 15
 * bytes. A monitor shows its newest claimant. */
vidarb_status vidarb_pcem_claim(unsigned monitor, const char *name, int on);
/* The claimant that a monitor shows, or null for its card. It takes constant time. */
const char *vidarb_pcem_showing(unsigned monitor);

/* How many times vidarb_pcem_on_reboot can be called after one start. */
#define VIDARB_PCEM_MAX_CARDS 8
/* Has every reboot call `switch_off(card)`, which must clear the register with which the guest
 * switched that claimant on. Otherwise the claimant would go on drawing after its claim had ended.
 * Call this as you create the claimant: the next start or close forgets it. */
vidarb_status vidarb_pcem_on_reboot(void (*switch_off)(void *card), void *card);
/* The machine was reset. This switches the claimants off, ends every claim, and destroys what the
 * guest made through the port. Do not call it for a reset of the processor alone, because that is
 * also how 286 software leaves protected mode. */
void vidarb_pcem_reboot(void);
/* Finds the reboots that reset no hardware, such as Ctrl+Alt+Del. Call it when the processor loads
 * CS in real mode, with the new CS and IP. It calls vidarb_pcem_reboot if they are the entry point
 * of the video card's ROM, which the BIOS calls on every boot. */
void vidarb_pcem_far_call(uint16_t segment, uint32_t offset);

/* Writes a save state to `state`, which has VIDARB_PC_STATE_SIZE bytes, and returns its length. */
size_t vidarb_pcem_save(unsigned char *state);
/* This restores the claims, so restore the claimants too. A refusal changes nothing. */
vidarb_status vidarb_pcem_load(const unsigned char *state, size_t length);

/* The short forms are for one monitor, a guest port, and one claimant called "voodoo".
 * vidarb_pcem_init starts and opens the port. Its `override_vga` must pass its argument to
 * svga_set_override, if there is an SVGA. vidarb_pcem_passthrough makes or withdraws the claim. */
vidarb_status vidarb_pcem_init(uint16_t base, int irq, void (*override_vga)(int overridden));
void vidarb_pcem_passthrough(int on);

#ifdef __cplusplus
}
#endif

#endif
