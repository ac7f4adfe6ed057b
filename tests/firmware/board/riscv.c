/* A RISC-V core in machine mode, on QEMU's virt board. */
#include "board.h"

/* The control registers are an extension, which -march=rv32imc does not name. */
#define CSR(instruction) ".option push\n.option arch, +zicsr\n" instruction "\n.option pop"

enum { INTERRUPTS_ENABLED = 8, FPU_ON = 0x2000, TIMER_ENABLED = 0x80, PERIOD = 2500 };

uintptr_t board_semihost(uintptr_t operation, const void *argument) {
    register uintptr_t a0 __asm__("a0") = operation;
    register const void *a1 __asm__("a1") = argument;
    __asm__ volatile(".balign 16\n.option push\n.option norvc\n"
                     "slli zero, zero, 31\nebreak\nsrai zero, zero, 7\n.option pop"
                     : "+r"(a0)
                     : "r"(a1)
                     : "memory");
    return a0;
}

static void (*volatile on_timer)(void);

static void rearm(void) {
    *(volatile uint64_t *)0x2004000 = *(volatile uint64_t *)0x200BFF8 + PERIOD;
}

__attribute__((interrupt, aligned(4))) static void trap(void) {
    int32_t cause;
    __asm__ volatile(CSR("csrr %0, mcause") : "=r"(cause));
    if (cause >= 0)
        board_exit(1);
    on_timer();
    rearm();
}

void board_start_timer(void (*handler)(void)) {
    on_timer = handler;
    rearm();
    __asm__ volatile(CSR("csrw mtvec, %0\ncsrs mie, %1\ncsrs mstatus, %2")::"r"(trap),
                     "r"(TIMER_ENABLED), "r"(INTERRUPTS_ENABLED | FPU_ON));
}

__attribute__((section(".start"), naked, used)) static void start(void) {
    __asm__("la sp, stack_top\nj board_start");
}
