/* A small PC in two halves. machine.c is the hardware, which behaves as the real emulators' was
 * seen to. dosbox/host.cpp or pcem/host.c wires it to an adapter, as docs/emulators.md says. */
#ifndef MACHINE_H
#define MACHINE_H

#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

enum { MACHINE_BASE = 0x2A0, MACHINE_IRQ = 5, MACHINE_MONITORS = 2, MACHINE_STATE_SIZE = 4096 };

/* Which of the adapter's functions the host uses. */
typedef enum { SHORT_FORMS, WITH_PORT, WITHOUT_PORT } wiring_kind;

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
    /* Without these, a call from the adapter would crash a real host, and fails the test. */
    int powered, has_svga;
    /* What the adapter has said since this was last emptied, such as "0:voodoo 0:card ". */
    char told[256];
} machine_state;
extern machine_state machine;

void machine_power_on(wiring_kind how, unsigned monitors);
/* The cards and the interrupt controller go first, and the adapter after them. */
void machine_power_off(void);
void machine_save(save_state *state);
/* The host's own flags are restored whether or not the adapter accepts its part. */
int machine_load(const save_state *state);

/* For the adapter to call. */
void machine_irq(unsigned line, int level);
void machine_show(void *context, unsigned monitor, const char *claimant);

extern const int host_saves_claimants, host_keeps_its_cards;
void host_start(void);
void host_stop(void);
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

#ifdef __cplusplus
}
#endif

#endif
