/* The lock hooks for one RISC-V core in machine mode. */
#include <vidarb.h>

/* The control registers are an extension, which -march=rv32imc does not name. */
#define CSR(instruction) ".option push\n.option arch, +zicsr\n" instruction "\n.option pop"

uint32_t vidarb_hook_lock(void) {
    uint32_t status;
    __asm__ volatile(CSR("csrrci %0, mstatus, 8") : "=r"(status)::"memory");
    return status & 8;
}

void vidarb_hook_unlock(uint32_t enabled) {
    __asm__ volatile(CSR("csrs mstatus, %0")::"r"(enabled) : "memory");
}
