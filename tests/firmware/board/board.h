/* The little that the C images need of a board under QEMU. Each core has a file that provides it.
 */
#ifndef BOARD_H
#define BOARD_H

#include <vidarb.h>

/* Calls `handler` from an interrupt, about every 250 microseconds. */
void board_start_timer(void (*handler)(void));
void board_print(const char *text);
void board_write(const uint8_t *bytes, size_t length);
_Noreturn void board_exit(int failed);

/* Between the core's file and runtime.c. */
uintptr_t board_semihost(uintptr_t operation, const void *argument);
_Noreturn void board_start(void);

#endif
