// The machine as DOSBox would wire it: one thread, and handlers with no context.
#include <algorithm>
#include <sstream>

#include "../../c/check.h"
#include "../machine.h"
#include "devices.h"
#include "vidarb_dosbox.h"

const int host_saves_claimants = 0, host_keeps_its_cards = 1;
const unsigned host_voodoos = 1;

static StandInReader readers[0x10000];
static StandInWriter writers[0x10000];

void IO_RegisterReadHandler(StandInPort first, StandInReader reader, StandInWidth widths,
                            StandInPort count) {
    CHECK(widths == STAND_IN_EVERY_WIDTH);
    std::fill_n(readers + first, count, reader);
}

void IO_RegisterWriteHandler(StandInPort first, StandInWriter writer, StandInWidth widths,
                             StandInPort count) {
    CHECK(widths == STAND_IN_EVERY_WIDTH);
    std::fill_n(writers + first, count, writer);
}

void IO_FreeReadHandler(StandInPort first, StandInWidth widths, StandInPort count) {
    IO_RegisterReadHandler(first, StandInReader(), widths, count);
}

void IO_FreeWriteHandler(StandInPort first, StandInWidth widths, StandInPort count) {
    IO_RegisterWriteHandler(first, StandInWriter(), widths, count);
}

void PIC_ActivateIRQ(StandInLine line) {
    machine_irq(unsigned(line), 1);
}

void PIC_DeActivateIRQ(StandInLine line) {
    machine_irq(unsigned(line), 0);
}

// The Voodoo draws while both are on, and claims the monitor only when that changes.
static bool voodoo_clock, voodoo_output, voodoo_draws;

static void voodoo_update_screen() {
    if (voodoo_draws == (voodoo_clock && voodoo_output))
        return;
    voodoo_draws = !voodoo_draws;
    CHECK(VIDARB_Claim("voodoo", voodoo_draws));
}

void host_write_voodoo(unsigned, int on) {
    voodoo_clock = true;
    voodoo_output = on != 0;
    voodoo_update_screen();
}

int host_voodoo_draws(unsigned) {
    return voodoo_draws;
}

// DOSBox-X's own BIOS brings every reboot to one place.
void host_reset(reset_kind kind) {
    if (kind >= LEAVE_PROTECTED_MODE)
        return;
    if (machine.wiring != CARELESS)
        voodoo_clock = false; // VOODOO_PCI_Enable(false), which updates the screen later.
    VIDARB_Reboot();
    voodoo_update_screen();
}

int host_sleep(int) {
    return 0;
}

void host_start() {
    voodoo_clock = voodoo_output = voodoo_draws = false;
    CHECK(VIDARB_Start(machine_show, &machine, machine.monitors));
    if (machine.wiring != WITHOUT_PORT && machine.wiring != STEP_ONE)
        CHECK(VIDARB_OpenPort(MACHINE_BASE, MACHINE_IRQ));
}

void host_own_cases() {
    // These are refused, and leave it running.
    CHECK(!VIDARB_Start(0) && !VIDARB_Start(machine_show, 0, 0));
    CHECK(!VIDARB_Start(machine_show, 0, 33) && VIDARB_Claim("voodoo", true, 1));
}

void host_stop() {
    VIDARB_Shutdown();
}

int host_open_port(unsigned base, unsigned irq) {
    return VIDARB_OpenPort(base, irq);
}

int host_in(unsigned port, unsigned width, uint32_t *value) {
    if (readers[port])
        *value = uint32_t(readers[port](StandInPort(port), StandInWidth(width)));
    return bool(readers[port]);
}

int host_out(unsigned port, unsigned width, uint32_t value) {
    if (writers[port])
        writers[port](StandInPort(port), value, StandInWidth(width));
    return bool(writers[port]);
}

void host_focus(int focused) {
    VIDARB_Focus(focused != 0);
}

int host_claim(unsigned monitor, const char *name, int on) {
    return VIDARB_Claim(name, on != 0, monitor);
}

const char *host_showing(unsigned monitor) {
    return VIDARB_Showing(monitor);
}

void host_reboot() {
    VIDARB_Reboot();
}

size_t host_save(unsigned char *state) {
    if (machine.wiring == SAVING_CLAIMANTS) {
        const std::vector<unsigned char> saved = VIDARB_Save();
        return size_t(std::copy(saved.begin(), saved.end(), state) - state);
    }
    std::ostringstream stream;
    VIDARB_SaveTo(stream);
    return stream.str().copy(reinterpret_cast<char *>(state), MACHINE_STATE_SIZE);
}

int host_load(const unsigned char *state, size_t length) {
    if (machine.wiring == SAVING_CLAIMANTS)
        return !VIDARB_Load(std::vector<unsigned char>(state, state + length));
    std::istringstream stream(std::string(state, state + length));
    return !VIDARB_LoadFrom(stream, machine.hardware.overridden[0] != 0);
}
