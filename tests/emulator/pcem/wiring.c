/* Step one of docs/emulators.md. Each function stands for a place in PCem. */
#include "cards.h"

#include "vidarb_pcem.h"

void on_hard_reset(void) {
    vidarb_pcem_power_on(1); /* The machine has one monitor. */
}

void on_new_voodoo(voodoo_t *voodoo) {
    vidarb_pcem_add_relay(0, "voodoo", voodoo->svga, &voodoo->fbiInit0);
}

void on_write_of_fbiInit0(voodoo_t *voodoo, uint32_t value) {
    /* A Voodoo draws through the SVGA. Beside a CGA it has none, and would crash the emulator. */
    if (voodoo->svga) {
        voodoo->fbiInit0 = value;
        vidarb_pcem_follow_relays(); /* In place of svga_set_override. */
    }
}

void on_chipset_reset(void) {
    vidarb_pcem_reboot();
}
