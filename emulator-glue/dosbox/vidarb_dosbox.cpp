// SPDX-License-Identifier: MIT. C++98, as DOSBox 0.74 is.
#include "dosbox.h"

#include <istream>
#include <ostream>

// Only Staging defines this, and its headers moved after 0.82.
#ifdef DOSBOX_PROJECT_NAME
#if __has_include("hardware/port.h")
#define VIDARB_MOVED_HEADERS
#endif
#endif

#ifdef VIDARB_MOVED_HEADERS
#include "hardware/pic.h"
#include "hardware/port.h"
#else
#include "inout.h"
#include "pic.h"
#endif

#include "vidarb_dosbox.h"
#include "vidarb_pc.h"

namespace {

#ifdef DOSBOX_PROJECT_NAME
typedef io_port_t PortNumber;
typedef io_val_t PortValue;
typedef io_width_t PortWidth;
const PortWidth every_width = io_width_t::dword;
#else
typedef Bitu PortNumber;
typedef Bitu PortValue;
typedef Bitu PortWidth;
const PortWidth every_width = IO_MA;
#endif

// DOSBox's port handlers take no context, so there is one of everything.
vidarb_pc pc;
bool running, port_open, has_focus = true;
PortNumber base_port;
uint8_t irq_line;
void (*host_override)(bool);

PortValue read_port(PortNumber port, PortWidth width) {
    return vidarb_pc_read(&pc, uint32_t(port - base_port), uint32_t(width));
}

void write_port(PortNumber port, PortValue value, PortWidth width) {
    vidarb_pc_write(&pc, uint32_t(port - base_port), uint32_t(width), uint32_t(value));
}

void tell_pic(int level) {
    if (level)
        PIC_ActivateIRQ(irq_line);
    else
        PIC_DeActivateIRQ(irq_line);
}

void tell_vga(void *, unsigned, const char *claimant) {
    host_override(claimant != 0);
}

bool port_exists(unsigned base, unsigned irq) {
    return base <= 0x10000 - VIDARB_PORT_SIZE && irq <= 15;
}

const char *load(const std::vector<unsigned char> &state, uint32_t claims) {
    vidarb_status status = running ? VIDARB_ERR_SNAPSHOT_TRUNCATED : VIDARB_ERR_UNINITIALIZED;
    if (running && !state.empty())
        status = vidarb_pc_restore(&pc, &state[0], state.size(), claims);
    return status == VIDARB_OK ? 0 : vidarb_status_text(status);
}

} // namespace

bool VIDARB_Start(VIDARB_Show *show, void *context, unsigned monitors) {
    if (!show || monitors < 1 || monitors > VIDARB_MAX_ADAPTERS)
        return false;
    VIDARB_Shutdown();
    // DOSBox keeps its cards over a restart, so those that the last run left off must come back.
    std::vector<unsigned> left_off;
    for (unsigned monitor = 0; monitor < monitors; monitor++)
        if (vidarb_pc_showing(&pc, monitor))
            left_off.push_back(monitor);

    running = vidarb_pc_start(&pc, monitors, show, context) == VIDARB_OK;
    VIDARB_Focus(has_focus);
    for (size_t index = 0; index < left_off.size(); index++)
        show(context, left_off[index], 0);
    return running;
}

bool VIDARB_OpenPort(unsigned base, unsigned irq) {
    if (!running || port_open || !port_exists(base, irq))
        return false;
    base_port = PortNumber(base);
    irq_line = uint8_t(irq);
    port_open = true;
    IO_RegisterReadHandler(base_port, read_port, every_width, VIDARB_PORT_SIZE);
    IO_RegisterWriteHandler(base_port, write_port, every_width, VIDARB_PORT_SIZE);
    vidarb_pc_connect_irq(&pc, tell_pic);
    return true;
}

void VIDARB_Shutdown() {
    if (port_open) {
        IO_FreeReadHandler(base_port, every_width, VIDARB_PORT_SIZE);
        IO_FreeWriteHandler(base_port, every_width, VIDARB_PORT_SIZE);
    }
    running = port_open = false;
}

void VIDARB_Focus(bool focused) {
    has_focus = focused;
    if (running && focused != (pc.focused != 0))
        vidarb_pc_focus(&pc, focused);
}

bool VIDARB_Claim(const char *name, bool on, unsigned monitor) {
    return running && vidarb_pc_claim(&pc, monitor, name, on) == VIDARB_OK;
}

const char *VIDARB_Showing(unsigned monitor) {
    return running ? vidarb_pc_showing(&pc, monitor) : 0;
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
    return load(state, VIDARB_CLAIMS_RESTORE);
}

void VIDARB_SaveTo(std::ostream &stream) {
    const std::vector<unsigned char> state = VIDARB_Save();
    if (!state.empty())
        stream.write(reinterpret_cast<const char *>(&state[0]), std::streamsize(state.size()));
}

const char *VIDARB_LoadFrom(std::istream &stream, bool overridden) {
    std::vector<unsigned char> state(VIDARB_PC_STATE_SIZE);
    stream.read(reinterpret_cast<char *>(&state[0]), std::streamsize(state.size()));
    state.resize(size_t(stream.gcount()));
    const char *refusal = load(state, VIDARB_CLAIMS_KEEP_IF_LIVE);
    if (refusal && running) {
        // The host has loaded the rest all the same, perhaps from a build without vidarb.
        if (overridden)
            vidarb_guest_reboot(&pc.arbiter, &pc.monitors.guest);
        else
            vidarb_monitors_reboot(&pc.arbiter, &pc.monitors);
        VIDARB_Load(VIDARB_Save()); // Which tells the host everything.
    }
    return refusal;
}

bool VIDARB_Init(unsigned base, unsigned irq, void (*override_vga)(bool)) {
    if (!override_vga || !port_exists(base, irq))
        return false;
    host_override = override_vga;
    return VIDARB_Start(tell_vga) && VIDARB_OpenPort(base, irq);
}

void VIDARB_Passthrough(bool on) {
    VIDARB_Claim(VIDARB_PC_PASSTHROUGH, on);
}
