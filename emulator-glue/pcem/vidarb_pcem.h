/* vidarb's glue for PCem and 86Box. SPDX-License-Identifier: MIT.
 *
 * docs/emulators.md says where each call goes. A claimant is anything that takes a monitor from
 * its video card, as a Voodoo does, and a monitor shows its newest claimant.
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

/* These are the emulator's own. Its headers for them need many others, so they are repeated here,
 * where the compiler can compare the two. */
struct svga_t;
void svga_set_override(struct svga_t *svga, int overridden);
extern uint8_t *ram;

/* Step one: claims, and resets of the hardware. */

/* Starts with every monitor showing its card, and no relays. Call it on each hard reset, after
 * io_init(). The other functions do nothing until a start succeeds. Since 1.3. */
vidarb_status vidarb_pcem_power_on(unsigned monitors);
/* How many relays, and calls of vidarb_pcem_on_reboot, there can be after one start. */
#define VIDARB_PCEM_MAX_CARDS 8
/* Adds a claimant that wants `monitor`, whose card is `svga`, while bit 0 of `*relay` is set. The
 * name has 1 to 15 bytes, and is not copied. Relays with the same name and monitor make one claim,
 * as two Voodoos that share a picture do. A reboot clears the bit. Since 1.3. */
vidarb_status vidarb_pcem_add_relay(unsigned monitor, const char *name, struct svga_t *svga,
                                    uint32_t *relay);
/* Call this in place of svga_set_override, once a relay has been written. Since 1.3. */
void vidarb_pcem_follow_relays(void);
/* The machine was reset. This switches the claimants off, ends every claim, and destroys what the
 * guest made through the port. Do not call it for sleep, or for a reset of the processor alone,
 * which is also how 286 software leaves protected mode. */
void vidarb_pcem_reboot(void);
/* The claimant that a monitor shows, or null for its card. It takes constant time. */
const char *vidarb_pcem_showing(unsigned monitor);

/* Step two: the guest port. */

/* Puts the port's registers at 32 I/O addresses from `base`. Call it after each start. */
vidarb_status vidarb_pcem_open_port(uint16_t base, int irq);
/* The window gained or lost the focus. It takes effect at the next tick or port access. */
void vidarb_pcem_focus(int focused);
/* Call this once a frame or more, so that a halted guest hears of a focus change. */
void vidarb_pcem_tick(void);
/* The emulated machine has gone to sleep, or woken. Since 1.3. */
void vidarb_pcem_sleep(int asleep);

/* Step three: the reboots that reset no card, such as Ctrl+Alt+Del. */

/* Call this when the processor loads CS in real mode, with the new CS and IP. It calls
 * vidarb_pcem_reboot if the BIOS is starting the video card, as it does on every boot. */
void vidarb_pcem_far_call(uint16_t segment, uint32_t offset);

/* The rest is for an emulator that needs more than relays. */

/* Like vidarb_pcem_power_on, but your `show` stops and starts the cards: see vidarb_pc.h. */
vidarb_status vidarb_pcem_start(unsigned monitors, vidarb_pc_show *show, void *context);
/* Makes or withdraws a claim that has no relay. Start with a `show` of your own to use this. */
vidarb_status vidarb_pcem_claim(unsigned monitor, const char *name, int on);
/* Has every reboot call `switch_off(card)`, which must stop that claimant drawing. Call this as you
 * create the claimant: the next start or close forgets it. */
vidarb_status vidarb_pcem_on_reboot(void (*switch_off)(void *card), void *card);
/* Frees the port's addresses, and forgets the cards. It touches neither a card nor the interrupt
 * controller. If they will live on without vidarb, call vidarb_pcem_reboot first. */
void vidarb_pcem_close(void);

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
