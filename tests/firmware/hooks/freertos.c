/* The lock hooks for FreeRTOS on one Cortex-M core. */
#include <FreeRTOS.h>
#include <task.h>
#include <vidarb.h>

uint32_t vidarb_hook_lock(void) {
    return taskENTER_CRITICAL_FROM_ISR();
}

void vidarb_hook_unlock(uint32_t mask) {
    taskEXIT_CRITICAL_FROM_ISR(mask);
}
