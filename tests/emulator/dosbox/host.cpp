// The machine as DOSBox would wire it: one thread, and handlers with no context.
#include <algorithm>

#include "../../c/check.h"
#include "../machine.h"
#include "dosbox.h"
#include "vidarb_dosbox.h"

static StandInReader readers[0x10000];
static StandInWriter writers[0x10000];

void IO_RegisterReadHandler(Bitu first, StandInReader reader, Bitu widths, Bitu count) {
    CHECK(widths == IO_MA);
    std::fill_n(readers + first, count, reader);
}

void IO_RegisterWriteHandler(Bitu first, StandInWriter writer, Bitu widths, Bitu count) {
    CHECK(widths == IO_MA);
    std::fill_n(writers + first, count, writer);
}

void IO_FreeReadHandler(Bitu first, Bitu widths, Bitu count) {
    IO_RegisterReadHandler(first, 0, widths, count);
}

void IO_FreeWriteHandler(Bitu first, Bitu widths, Bitu count) {
    IO_RegisterWriteHandler(first, 0, widths, count);
}

void PIC_ActivateIRQ(Bitu line) {
    machine_irq(unsigned(line), 1);
}

void PIC_DeActivateIRQ(Bitu line) {
    machine_irq(unsigned(line), 0);
}

static void override_vga(bool overridden) {
    machine_override_vga(overridden);
}

void host_start() {
    CHECK(VIDARB_Init(MACHINE_BASE, MACHINE_IRQ, override_vga));
}

void host_stop() {
    VIDARB_Shutdown();
}

int host_in(unsigned port, unsigned width, uint32_t *value) {
    if (readers[port])
        *value = uint32_t(readers[port](port, width));
    return readers[port] != 0;
}

int host_out(unsigned port, unsigned width, uint32_t value) {
    if (writers[port])
        writers[port](port, value, width);
    return writers[port] != 0;
}

void host_focus(int focused) {
    VIDARB_Focus(focused != 0);
}

void host_passthrough(int on) {
    VIDARB_Passthrough(on != 0);
}

void host_reboot() {
    VIDARB_Reboot();
}

size_t host_save(unsigned char *state) {
    const std::vector<unsigned char> saved = VIDARB_Save();
    std::copy(saved.begin(), saved.end(), state);
    return saved.size();
}

int host_load(const unsigned char *state, size_t length) {
    return !VIDARB_Load(std::vector<unsigned char>(state, state + length));
}
