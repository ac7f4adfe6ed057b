/* A small PC in two halves. machine.c is the hardware, which behaves as the real emulators' was
 * seen to. dosbox/host.cpp or pcem/host.c wires it to the glue, as docs/emulators.md says. */
#ifndef MACHINE_H
#define MACHINE_H

#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

enum { MACHINE_BASE = 0x2A0, MACHINE_IRQ = 5, MACHINE_MONITORS = 2, MACHINE_STATE_SIZE = 4096 };

/* Which of the glue's functions the host uses. */
typedef enum {
    /* A port, and the save states of a host that saves its claimants. */
    SAVING_CLAIMANTS,
    WITH_PORT,
    WITHOUT_PORT,
    /* The rest have a Voodoo that makes its own claim, and are the page's steps. */
    STEP_ONE,
    STEP_TWO,
    STEP_THREE,
    /* All three, with the mistakes that the page warns of. */
    CARELESS
} wiring_kind;

typedef enum {
    HARD_RESET,
    CHIPSET_RESET,
    /* The processor alone is reset, and the BIOS boots. */
    KEYBOARD_RESET,
    /* Nothing is reset: the BIOS jumps to its own start, and boots. */
    CTRL_ALT_DEL,
    /* The rest are no reboots. Here the processor is reset, and the BIOS returns to the program. */
    LEAVE_PROTECTED_MODE,
    /* A program calls the video card's ROM, as the BIOS does when it boots. */
    RESTART_VIDEO,
    /* The BIOS loads the boot sector again, and touches no card. */
    INT_19H,
    SLEEP,
    RESET_KINDS
} reset_kind;

/* What the host saves and restores by itself. */
typedef struct {
    int overridden[MACHINE_MONITORS];
    int irq_raised;
} hardware_state;

typedef struct {
    hardware_state hardware;
    unsigned char bytes[MACHINE_STATE_SIZE];
    size_t length;
} save_state;

typedef struct {
    hardware_state hardware;
    wiring_kind wiring;
    unsigned monitors;
    /* Without these, a call from the glue would crash a real host, and fails the test. */
    int powered, has_svga;
    /* What the glue has said since this was last emptied, such as "0:voodoo 0:card ". */
    char told[256];
} machine_state;
extern machine_state machine;

void machine_power_on(wiring_kind how, unsigned monitors);
/* The cards and the interrupt controller go first, and the glue after them. */
void machine_power_off(void);
void machine_save(save_state *state);
/* The host's own flags are restored whether or not the glue accepts its part. */
int machine_load(const save_state *state);
void machine_reset(reset_kind kind);

/* For vidarb_driver.h to call. */
unsigned machine_in(unsigned port);
void machine_out(unsigned port, unsigned value);

/* In example_guest.c. */
int game_start(void);
int game_may_draw(int *was_reset);

/* For the glue to call. */
void machine_irq(unsigned line, int level);
void machine_show(void *context, unsigned monitor, const char *claimant);

extern const int host_saves_claimants, host_keeps_its_cards;
void host_start(void);
void host_stop(void);
/* Checks what only this host's glue has, on a machine with two monitors. */
void host_own_cases(void);
/* These return 0 if nothing handles the port. */
int host_in(unsigned port, unsigned width, uint32_t *value);
int host_out(unsigned port, unsigned width, uint32_t value);
void host_focus(int focused);
/* These return 0 for a refusal. */
int host_open_port(unsigned base, unsigned irq);
int host_claim(unsigned monitor, const char *name, int on);
int host_load(const unsigned char *state, size_t length);
const char *host_showing(unsigned monitor);
void host_reboot(void);
size_t host_save(unsigned char *state);

/* These are for the wirings that have a Voodoo. */
extern const unsigned host_voodoos;
/* The guest writes bit 0 of a card's fbiInit0. */
void host_write_voodoo(unsigned card, int on);
int host_voodoo_draws(unsigned card);
/* Any but a hard reset or sleep. */
void host_reset(reset_kind kind);
/* Returns 0 if the host's machines cannot sleep. */
int host_sleep(int asleep);

#ifdef __cplusplus
}
#endif

#endif
