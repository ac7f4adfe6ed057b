/* Between the small PC in machine.c and the host that it imitates, in dosbox/ or pcem/. */
#ifndef MACHINE_H
#define MACHINE_H

#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

enum { MACHINE_BASE = 0x2A0, MACHINE_IRQ = 5, MACHINE_STATE_SIZE = 4096 };

void machine_irq(unsigned line, int level);
void machine_override_vga(int overridden);

void host_start(void);
void host_stop(void);
/* These return 0 if nothing handles the port. */
int host_in(unsigned port, unsigned width, uint32_t *value);
int host_out(unsigned port, unsigned width, uint32_t value);
void host_focus(int focused);
void host_passthrough(int on);
void host_reboot(void);
size_t host_save(unsigned char *state);
int host_load(const unsigned char *state, size_t length);

#ifdef __cplusplus
}
#endif

#endif
