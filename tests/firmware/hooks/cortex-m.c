/* The lock hooks for one Cortex-M core. */
#include <vidarb.h>

uint32_t vidarb_hook_lock(void) {
    uint32_t masked;
    __asm__ volatile("mrs %0, primask\n cpsid i" : "=r"(masked)::"memory");
    return masked;
}

void vidarb_hook_unlock(uint32_t masked) {
    __asm__ volatile("msr primask, %0" ::"r"(masked) : "memory");
}
