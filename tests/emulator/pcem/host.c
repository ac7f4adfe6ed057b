/* The machine as PCem would wire it: a handler for each width, and focus on another thread. */
#include <pthread.h>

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

static void override_vga(int overridden) {
    show(&machine, 0, overridden ? "voodoo" : NULL);
}

svga_t *svga_get_pri(void) {
    return machine.has_svga ? (svga_t *)&machine : NULL;
}

void svga_set_override(svga_t *svga, int overridden) {
    CHECK(svga);
    override_vga(overridden);
}

static voodoo_t voodoos[2];
static voodoo_set_t voodoo_set = {{&voodoos[0], &voodoos[1]}, 2};

void host_write_voodoo(unsigned card, int on) {
    voodoos[card].fbiInit0 = (uint32_t)on;
    voodoo_claim(&voodoo_set);
}

int host_voodoo_draws(unsigned card) {
    return voodoos[card].fbiInit0 & 1;
}

static void load_cs(uint16_t segment, uint16_t offset) {
    if (machine.wiring == WITH_VOODOO)
        vidarb_pcem_far_call(segment, offset);
}

/* Neither emulator resets a Voodoo by itself, short of creating it anew. */
void host_reset(reset_kind kind) {
    if (kind == CHIPSET_RESET)
        vidarb_pcem_reboot();
    if (kind != CTRL_ALT_DEL)
        load_cs(0xF000, 0xFFF0);
    load_cs(0xF000, 0xE05B);
    if (kind == LEAVE_PROTECTED_MODE)
        load_cs(0x1000, 3); /* Back to the program. */
    else
        load_cs(0xC000, 3);
    load_cs(0xC000, 0x0152); /* A call of INT 10h, which is in the video card's ROM too. */
}

static void switch_nothing_off(void *card) {
    CHECK(!card);
}

static void start_with_voodoo(void) {
    CHECK(vidarb_pcem_on_reboot(switch_nothing_off, NULL) == VIDARB_ERR_UNINITIALIZED);
    screen_start();
    voodoos[0].fbiInit0 = voodoos[1].fbiInit0 = 0;
    if (machine.wiring != WITH_VOODOO)
        return;
    /* The Voodoo takes the last place, so each start must have freed them all. */
    CHECK(vidarb_pcem_on_reboot(NULL, NULL) == VIDARB_ERR_NULL);
    for (int card = 1; card < VIDARB_PCEM_MAX_CARDS; card++)
        CHECK(vidarb_pcem_on_reboot(switch_nothing_off, NULL) == VIDARB_OK);
    CHECK(vidarb_pcem_on_reboot(voodoo_switch_off, &voodoo_set) == VIDARB_OK);
    CHECK(vidarb_pcem_on_reboot(switch_nothing_off, NULL) == VIDARB_ERR_FULL);
}

void host_start(void) {
    cpu_thread = pthread_self();
    if (machine.wiring >= WITH_VOODOO) {
        start_with_voodoo();
        return;
    }
    if (machine.wiring == SHORT_FORMS) {
        CHECK(vidarb_pcem_init(MACHINE_BASE, MACHINE_IRQ, override_vga) == VIDARB_OK);
        return;
    }
    CHECK(vidarb_pcem_start(machine.monitors, show, &machine) == VIDARB_OK);
    if (machine.wiring == WITH_PORT)
        CHECK(host_open_port(MACHINE_BASE, MACHINE_IRQ));
    /* These are refused, and leave it running. */
    CHECK(vidarb_pcem_start(1, NULL, NULL) == VIDARB_ERR_NULL);
    CHECK(vidarb_pcem_start(0, show, NULL) == VIDARB_ERR_ARGUMENT);
    CHECK(vidarb_pcem_start(33, show, NULL) == VIDARB_ERR_ADAPTER_OUT_OF_RANGE);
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
    if (machine.wiring >= WITH_VOODOO) {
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
    if (machine.wiring != SHORT_FORMS)
        return vidarb_pcem_claim(monitor, name, on) == VIDARB_OK;
    vidarb_pcem_passthrough(on);
    return 1;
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
