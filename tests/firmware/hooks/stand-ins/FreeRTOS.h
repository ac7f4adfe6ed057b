/* Stands in for FreeRTOS on a Cortex-M4, which masks interrupts by priority. */
#include <stdint.h>

enum { MAX_SYSCALL_PRIORITY = 0x40 };

static inline uint32_t swap_basepri(uint32_t mask) {
    uint32_t old;
    __asm__ volatile("mrs %0, basepri\n msr basepri, %1\n isb" : "=&r"(old) : "r"(mask) : "memory");
    return old;
}
