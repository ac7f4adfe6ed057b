/* Any Cortex-M. */
#include "board.h"

uintptr_t board_semihost(uintptr_t operation, const void *argument) {
    register uintptr_t r0 __asm__("r0") = operation;
    register const void *r1 __asm__("r1") = argument;
    __asm__ volatile("bkpt 0xAB" : "+r"(r0) : "r"(r1) : "memory");
    return r0;
}

static void (*volatile on_timer)(void);

void board_start_timer(void (*handler)(void)) {
    volatile uint32_t *const systick = (uint32_t *)0xE000E010;
    on_timer = handler;
    *(volatile uint32_t *)0xE000ED20 = 0xFF000000; /* SHPR3: the timer has the lowest priority. */
    systick[1] = 4999;                             /* Reload. */
    systick[0] = 7;                                /* Count the processor's clock, and interrupt. */
}

static void tick(void) {
    on_timer();
}

static void fault(void) {
    board_print("the processor faulted\n");
    board_exit(1);
}

static void reset(void) {
#ifdef __ARM_FP
    *(volatile uint32_t *)0xE000ED88 |= 0xF00000; /* CPACR: turn the FPU on. */
#endif
#ifdef TRAP_UNALIGNED
    *(volatile uint32_t *)0xE000ED14 |= 8; /* CCR.UNALIGN_TRP */
#endif
    __asm__ volatile("dsb\n isb" ::: "memory");
    board_start();
}

extern char stack_top[];

__attribute__((section(".start"), used)) static const struct {
    void *stack;
    void (*handlers[15])(void);
} vectors = {stack_top, {reset, fault, fault, [14] = tick}};
