/* The code that docs/emulators.md has a maintainer add to PCem. */
#include "cards.h"

#include "vidarb_pcem.h"

/* The glue calls this when a monitor changes hands. A null claimant means the VGA. */
static void show(void *context, unsigned monitor, const char *claimant) {
    (void)context, (void)monitor;
    if (svga_get_pri())
        svga_set_override(svga_get_pri(), claimant != NULL);
}

/* Call this on each hard reset, before any card is created. */
void screen_start(void) {
    vidarb_pcem_start(1, show, NULL);
    vidarb_pcem_open_port(0x2A0, 5); /* Leave this out unless you want the guest port. */
}

/* Call this when the guest has written fbiInit0, whose bit 0 switches a Voodoo's picture on. */
void voodoo_claim(voodoo_set_t *set) {
    int on = 0;
    for (int card = 0; card < set->nr_cards; card++)
        on |= set->voodoos[card]->fbiInit0 & 1;
    vidarb_pcem_claim(0, "voodoo", on);
}

/* Give this to vidarb_pcem_on_reboot, and the glue calls it whenever the guest reboots. */
void voodoo_switch_off(void *cards) {
    voodoo_set_t *set = cards;
    for (int card = 0; card < set->nr_cards; card++)
        set->voodoos[card]->fbiInit0 = 0;
}
