/* The machine as PCem would wire it: a handler for each width, and focus on another thread. */
#include <pthread.h>
#include <string.h>

#include "../../c/check.h"
#include "../machine.h"
#include "cards.h"
#include "devices.h"
#include "vidarb_pcem.h"

const int host_saves_claimants = 1, host_keeps_its_cards = 0;
const unsigned host_voodoos = 2;

static struct {
    unsigned first, count;
    in8 *in8;
    in16 *in16;
    in32 *in32;
    out8 *out8;
    out16 *out16;
    out32 *out32;
    void *context;
} bus;
static pthread_t cpu_thread;

void io_sethandler(uint16_t first, int count, in8 *a, in16 *b, in32 *c, out8 *d, out16 *e, out32 *f,
                   void *context) {
    CHECK(bus.count == 0);
    bus.first = first, bus.count = (unsigned)count, bus.context = context;
    bus.in8 = a, bus.in16 = b, bus.in32 = c, bus.out8 = d, bus.out16 = e, bus.out32 = f;
}

/* PCem removes a handler only if every argument matches. */
void io_removehandler(uint16_t first, int count, in8 *a, in16 *b, in32 *c, out8 *d, out16 *e,
                      out32 *f, void *context) {
    CHECK(bus.first == first && bus.count == (unsigned)count && bus.context == context);
    CHECK(bus.in8 == a && bus.in16 == b && bus.in32 == c);
    CHECK(bus.out8 == d && bus.out16 == e && bus.out32 == f);
    bus.count = 0;
}

static void set_lines(uint16_t lines, int level) {
    CHECK(pthread_equal(pthread_self(), cpu_thread) && lines == 1 << MACHINE_IRQ);
    machine_irq(MACHINE_IRQ, level);
}

void picint(uint16_t lines) {
    set_lines(lines, 1);
}

void picintc(uint16_t lines) {
    set_lines(lines, 0);
}

static void show(void *context, unsigned monitor, const char *claimant) {
    CHECK(pthread_equal(pthread_self(), cpu_thread));
    machine_show(context, monitor, claimant);
}

void svga_set_override(svga_t *svga, int overridden) {
    show(&machine, svga->monitor, overridden ? "relay" : NULL);
}

static svga_t svgas[MACHINE_MONITORS] = {{0}, {1}};
/* Two cards that share a picture. */
static voodoo_t voodoos[2];
static uint8_t vectors[1024];
uint8_t *ram = vectors;

void host_write_voodoo(unsigned card, int on) {
    on_write_of_fbiInit0(&voodoos[card], (uint32_t)on);
}

int host_voodoo_draws(unsigned card) {
    return voodoos[card].fbiInit0 & 1;
}

static void set_int_10h(uint16_t segment, uint16_t offset) {
    const uint8_t vector[] = {offset & 0xFF, offset >> 8, segment & 0xFF, segment >> 8};
    memcpy(ram + 4 * 0x10, vector, sizeof vector);
}

static void load_cs(uint16_t segment, uint16_t offset) {
    if (machine.wiring == CARELESS && segment == 0xC000 && offset == 3)
        vidarb_pcem_reboot();
    if (machine.wiring == STEP_THREE)
        vidarb_pcem_far_call(segment, offset);
}

static void call_video_rom(void) {
    load_cs(0xC000, 3);
    set_int_10h(0xC000, 0x0152);
    load_cs(0xC000, 0x0152);
}

/* Neither emulator resets a Voodoo by itself, short of creating it anew. */
void host_reset(reset_kind kind) {
    if (kind == CHIPSET_RESET)
        on_chipset_reset();
    const int drew = host_voodoo_draws(0);
    load_cs(0xF000, kind == INT_19H ? 0xE6F2 : 0xE05B);
    if (kind < LEAVE_PROTECTED_MODE) {
        set_int_10h(0xF000, 0xF065);
        load_cs(0x1000, 3); /* Neither of these is the ROM's entry point. */
        load_cs(0xC000, 4);
        CHECK(host_voodoo_draws(0) == drew);
        call_video_rom();
    } else if (kind == RESTART_VIDEO) {
        call_video_rom();
        set_int_10h(0xEF00, 0x0100); /* Again, with a program in upper memory on the vector. */
        call_video_rom();
    }
}

/* 86Box resets the PCI devices on its way to sleep. A guest may restart its card on waking. */
int host_sleep(int asleep) {
    if (machine.wiring == CARELESS && asleep)
        on_chipset_reset();
    if (machine.wiring != STEP_ONE)
        vidarb_pcem_sleep(asleep);
    if (!asleep)
        call_video_rom();
    return 1;
}

static void start_with_voodoo(void) {
    on_hard_reset();
    if (machine.wiring != STEP_ONE)
        CHECK(host_open_port(MACHINE_BASE, MACHINE_IRQ));
    for (unsigned card = 0; card < host_voodoos; card++) {
        voodoos[card] = (voodoo_t){0, &svgas[0]};
        on_new_voodoo(&voodoos[card]);
    }
    set_int_10h(0xC000, 0x0152);
}

