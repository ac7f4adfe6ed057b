/* What the glue must do for a host, with vidarb_driver.h as the guest. */
#include <string.h>

#include <vidarb_driver.h>

#include "../c/check.h"
#include "machine.h"

static const vidarb_driver driver = {MACHINE_BASE, machine_in, machine_out};

static unsigned long new_object(void) {
    unsigned long object = 0;
    CHECK(vidarb_driver_create_object(&driver, VIDARB_OPTION_D3D9, 0, &object) == 0);
    return object;
}

static unsigned long new_device(unsigned long object, unsigned monitor, unsigned window,
                                unsigned mode) {
    unsigned long device = 0;
    CHECK(vidarb_driver_create_device(&driver, object, monitor, window, mode, &device) == 0);
    return device;
}

static unsigned long game(void) {
    CHECK(vidarb_driver_probe(&driver));
    vidarb_driver_enable_irq(&driver, 1);
    return new_device(new_object(), 0, 1, VIDARB_OPTION_FULLSCREEN);
}

static unsigned long test(unsigned long device) {
    return vidarb_driver_command(&driver, VIDARB_CMD_TEST, device, 0);
}

static int recovers(unsigned long device) {
    int was_reset = 0;
    return vidarb_driver_frame(&driver, device, VIDARB_OPTION_FULLSCREEN, &was_reset) == 0 &&
           was_reset;
}

static int told(const char *expected) {
    const int same = strcmp(machine.told, expected) == 0;
    if (!same)
        fprintf(stderr, "the host was told '%s'\n", machine.told);
    machine.told[0] = 0;
    return same;
}

static void shutting_down_calls_nothing_back(void) {
    game();
    CHECK(host_claim(0, "voodoo", 1) && told("0:voodoo ") && machine.hardware.irq_raised);
    machine_power_off();
    /* Nor does what arrives afterwards. */
    host_claim(0, "voodoo", 0);
    host_focus(0);
    host_reboot();
    CHECK(!host_showing(0));
}

static void a_restart_leaves_no_card_off(void) {
    CHECK(host_claim(0, "voodoo", 1));
    if (!host_keeps_its_cards)
        machine.hardware.overridden[0] = machine.has_svga = 0;
    host_stop();
    host_start();
    CHECK(!machine.hardware.overridden[0] && !host_showing(0));
}

static void a_guest_needs_no_svga(void) {
    machine.has_svga = 0;
    const unsigned long device = game();
    host_focus(0);
    host_focus(1);
    CHECK(recovers(device));
    host_reboot();
    CHECK(test(device) == VIDARB_RESULT_INVALIDCALL);
}

static void the_example_guest_starts_after_a_reboot_that_nobody_noticed(void) {
    unsigned long refused = 0;
    int was_reset = 0;
    game();
    CHECK(vidarb_driver_create_device(&driver, new_object(), 0, 1, VIDARB_OPTION_FULLSCREEN,
                                      &refused) == VIDARB_RESULT_DEVICELOST);
    CHECK(game_start() && game_may_draw(&was_reset) && !was_reset);
    host_focus(0);
    CHECK(!game_may_draw(&was_reset));
    host_focus(1);
    CHECK(game_may_draw(&was_reset) && was_reset);
}

static void a_load_tells_the_host_again(void) {
    save_state state;
    const unsigned long device = game();
    machine_save(&state);
    /* As the first release left it for a guest that was full-screen. */
    state.hardware.overridden[0] = 1;
    host_focus(0);
    CHECK(machine.hardware.irq_raised && machine_load(&state) && told("0:card "));
    CHECK(machine.hardware.irq_raised && test(device) == VIDARB_RESULT_DEVICELOST);
    host_focus(1);
    CHECK(recovers(device));
}

static void a_claim_is_loaded_only_with_its_claimant(void) {
    save_state state;
    CHECK(host_claim(0, "voodoo", 1));
    machine_save(&state);
    CHECK(machine_load(&state) && told("0:voodoo 0:voodoo "));
    CHECK(host_claim(0, "voodoo", 0) && machine_load(&state));
    const int saved = host_saves_claimants || machine.wiring == SAVING_CLAIMANTS;
    CHECK(told(saved ? "0:card 0:voodoo " : "0:card 0:card "));
}

static void a_state_from_a_build_without_vidarb_freezes_nothing(void) {
    save_state state = {{{1, 0}, 0}, {0}, 0};
    const unsigned long device = game();
    CHECK(host_claim(0, "glide", 1) && told("0:glide ") && !machine_load(&state));
    if (host_saves_claimants) {
        CHECK(told("") && test(device) == VIDARB_RESULT_DEVICELOST);
        return;
    }
    CHECK(told("0:glide ") && test(device) == VIDARB_RESULT_INVALIDCALL);
    state.hardware.overridden[0] = 0;
    CHECK(!machine_load(&state) && told("0:card "));
}

static void the_port_is_off_unless_asked_for(void) {
    save_state state;
    CHECK(!vidarb_driver_probe(&driver) && host_claim(0, "voodoo", 1));
    machine_save(&state);
    CHECK(machine_load(&state) && told("0:voodoo 0:voodoo "));
    CHECK(!host_open_port(0xFFE1, MACHINE_IRQ) && !host_open_port(MACHINE_BASE, 16));
    CHECK(!vidarb_driver_probe(&driver));
}

static void bad_arguments_change_nothing(void) {
    unsigned long device = 0;
    CHECK(!host_claim(1, "voodoo", 1) && !host_claim(256, "voodoo", 1) && !host_claim(0, NULL, 1));
    CHECK(!host_claim(0, "", 1) && !host_claim(0, "sixteen letters!", 1) && !host_showing(99));
    CHECK(!host_open_port(0x300, MACHINE_IRQ) && told(""));
    CHECK(vidarb_driver_create_device(&driver, new_object(), 256, 1, 0, &device) ==
          VIDARB_RESULT_INVALIDCALL);
    CHECK(vidarb_driver_activate(&driver, 256) == VIDARB_RESULT_INVALIDCALL);
}

static void run(const char *name, void (*body)(void), wiring_kind how, unsigned monitors) {
    fprintf(stderr, "%s, wiring %d\n", name, how);
    machine_power_on(how, monitors);
    host_focus(1);
    body();
    machine_power_off();
}
#define RUN(body, how, monitors) run(#body, body, how, monitors)

int main(void) {
    for (wiring_kind how = SAVING_CLAIMANTS; how <= WITH_PORT; how++) {
        RUN(shutting_down_calls_nothing_back, how, 1);
        RUN(a_restart_leaves_no_card_off, how, 1);
        RUN(a_guest_needs_no_svga, how, 1);
        RUN(a_load_tells_the_host_again, how, 1);
        RUN(a_claim_is_loaded_only_with_its_claimant, how, 1);
    }
    RUN(a_state_from_a_build_without_vidarb_freezes_nothing, WITH_PORT, 1);
    RUN(host_own_cases, WITHOUT_PORT, 2);
    RUN(the_port_is_off_unless_asked_for, WITHOUT_PORT, 1);
    RUN(the_example_guest_starts_after_a_reboot_that_nobody_noticed, WITH_PORT, 1);
    RUN(bad_arguments_change_nothing, WITH_PORT, 1);
    return 0;
}
