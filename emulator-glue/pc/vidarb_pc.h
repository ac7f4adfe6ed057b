/* The screen of an emulated PC, which the VGA, a pass-through 3D card and a guest driver take in
 * turn. The DOSBox and PCem adapters share this file; copy it in beside either.
 * SPDX-License-Identifier: MIT. It is C99 and C++98, and for one thread at a time.
 *
 * Statuses are ignored where the arguments are this file's own and cannot be refused. */
#ifndef VIDARB_PC_H
#define VIDARB_PC_H

#include <string.h>

#include <vidarb.h>
#include <vidarb_registers.h>

/* A save state: the guest's snapshot, and then the arbiter's. */
#define VIDARB_PC_STATE_SIZE (VIDARB_GUEST_SNAPSHOT_SIZE + VIDARB_SNAPSHOT_SIZE)

enum { VIDARB_PC_WINDOW = 1, VIDARB_PC_GUEST_WINDOWS = 0x100 };

typedef struct vidarb_pc {
    vidarb_arbiter arbiter;
    vidarb_guest guest;
    /* Made first, in this order, so the same handles stand for them in every save state. */
    vidarb_object vga_card, addon_card;
    vidarb_device vga;
    int focused;
    /* What the host was last told, and how to tell it. */
    int overridden;
    uint32_t irq_level;
    void (*override_vga)(int overridden);
    void (*set_irq)(int level);
} vidarb_pc;

/* The add-on card's device, or zero. Nothing takes the screen from it, so it is the holder. */
static inline vidarb_device vidarb_pc_addon(const vidarb_pc *pc) {
    vidarb_device holder = 0;
    vidarb_device_info info;
    memset(&info, 0, sizeof info);
    info.size = sizeof info;
    vidarb_holder(&pc->arbiter, 0, &holder);
    vidarb_get_device_info(&pc->arbiter, holder, &info);
    return info.object == pc->addon_card ? holder : 0;
}

/* Tells the host what has changed. The VGA is back, and must redraw, once it has been reset. */
static inline void vidarb_pc_update(vidarb_pc *pc) {
    uint32_t level = 0;
    int overridden;
    if (vidarb_frame(&pc->arbiter, pc->vga) == VIDARB_RESET)
        vidarb_reset(&pc->arbiter, pc->vga, VIDARB_WINDOWED);
    overridden = vidarb_frame(&pc->arbiter, pc->vga) != VIDARB_DRAW;
    if (overridden != pc->overridden)
        pc->override_vga(pc->overridden = overridden);
    vidarb_guest_irq(&pc->arbiter, &pc->guest, &level);
    if (level != pc->irq_level)
        pc->set_irq((int)(pc->irq_level = level));
}

static inline vidarb_status vidarb_pc_init(vidarb_pc *pc, void (*override_vga)(int),
                                           void (*set_irq)(int)) {
    vidarb_status status;
    memset(pc, 0, sizeof *pc);
    pc->override_vga = override_vga;
    pc->set_irq = set_irq;
    pc->focused = 1;
    status = vidarb_init(&pc->arbiter, 1);
    if (status == VIDARB_OK)
        status = vidarb_create_object(&pc->arbiter, VIDARB_API_D3D9, 0, &pc->vga_card);
    if (status == VIDARB_OK)
        status = vidarb_create_object(&pc->arbiter, VIDARB_API_D3D9, 0, &pc->addon_card);
    if (status == VIDARB_OK)
        status = vidarb_create_device(&pc->arbiter, pc->vga_card, 0, VIDARB_PC_WINDOW,
                                      VIDARB_WINDOWED, &pc->vga);
    if (status == VIDARB_OK)
        status = vidarb_guest_init(&pc->arbiter, &pc->guest, VIDARB_PC_GUEST_WINDOWS, 4, 8);
    return status;
}

static inline uint32_t vidarb_pc_read(vidarb_pc *pc, uint32_t offset, uint32_t width) {
    uint32_t value = 0xFFFFFFFFu;
    vidarb_guest_read(&pc->arbiter, &pc->guest, offset, width, &value);
    return value;
}

static inline void vidarb_pc_write(vidarb_pc *pc, uint32_t offset, uint32_t width, uint32_t value) {
    vidarb_guest_write(&pc->arbiter, &pc->guest, offset, width, value);
    vidarb_pc_update(pc);
}

/* The guest driver has the screen only while the emulator has the focus. The add-on card is
 * hardware, and goes on showing in the emulator's window regardless. */
static inline void vidarb_pc_focus(vidarb_pc *pc, int focused) {
    pc->focused = focused;
    vidarb_guest_allow(&pc->arbiter, &pc->guest, focused && !vidarb_pc_addon(pc));
    vidarb_pc_update(pc);
}

/* The add-on card's relay has switched. It takes the screen from the guest driver too. */
static inline void vidarb_pc_passthrough(vidarb_pc *pc, int on) {
    vidarb_device addon = vidarb_pc_addon(pc);
    if (on && !addon) {
        vidarb_guest_allow(&pc->arbiter, &pc->guest, 0);
        vidarb_create_device(&pc->arbiter, pc->addon_card, 0, VIDARB_PC_WINDOW, VIDARB_FULLSCREEN,
                             &addon);
    } else if (!on && addon) {
        vidarb_destroy_device(&pc->arbiter, addon);
    }
    vidarb_pc_focus(pc, pc->focused);
}

static inline void vidarb_pc_reboot(vidarb_pc *pc) {
    vidarb_guest_reboot(&pc->arbiter, &pc->guest);
    vidarb_pc_passthrough(pc, 0);
}

/* `state` has VIDARB_PC_STATE_SIZE bytes. Returns how many were used, or 0 before init. */
static inline size_t vidarb_pc_save(vidarb_pc *pc, unsigned char *state) {
    size_t guest = 0, arbiter = 0;
    if (vidarb_guest_save(&pc->arbiter, &pc->guest, state, VIDARB_PC_STATE_SIZE, &guest) ==
        VIDARB_OK)
        vidarb_save(&pc->arbiter, state + guest, VIDARB_SNAPSHOT_SIZE, &arbiter);
    return guest + arbiter;
}

/* It works on a copy, so that a refusal of either half changes nothing. */
static inline vidarb_status vidarb_pc_load(vidarb_pc *pc, const unsigned char *state,
                                           size_t length) {
    const size_t guest = VIDARB_GUEST_SNAPSHOT_SIZE;
    vidarb_pc loaded = *pc;
    vidarb_status status;
    if (!state)
        return VIDARB_ERR_NULL;
    if (length < guest)
        return VIDARB_ERR_SNAPSHOT_TRUNCATED;
    status = vidarb_restore(&loaded.arbiter, state + guest, length - guest);
    if (status != VIDARB_OK)
        return status;
    if (vidarb_test(&loaded.arbiter, loaded.vga) == VIDARB_ERR_STALE)
        return VIDARB_ERR_SNAPSHOT_CORRUPT; /* Not a PC's. */
    status = vidarb_guest_restore(&loaded.arbiter, &loaded.guest, state, guest);
    if (status != VIDARB_OK)
        return status;
    *pc = loaded;
    vidarb_pc_focus(pc, pc->focused);
    return VIDARB_OK;
}

#endif
