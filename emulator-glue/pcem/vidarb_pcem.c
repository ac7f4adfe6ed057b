/* SPDX-License-Identifier: MIT. C11. */
#include <stdatomic.h>
#include <stdint.h>

#if defined(__has_include) && !defined(VIDARB_86BOX)
#if __has_include(<86box/io.h>)
#define VIDARB_86BOX
#endif
#endif

#ifdef VIDARB_86BOX
#include <86box/io.h>
#include <86box/pic.h>
#else
#include "io.h"
#include "pic.h"
#endif

#include "vidarb_pcem.h"

static vidarb_pc pc;
static int running, port_open;
static unsigned monitor_count;
static void (*host_override)(int overridden);
static uint16_t base_port, irq_mask;

/* What vidarb_pcem_on_reboot and vidarb_pcem_add_relay have been given since the start. */
static struct card {
    void (*switch_off)(void *card);
    void *card;
    /* The rest is null unless the card is a relay. */
    uint32_t *relay;
    const char *name;
    unsigned monitor;
    struct svga_t *svga;
} cards[VIDARB_PCEM_MAX_CARDS];
static unsigned card_count;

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

vidarb_status vidarb_pcem_start(unsigned monitors, vidarb_pc_show *show, void *context) {
    const vidarb_status status =
        show ? vidarb_pc_start(&pc, monitors, show, context) : VIDARB_ERR_NULL;
    if (status == VIDARB_OK) {
        vidarb_pcem_close();
        running = 1;
        monitor_count = monitors;
    }
    return status;
}

static void override_svga(void *context, unsigned monitor, const char *claimant) {
    (void)context;
    for (const struct card *card = cards; card < cards + card_count; card++)
        if (card->relay && card->monitor == monitor)
            svga_set_override(card->svga, claimant != NULL);
}

vidarb_status vidarb_pcem_power_on(unsigned monitors) {
    return vidarb_pcem_start(monitors, override_svga, NULL);
}

static int port_exists(uint16_t base, int irq) {
    return base <= 0x10000 - VIDARB_PORT_SIZE && irq >= 0 && irq <= 15;
}

vidarb_status vidarb_pcem_open_port(uint16_t base, int irq) {
    if (!running)
        return VIDARB_ERR_UNINITIALIZED;
    if (port_open || !port_exists(base, irq))
        return VIDARB_ERR_ARGUMENT;
    base_port = base;
    irq_mask = (uint16_t)(1u << irq);
    port_open = 1;
    io_sethandler(base, VIDARB_PORT_SIZE, read8, read16, read32, write8, write16, write32, &pc);
    vidarb_pc_connect_irq(&pc, tell_pic);
    return VIDARB_OK;
}

void vidarb_pcem_close(void) {
    if (port_open)
        io_removehandler(base_port, VIDARB_PORT_SIZE, read8, read16, read32, write8, write16,
                         write32, &pc);
    running = port_open = 0;
    card_count = 0;
}

vidarb_status vidarb_pcem_claim(unsigned monitor, const char *name, int on) {
    return running ? vidarb_pc_claim(&pc, monitor, name, on) : VIDARB_ERR_UNINITIALIZED;
}

const char *vidarb_pcem_showing(unsigned monitor) {
    return running ? vidarb_pc_showing(&pc, monitor) : NULL;
}

vidarb_status vidarb_pcem_on_reboot(void (*switch_off)(void *card), void *card) {
    if (!running)
        return VIDARB_ERR_UNINITIALIZED;
    if (!switch_off)
        return VIDARB_ERR_NULL;
    if (card_count == VIDARB_PCEM_MAX_CARDS)
        return VIDARB_ERR_FULL;
    cards[card_count++] = (struct card){.switch_off = switch_off, .card = card};
    return VIDARB_OK;
}

static void switch_relay_off(void *relay) {
    *(uint32_t *)relay &= ~1u;
}

vidarb_status vidarb_pcem_add_relay(unsigned monitor, const char *name, struct svga_t *svga,
                                    uint32_t *relay) {
    if (!name || !svga || !relay)
        return VIDARB_ERR_NULL;
    if (running && (monitor >= monitor_count || !name[0] || strlen(name) > 15))
        return VIDARB_ERR_ARGUMENT;
    const vidarb_status status = vidarb_pcem_on_reboot(switch_relay_off, relay);
    if (status == VIDARB_OK)
        cards[card_count - 1] = (struct card){switch_relay_off, relay, relay, name, monitor, svga};
    return status;
}

static int is_switched_on(unsigned monitor, const char *name) {
    for (const struct card *card = cards; card < cards + card_count; card++)
        if (card->relay && *card->relay & 1 && card->monitor == monitor &&
            strcmp(card->name, name) == 0)
            return 1;
    return 0;
}

void vidarb_pcem_follow_relays(void) {
    for (const struct card *card = cards; card < cards + card_count; card++)
        if (card->relay)
            vidarb_pcem_claim(card->monitor, card->name, is_switched_on(card->monitor, card->name));
}

void vidarb_pcem_reboot(void) {
    for (unsigned index = 0; index < card_count; index++)
        cards[index].switch_off(cards[index].card);
    if (running)
        vidarb_pc_reboot(&pc);
}

void vidarb_pcem_sleep(int asleep) {
    if (running)
        vidarb_pc_sleep(&pc, asleep);
}

/* Until the video card's ROM has run, INT 10h is unset or leads into the system BIOS. */
static int is_video_started(void) {
    const uint8_t *const vector = ram + 4 * 0x10;
    const uint32_t handler = (vector[3] * 256u + vector[2]) * 16 + vector[1] * 256u + vector[0];
    return handler != 0 && handler < 0xF0000;
}

void vidarb_pcem_far_call(uint16_t segment, uint32_t offset) {
    /* The video card's ROM is at C000:0000, and its entry point follows a three-byte header. */
    if (segment == 0xC000 && offset == 3 && !is_video_started())
        vidarb_pcem_reboot();
}

size_t vidarb_pcem_save(unsigned char *state) {
    return running ? vidarb_pc_save(&pc, state) : 0;
}

vidarb_status vidarb_pcem_load(const unsigned char *state, size_t length) {
    return running ? vidarb_pc_load(&pc, state, length) : VIDARB_ERR_UNINITIALIZED;
}

static void tell_vga(void *context, unsigned monitor, const char *claimant) {
    (void)context, (void)monitor;
    host_override(claimant != NULL);
}

vidarb_status vidarb_pcem_init(uint16_t base, int irq, void (*override_vga)(int overridden)) {
    if (!override_vga || !port_exists(base, irq))
        return VIDARB_ERR_ARGUMENT;
    host_override = override_vga;
    const vidarb_status status = vidarb_pcem_start(1, tell_vga, NULL);
    return status == VIDARB_OK ? vidarb_pcem_open_port(base, irq) : status;
}

void vidarb_pcem_passthrough(int on) {
    vidarb_pcem_claim(0, VIDARB_PC_PASSTHROUGH, on);
}
