#include <string.h>

#include "../c/check.h"
#include "machine.h"

machine_state machine;

void machine_power_on(wiring_kind how, unsigned monitors) {
    memset(&machine, 0, sizeof machine);
    machine.wiring = how;
    machine.monitors = monitors;
    /* 86Box starts the glue before it has made any card. */
    machine.powered = machine.has_svga = host_keeps_its_cards;
    host_start();
    machine.powered = machine.has_svga = 1;
    machine.told[0] = 0;
}

void machine_power_off(void) {
    uint32_t value;
    machine.powered = 0;
    host_stop();
    CHECK(!host_in(MACHINE_BASE, 1, &value));
}

void machine_save(save_state *state) {
    state->hardware = machine.hardware;
    state->length = host_save(state->bytes);
}

int machine_load(const save_state *state) {
    machine.hardware = state->hardware;
    return host_load(state->bytes, state->length);
}

void machine_reset(reset_kind kind) {
    if (kind != HARD_RESET) {
        host_reset(kind);
        return;
    }
    machine_power_off();
    machine_power_on(machine.wiring, machine.monitors);
}

unsigned machine_in(unsigned port) {
    uint32_t value = 0xFF;
    host_in(port, 1, &value);
    return value;
}

void machine_out(unsigned port, unsigned value) {
    CHECK(value <= 0xFF && host_out(port, 1, value));
}

void machine_irq(unsigned line, int level) {
    CHECK(machine.powered && line == MACHINE_IRQ);
    CHECK(machine.wiring != WITHOUT_PORT && machine.wiring != STEP_ONE);
    machine.hardware.irq_raised = level;
}

void machine_show(void *context, unsigned monitor, const char *claimant) {
    const size_t length = strlen(machine.told);
    CHECK(machine.powered && machine.has_svga);
    CHECK(context == &machine && monitor < machine.monitors);
    machine.hardware.overridden[monitor] = claimant != NULL;
    snprintf(machine.told + length, sizeof machine.told - length, "%u:%s ", monitor,
             claimant ? claimant : "card");
}
