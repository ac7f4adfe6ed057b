/* Plays every short sequence of things that a guest and a user do to a machine with a Voodoo.
 * After each step exactly one card must be drawing, and it must be the one that the guest chose.
 * It prints each kind of reset after which that fails, with the shortest sequence that shows it.
 * Usage: reboots [incomplete], where the word asks for the wirings that have less than all steps.
 */
#include <string.h>

#include <vidarb.h>
#include <vidarb_driver.h>

#include "../c/check.h"
#include "machine.h"

enum { LONGEST = 4 };

/* The steps that follow these are the resets. */
enum { SWITCH_ON, SWITCH_OFF, SWITCH_SECOND_ON, WRITE_BACK, GO_FULLSCREEN, LOSE_FOCUS, RESET };
static const char *const step_names[] = {
    "Voodoo on",   "Voodoo off", "second Voodoo on", "write fbiInit0 back",
    "full-screen", "Alt-Tab",    "the reset",
};
static const char *const reset_names[RESET_KINDS] = {
    "hard reset",
    "0xCF9",
    "keyboard controller",
    "Ctrl+Alt+Del",
    "leaving protected mode",
    "call C000:0003",
    "int 19h",
    "sleep",
};
static const char *const wiring_names[] = {
    [STEP_ONE] = "step one",
    "step two",
    "step three",
    "careless",
};

/* What the guest has done since it booted. */
typedef struct {
    int switched_on[2];
    unsigned long device;
} guest_state;

static const vidarb_driver driver = {MACHINE_BASE, machine_in, machine_out};

static int wants_voodoo(const guest_state *guest) {
    return guest->switched_on[0] || guest->switched_on[1];
}

static void switch_voodoo(guest_state *guest, unsigned card, int on) {
    guest->switched_on[card] = on;
    host_write_voodoo(card, on);
}

/* These functions return what is wrong, or null. */

static const char *go_fullscreen(guest_state *guest) {
    const unsigned mode = VIDARB_OPTION_FULLSCREEN;
    unsigned long object = 0, result;
    int was_reset;
    if (machine.wiring == STEP_ONE)
        return vidarb_driver_probe(&driver) ? "there is a port" : NULL;
    if (guest->device) {
        result = vidarb_driver_frame(&driver, guest->device, mode, &was_reset);
    } else {
        CHECK(vidarb_driver_create_object(&driver, VIDARB_OPTION_D3D9, 0, &object) == 0);
        result = vidarb_driver_create_device(&driver, object, 0, 1, mode, &guest->device);
        if (!guest->device)
            CHECK(vidarb_driver_command(&driver, VIDARB_CMD_DESTROY_OBJECT, object, 0) == 0);
        vidarb_driver_enable_irq(&driver, 1);
    }
    const unsigned long due = wants_voodoo(guest) ? VIDARB_RESULT_DEVICELOST : VIDARB_RESULT_OK;
    return result == due ? NULL : "the guest's device gets the wrong answer";
}

static int answers(const guest_state *guest, unsigned long result, unsigned cause) {
    return !guest->device ||
           (vidarb_driver_command(&driver, VIDARB_CMD_TEST, guest->device, 0) == result &&
            (vidarb_driver_read(&driver, VIDARB_REG_VALUE) & cause) == cause);
}

static const char *sleep_and_wake(const guest_state *guest) {
    if (!host_sleep(1))
        return NULL;
    if (!answers(guest, VIDARB_RESULT_DEVICELOST, VIDARB_CAUSE_SUSPENDED))
        return "the guest's device is not lost while the machine sleeps";
    host_sleep(0);
    const int right = wants_voodoo(guest)
                          ? answers(guest, VIDARB_RESULT_DEVICELOST, VIDARB_CAUSE_OTHER_OBJECT)
                          : answers(guest, VIDARB_RESULT_DEVICENOTRESET, 0);
    return right ? NULL : "the guest's device gets the wrong answer on waking";
}

static const char *reset(guest_state *guest, reset_kind kind) {
    save_state before, after;
    if (kind == SLEEP)
        return sleep_and_wake(guest);
    machine_save(&before);
    machine_reset(kind);
    machine_save(&after);
    if (kind >= LEAVE_PROTECTED_MODE) {
        const int same =
            before.length == after.length && memcmp(before.bytes, after.bytes, before.length) == 0;
        return same ? NULL : "vidarb's state has changed";
    }
    memset(guest, 0, sizeof *guest);
    return machine.hardware.irq_raised ? "the interrupt is still raised" : NULL;
}

static const char *take_step(guest_state *guest, int step, reset_kind kind) {
    switch (step) {
    case SWITCH_ON:
    case SWITCH_OFF:
        switch_voodoo(guest, 0, step == SWITCH_ON);
        return NULL;
    case SWITCH_SECOND_ON:
        switch_voodoo(guest, host_voodoos - 1, 1);
        return NULL;
    case WRITE_BACK:
        host_write_voodoo(0, host_voodoo_draws(0));
        return NULL;
    case GO_FULLSCREEN:
        return go_fullscreen(guest);
    case LOSE_FOCUS:
        host_focus(0);
        host_focus(1);
        return NULL;
    default:
        return reset(guest, kind);
    }
}

static const char *look_at_the_screen(const guest_state *guest) {
    const int vga = !machine.hardware.overridden[0];
    const int voodoo = host_voodoo_draws(0) || host_voodoo_draws(host_voodoos - 1);
    if (vga == voodoo)
        return vga ? "both cards draw" : "neither card draws";
    if (voodoo != wants_voodoo(guest))
        return voodoo ? "the Voodoo's picture is stuck" : "the Voodoo does not show";
    return voodoo == (host_showing(0) != NULL) ? NULL : "the claim disagrees with the card";
}

/* The digits of `sequence`, in base RESET + 1, are its steps. */
static int fails(wiring_kind wiring, reset_kind kind, unsigned sequence, int length) {
    guest_state guest = {{0, 0}, 0};
    const char *fault = NULL;
    char steps[256] = "";
    machine_power_on(wiring, 1);
    for (; length > 0 && !fault; length--, sequence /= RESET + 1) {
        const int step = (int)(sequence % (RESET + 1));
        strcat(strcat(steps, step_names[step]), ", ");
        fault = take_step(&guest, step, kind);
        if (!fault)
            fault = look_at_the_screen(&guest);
    }
    machine_power_off();
    if (fault)
        printf("%s, %s: %sand %s\n", wiring_names[wiring], reset_names[kind], steps, fault);
    return fault != NULL;
}

static int any_fails(wiring_kind wiring, reset_kind kind) {
    unsigned sequences = 1;
    for (int length = 1; length <= LONGEST; length++) {
        sequences *= RESET + 1;
        for (unsigned sequence = 0; sequence < sequences; sequence++)
            if (fails(wiring, kind, sequence, length))
                return 1;
    }
    return 0;
}

int main(int argc, char **argv) {
    CHECK(argc == 1 || strcmp(argv[1], "incomplete") == 0);
    int failed = 0;
    for (wiring_kind wiring = STEP_ONE; wiring <= CARELESS; wiring++)
        for (int kind = 0; kind < RESET_KINDS; kind++)
            if ((wiring == STEP_THREE) == (argc == 1))
                failed |= any_fails(wiring, (reset_kind)kind);
    return failed;
}
