/* Decides whose picture each monitor of an emulated PC shows. SPDX-License-Identifier: MIT.
 *
 * A monitor shows its own video card unless a claimant, such as a Voodoo, has claimed it. This file
 * passes the emulator's events to the vidarb_monitors functions, and calls the emulator back with
 * what has changed. The glue for DOSBox and for PCem is built on it, so copy it in beside either,
 * or call it directly from another emulator.
 *
 * It is C99 and C++98, and for one thread at a time.
 * Statuses are ignored where the arguments are this file's own and cannot be refused. */
#ifndef VIDARB_PC_H
#define VIDARB_PC_H

#include <string.h>

#include <vidarb.h>
#include <vidarb_registers.h>

/* A buffer of this many bytes takes any save state. */
#define VIDARB_PC_STATE_SIZE VIDARB_MONITORS_STATE_SIZE

/* The claimants' focus window, and the first of the window values that the guest uses. */
enum { VIDARB_PC_WINDOW = 1, VIDARB_PC_GUEST_WINDOWS = 0x100 };

/* You supply this. If `claimant` is a name, `monitor` now shows that claimant, and the monitor's
 * card must stop drawing. If it is null, the card must redraw. After a load this is called for
 * every monitor. It may call vidarb itself. */
typedef void vidarb_pc_show(void *context, unsigned monitor, const char *claimant);

typedef struct vidarb_pc {
    vidarb_arbiter arbiter;
    vidarb_monitors monitors;
    int focused;
    /* The host has one of these two. */
    vidarb_pc_show *show;
    void (*override_vga)(int overridden);
    void *context;
    /* Null while there is no guest port. */
    void (*set_irq)(int level);
    /* What set_irq was last told. */
    uint32_t irq_level;
} vidarb_pc;

/* The claimant that a monitor shows, or null for its card. It takes constant time. */
static inline const char *vidarb_pc_showing(const vidarb_pc *pc, unsigned monitor) {
    const char *claimant = NULL;
    vidarb_monitors_showing(&pc->arbiter, &pc->monitors, monitor, &claimant);
    return claimant;
}

/* Tells the host what has changed. */
static inline void vidarb_pc_update(vidarb_pc *pc) {
    uint32_t monitor, level = 0;
    while (vidarb_monitors_poll(&pc->arbiter, &pc->monitors, &monitor) == VIDARB_OK) {
        if (pc->show)
            pc->show(pc->context, monitor, vidarb_pc_showing(pc, monitor));
        else if (pc->override_vga)
            pc->override_vga(vidarb_pc_showing(pc, monitor) != NULL);
    }
    vidarb_guest_irq(&pc->arbiter, &pc->monitors.guest, &level);
    if (pc->set_irq && level != pc->irq_level)
        pc->set_irq((int)(pc->irq_level = level));
}

/* Starts with every monitor showing its card, and calls nothing back. There is nothing to stop. */
static inline vidarb_status vidarb_pc_start(vidarb_pc *pc, unsigned monitors, vidarb_pc_show *show,
                                            void *context) {
    vidarb_status status;
    if (!pc)
        return VIDARB_ERR_NULL;
    status = monitors ? vidarb_init(&pc->arbiter, monitors) : VIDARB_ERR_ARGUMENT;
    if (status != VIDARB_OK)
        return status;
    pc->focused = 1;
    pc->show = show;
    pc->override_vga = NULL;
    pc->context = context;
    pc->set_irq = NULL;
    pc->irq_level = 0;
    return vidarb_monitors_init(&pc->arbiter, &pc->monitors);
}

/* Call this if you have a guest port. `set_irq` must raise or lower the port's interrupt line. */
static inline void vidarb_pc_connect_irq(vidarb_pc *pc, void (*set_irq)(int level)) {
    pc->set_irq = set_irq;
    vidarb_pc_update(pc);
}

/* The guest reads `width` bytes (1, 2 or 4) at `offset` from the start of the port. */
static inline uint32_t vidarb_pc_read(vidarb_pc *pc, uint32_t offset, uint32_t width) {
    uint32_t value = 0xFFFFFFFFu;
    vidarb_guest_read(&pc->arbiter, &pc->monitors.guest, offset, width, &value);
    return value;
}

