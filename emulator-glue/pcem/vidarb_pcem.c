/* SPDX-License-Identifier: MIT. C11. */
#include <stdatomic.h>
#include <stdint.h>

#ifdef VIDARB_86BOX
#include <86box/io.h>
#include <86box/pic.h>
#else
#include "io.h"
#include "pic.h"
#endif

#include "vidarb_pcem.h"

static vidarb_pc pc;
static int running;
static uint16_t base_port, irq_mask;

/* All that the threads share. A loss is remembered even if the focus is back by the next tick. */
static atomic_int focused = 1, focus_was_lost;

void vidarb_pcem_focus(int now) {
    atomic_store(&focused, now != 0);
    if (!now)
        atomic_store(&focus_was_lost, 1);
}

void vidarb_pcem_tick(void) {
    if (!running)
        return;
    if (atomic_exchange(&focus_was_lost, 0))
        vidarb_pc_focus(&pc, 0);
    if (atomic_load(&focused) != pc.focused)
        vidarb_pc_focus(&pc, !pc.focused);
}

static uint32_t read_port(uint16_t port, uint32_t width, void *context) {
    vidarb_pcem_tick();
    return vidarb_pc_read(context, (uint32_t)(port - base_port), width);
}

static void write_port(uint16_t port, uint32_t width, uint32_t value, void *context) {
    vidarb_pcem_tick();
    vidarb_pc_write(context, (uint32_t)(port - base_port), width, value);
}

static uint8_t read8(uint16_t port, void *context) {
    return (uint8_t)read_port(port, 1, context);
}

static uint16_t read16(uint16_t port, void *context) {
    return (uint16_t)read_port(port, 2, context);
}

static uint32_t read32(uint16_t port, void *context) {
    return read_port(port, 4, context);
}

static void write8(uint16_t port, uint8_t value, void *context) {
    write_port(port, 1, value, context);
}

static void write16(uint16_t port, uint16_t value, void *context) {
    write_port(port, 2, value, context);
}

static void write32(uint16_t port, uint32_t value, void *context) {
    write_port(port, 4, value, context);
}

static void tell_pic(int level) {
    if (level)
        picint(irq_mask);
    else
        picintc(irq_mask);
}

vidarb_status vidarb_pcem_init(uint16_t base, int irq, void (*override_vga)(int overridden)) {
    if (irq < 0 || irq > 15 || !override_vga)
        return VIDARB_ERR_ARGUMENT;
    vidarb_pcem_close();
    const vidarb_status status = vidarb_pc_init(&pc, override_vga, tell_pic);
    running = status == VIDARB_OK;
    base_port = base;
    irq_mask = (uint16_t)(1u << irq);
    if (running)
        io_sethandler(base, VIDARB_PORT_SIZE, read8, read16, read32, write8, write16, write32, &pc);
    return status;
}

void vidarb_pcem_close(void) {
    if (!running)
        return;
    vidarb_pc_reboot(&pc);
    io_removehandler(base_port, VIDARB_PORT_SIZE, read8, read16, read32, write8, write16, write32,
                     &pc);
    running = 0;
}

void vidarb_pcem_passthrough(int on) {
    if (running)
        vidarb_pc_passthrough(&pc, on);
}

void vidarb_pcem_reboot(void) {
    if (running)
        vidarb_pc_reboot(&pc);
}

size_t vidarb_pcem_save(unsigned char *state) {
    return running ? vidarb_pc_save(&pc, state) : 0;
}

vidarb_status vidarb_pcem_load(const unsigned char *state, size_t length) {
    return running ? vidarb_pc_load(&pc, state, length) : VIDARB_ERR_UNINITIALIZED;
}
