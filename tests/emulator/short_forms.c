/* The short forms of vidarb_pc.h, used directly by a host that is neither DOSBox nor PCem. */
#include <vidarb_driver.h>
#include <vidarb_pc.h>

#include "../c/check.h"

static vidarb_pc pc;
/* What the host has been told since `told` last looked, such as "vga:off irq:1 ". */
static char heard[64];

static void override_vga(int overridden) {
    strcat(heard, overridden ? "vga:off " : "vga:on ");
}

static void set_irq(int level) {
    strcat(heard, level ? "irq:1 " : "irq:0 ");
}

static int told(const char *expected) {
    const int same = strcmp(heard, expected) == 0;
    if (!same)
        fprintf(stderr, "the host was told '%s'\n", heard);
    heard[0] = 0;
    return same;
}

static unsigned in(unsigned port) {
    return vidarb_pc_read(&pc, port, 1);
}

static void out(unsigned port, unsigned value) {
    vidarb_pc_write(&pc, port, 1, value);
}

static const vidarb_driver driver = {0, in, out};

/* Starts the PC, and returns the device of a guest that is full-screen. */
static unsigned long start_with_game(void) {
    unsigned long object = 0, device = 0;
    CHECK(vidarb_pc_init(&pc, override_vga, set_irq) == VIDARB_OK && vidarb_driver_probe(&driver));
    vidarb_driver_enable_irq(&driver, 1);
    CHECK(vidarb_driver_create_object(&driver, VIDARB_OPTION_D3D9, 0, &object) == 0);
    CHECK(vidarb_driver_create_device(&driver, object, 0, 1, VIDARB_OPTION_FULLSCREEN, &device) ==
          0);
    CHECK(told(""));
    return device;
}

static unsigned long test(unsigned long device) {
    return vidarb_driver_command(&driver, VIDARB_CMD_TEST, device, 0);
}

static void the_passthrough_takes_the_screen_and_gives_it_back(void) {
    const unsigned long game = start_with_game();
    vidarb_pc_passthrough(&pc, 1);
    vidarb_pc_passthrough(&pc, 2);
    CHECK(told("vga:off irq:1 ") && test(game) == VIDARB_RESULT_DEVICELOST);
    CHECK(strcmp(vidarb_pc_showing(&pc, 0), VIDARB_PC_PASSTHROUGH) == 0);
    vidarb_pc_passthrough(&pc, 0);
    CHECK(told("vga:on ") && test(game) == VIDARB_RESULT_DEVICENOTRESET);
}

static void the_addon_is_the_claimants_device_and_never_the_guests(void) {
    const unsigned long game = start_with_game();
    vidarb_object owner = 0;
    vidarb_window window = 0;
    CHECK(vidarb_pc_addon(&pc) == 0);
    CHECK(vidarb_owner(&pc.arbiter, &owner, &window) == VIDARB_OK);
    CHECK(window >= VIDARB_PC_GUEST_WINDOWS && window <= VIDARB_PC_GUEST_WINDOWS + 0xFF);

    vidarb_pc_passthrough(&pc, 1);
    const vidarb_device addon = vidarb_pc_addon(&pc);
    CHECK(addon != game && vidarb_frame(&pc.arbiter, addon) == VIDARB_DRAW);
    CHECK(vidarb_owner(&pc.arbiter, &owner, &window) == VIDARB_OK && window == VIDARB_PC_WINDOW);
    vidarb_pc_reboot(&pc);
    CHECK(told("vga:off irq:1 vga:on irq:0 ") && vidarb_pc_addon(&pc) == 0);
}

static void a_load_restores_the_claim_and_tells_the_host(void) {
    unsigned char state[VIDARB_PC_STATE_SIZE];
    const unsigned long game = start_with_game();
    vidarb_pc_passthrough(&pc, 1);
    const size_t length = vidarb_pc_save(&pc, state);
    CHECK(told("vga:off irq:1 ") && vidarb_pc_init(&pc, override_vga, set_irq) == VIDARB_OK);

    CHECK(vidarb_pc_load(&pc, state, length - 1) < 0 && told("") && !vidarb_pc_addon(&pc));
    CHECK(vidarb_pc_load(&pc, state, length) == VIDARB_OK && told("vga:off irq:1 "));
    CHECK(vidarb_pc_addon(&pc) && test(game) == VIDARB_RESULT_DEVICELOST);
}

static void either_callback_may_be_missing(void) {
    CHECK(vidarb_pc_init(NULL, override_vga, set_irq) == VIDARB_ERR_NULL);
    CHECK(vidarb_pc_init(&pc, NULL, NULL) == VIDARB_OK);
    vidarb_pc_passthrough(&pc, 1);
    CHECK(vidarb_pc_addon(&pc) && told(""));
}

int main(void) {
    the_passthrough_takes_the_screen_and_gives_it_back();
    the_addon_is_the_claimants_device_and_never_the_guests();
    a_load_restores_the_claim_and_tells_the_host();
    either_callback_may_be_missing();
    return 0;
}