/* The guest writes to the port. */
static inline void vidarb_pc_write(vidarb_pc *pc, uint32_t offset, uint32_t width, uint32_t value) {
    vidarb_guest_write(&pc->arbiter, &pc->monitors.guest, offset, width, value);
    vidarb_pc_update(pc);
}

/* The emulator's window gained or lost the focus. */
static inline void vidarb_pc_focus(vidarb_pc *pc, int focused) {
    pc->focused = focused != 0;
    vidarb_monitors_focus(&pc->arbiter, &pc->monitors, focused != 0);
    vidarb_pc_update(pc);
}

/* The emulated machine has gone to sleep, or woken. The guest's devices are lost while it sleeps,
 * and need a reset afterwards. Claims stand throughout. */
static inline void vidarb_pc_sleep(vidarb_pc *pc, int asleep) {
    if (asleep)
        vidarb_suspend(&pc->arbiter);
    else
        vidarb_resume(&pc->arbiter);
    vidarb_pc_focus(pc, pc->focused); /* This gives the claimants their exclusive mode back. */
}

/* The claimant called `name`, of 1 to 15 bytes, wants a monitor or lets go of it. */
static inline vidarb_status vidarb_pc_claim(vidarb_pc *pc, unsigned monitor, const char *name,
                                            int on) {
    const vidarb_status status =
        vidarb_monitors_claim(&pc->arbiter, &pc->monitors, monitor, name, on != 0);
    vidarb_pc_update(pc);
    return status;
}

/* The guest rebooted. This ends every claim and destroys what the guest made through the port.
 * Switch the claimants themselves off first, or they will draw over the cards. */
static inline void vidarb_pc_reboot(vidarb_pc *pc) {
    vidarb_monitors_reboot(&pc->arbiter, &pc->monitors);
    vidarb_pc_update(pc);
}

/* Writes a save state to `state`, which has VIDARB_PC_STATE_SIZE bytes. Returns its length, or 0
 * before the start. */
static inline size_t vidarb_pc_save(vidarb_pc *pc, unsigned char *state) {
    size_t length = 0;
    vidarb_monitors_save(&pc->arbiter, &pc->monitors, state, VIDARB_PC_STATE_SIZE, &length);
    return length;
}

/* Loads a save state. `claims` is a VIDARB_CLAIMS_ value, which says what becomes of the claims in
 * it. A refusal changes nothing, and calls nothing back. */
static inline vidarb_status vidarb_pc_restore(vidarb_pc *pc, const unsigned char *state,
                                              size_t length, uint32_t claims) {
    const vidarb_status status =
        vidarb_monitors_restore(&pc->arbiter, &pc->monitors, state, length, claims);
    if (status == VIDARB_OK) {
        pc->irq_level = 2; /* Neither level: the host has restored its interrupt controller. */
        vidarb_pc_update(pc);
    }
    return status;
}

/* The short forms are for one monitor, a guest port, and one claimant that the host saves. */

#define VIDARB_PC_PASSTHROUGH "voodoo"

/* Starts the PC. `override_vga` must stop the VGA drawing for a 1, and make it redraw for a 0. */
static inline vidarb_status vidarb_pc_init(vidarb_pc *pc, void (*override_vga)(int),
                                           void (*set_irq)(int)) {
    const vidarb_status status = vidarb_pc_start(pc, 1, NULL, NULL);
    if (status == VIDARB_OK) {
        pc->override_vga = override_vga;
        vidarb_pc_connect_irq(pc, set_irq);
    }
    return status;
}

/* Makes or withdraws that claimant's claim. */
static inline void vidarb_pc_passthrough(vidarb_pc *pc, int on) {
    vidarb_pc_claim(pc, 0, VIDARB_PC_PASSTHROUGH, on);
}

/* The device that stands for the claimant of monitor 0, or zero. */
static inline vidarb_device vidarb_pc_addon(const vidarb_pc *pc) {
    vidarb_device holder = 0;
    if (vidarb_pc_showing(pc, 0))
        vidarb_holder(&pc->arbiter, 0, &holder);
    return holder;
}

/* Loads a save state, with the claim as it was saved. */
static inline vidarb_status vidarb_pc_load(vidarb_pc *pc, const unsigned char *state,
                                           size_t length) {
    return vidarb_pc_restore(pc, state, length, VIDARB_CLAIMS_RESTORE);
}

#endif
