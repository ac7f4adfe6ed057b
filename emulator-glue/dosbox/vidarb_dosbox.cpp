// SPDX-License-Identifier: MIT. C++98, as DOSBox 0.74 is.
#include "dosbox.h"

#include "inout.h"
#include "pic.h"
#include "vidarb_dosbox.h"
#include "vidarb_pc.h"

namespace {

// DOSBox's port handlers take no context, so there is one of everything.
vidarb_pc pc;
bool running;
Bitu base_port, irq_line;
void (*host_override)(bool);

Bitu read_port(Bitu port, Bitu length) {
    return vidarb_pc_read(&pc, uint32_t(port - base_port), uint32_t(length));
}

void write_port(Bitu port, Bitu value, Bitu length) {
    vidarb_pc_write(&pc, uint32_t(port - base_port), uint32_t(length), uint32_t(value));
}

void tell_vga(int overridden) {
    host_override(overridden != 0);
}

void tell_pic(int level) {
    if (level)
        PIC_ActivateIRQ(irq_line);
    else
        PIC_DeActivateIRQ(irq_line);
}

} // namespace

bool VIDARB_Init(unsigned base, unsigned irq, void (*override_vga)(bool)) {
    VIDARB_Shutdown();
    base_port = base;
    irq_line = irq;
    host_override = override_vga;
    running = override_vga && vidarb_pc_init(&pc, tell_vga, tell_pic) == VIDARB_OK;
    if (running) {
        IO_RegisterReadHandler(base_port, read_port, IO_MA, VIDARB_PORT_SIZE);
        IO_RegisterWriteHandler(base_port, write_port, IO_MA, VIDARB_PORT_SIZE);
    }
    return running;
}

void VIDARB_Shutdown() {
    if (!running)
        return;
    vidarb_pc_reboot(&pc);
    IO_FreeReadHandler(base_port, IO_MA, VIDARB_PORT_SIZE);
    IO_FreeWriteHandler(base_port, IO_MA, VIDARB_PORT_SIZE);
    running = false;
}

void VIDARB_Focus(bool focused) {
    if (running)
        vidarb_pc_focus(&pc, focused);
}

void VIDARB_Passthrough(bool on) {
    if (running)
        vidarb_pc_passthrough(&pc, on);
}

void VIDARB_Reboot() {
    if (running)
        vidarb_pc_reboot(&pc);
}

std::vector<unsigned char> VIDARB_Save() {
    std::vector<unsigned char> state(VIDARB_PC_STATE_SIZE);
    state.resize(running ? vidarb_pc_save(&pc, &state[0]) : 0);
    return state;
}

const char *VIDARB_Load(const std::vector<unsigned char> &state) {
    vidarb_status status = running ? VIDARB_ERR_SNAPSHOT_TRUNCATED : VIDARB_ERR_UNINITIALIZED;
    if (running && !state.empty())
        status = vidarb_pc_load(&pc, &state[0], state.size());
    return status == VIDARB_OK ? 0 : vidarb_status_text(status);
}