void host_start(void) {
    cpu_thread = pthread_self();
    if (machine.wiring >= STEP_ONE)
        start_with_voodoo();
    else
        CHECK(vidarb_pcem_start(machine.monitors, show, &machine) == VIDARB_OK);
    if (machine.wiring <= WITH_PORT)
        CHECK(host_open_port(MACHINE_BASE, MACHINE_IRQ));
}

void host_own_cases(void) {
    static uint32_t relays[VIDARB_PCEM_MAX_CARDS] = {0x411, 0x411};
    voodoo_t beside_a_cga = {0, NULL};
    CHECK(vidarb_pcem_power_on(2) == VIDARB_OK);
    on_new_voodoo(&beside_a_cga);
    on_write_of_fbiInit0(&beside_a_cga, 1);
    CHECK(beside_a_cga.fbiInit0 == 0);

    /* These are refused, take no place, and leave it running. */
    CHECK(vidarb_pcem_start(1, NULL, NULL) == VIDARB_ERR_NULL);
    CHECK(vidarb_pcem_power_on(0) == VIDARB_ERR_ARGUMENT);
    CHECK(vidarb_pcem_power_on(33) == VIDARB_ERR_ADAPTER_OUT_OF_RANGE);
    CHECK(vidarb_pcem_add_relay(2, "voodoo", svgas, relays) == VIDARB_ERR_ARGUMENT);
    CHECK(vidarb_pcem_add_relay(0, "", svgas, relays) == VIDARB_ERR_ARGUMENT);
    CHECK(vidarb_pcem_add_relay(0, "sixteen letters!", svgas, relays) == VIDARB_ERR_ARGUMENT);
    CHECK(vidarb_pcem_add_relay(0, NULL, svgas, relays) == VIDARB_ERR_NULL);
    CHECK(vidarb_pcem_add_relay(0, "voodoo", svgas, NULL) == VIDARB_ERR_NULL);

    CHECK(vidarb_pcem_add_relay(1, "voodoo", &svgas[1], &relays[0]) == VIDARB_OK);
    CHECK(vidarb_pcem_add_relay(1, "text", &svgas[1], &relays[1]) == VIDARB_OK);
    for (int card = 2; card < VIDARB_PCEM_MAX_CARDS; card++)
        CHECK(vidarb_pcem_add_relay(0, "voodoo", &svgas[0], &relays[card]) == VIDARB_OK);
    CHECK(vidarb_pcem_add_relay(0, "voodoo", svgas, relays) == VIDARB_ERR_FULL);
    vidarb_pcem_follow_relays();
    CHECK(strcmp(host_showing(1), "text") == 0 && !machine.hardware.overridden[0]);
    relays[1] = 0x410;
    vidarb_pcem_follow_relays();
    CHECK(strcmp(host_showing(1), "voodoo") == 0 && machine.hardware.overridden[1]);
    vidarb_pcem_reboot();
    CHECK(relays[0] == 0x410 && !machine.hardware.overridden[1]);
    on_hard_reset();
    CHECK(vidarb_pcem_add_relay(0, "voodoo", svgas, relays) == VIDARB_OK);
}

int host_open_port(unsigned base, unsigned irq) {
    return vidarb_pcem_open_port((uint16_t)base, (int)irq) == VIDARB_OK;
}

void host_stop(void) {
    vidarb_pcem_close();
}

int host_in(unsigned port, unsigned width, uint32_t *value) {
    const uint16_t at = (uint16_t)port;
    if (port - bus.first >= bus.count)
        return 0;
    *value = width == 1   ? bus.in8(at, bus.context)
             : width == 2 ? bus.in16(at, bus.context)
                          : bus.in32(at, bus.context);
    return 1;
}

int host_out(unsigned port, unsigned width, uint32_t value) {
    if (port - bus.first >= bus.count)
        return 0;
    if (width == 1)
        bus.out8((uint16_t)port, (uint8_t)value, bus.context);
    else if (width == 2)
        bus.out16((uint16_t)port, (uint16_t)value, bus.context);
    else
        bus.out32((uint16_t)port, value, bus.context);
    return 1;
}

static void *window_thread(void *focused) {
    for (int repeat = 0; repeat < 1000; repeat++)
        vidarb_pcem_focus(*(int *)focused);
    return NULL;
}

void host_focus(int focused) {
    pthread_t thread;
    /* reboots.c changes the focus too often to start a thread each time. */
    if (machine.wiring >= STEP_ONE) {
        vidarb_pcem_focus(focused);
        vidarb_pcem_tick();
        return;
    }
    CHECK(pthread_create(&thread, NULL, window_thread, &focused) == 0);
    for (int repeat = 0; repeat < 1000; repeat++)
        vidarb_pcem_tick();
    CHECK(pthread_join(thread, NULL) == 0);
    vidarb_pcem_tick();
}

int host_claim(unsigned monitor, const char *name, int on) {
    return vidarb_pcem_claim(monitor, name, on) == VIDARB_OK;
}

const char *host_showing(unsigned monitor) {
    return vidarb_pcem_showing(monitor);
}

void host_reboot(void) {
    vidarb_pcem_reboot();
}

size_t host_save(unsigned char *state) {
    return vidarb_pcem_save(state);
}

int host_load(const unsigned char *state, size_t length) {
    return vidarb_pcem_load(state, length) == VIDARB_OK;
}
