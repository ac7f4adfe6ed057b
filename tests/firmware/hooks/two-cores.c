/* The lock hooks for both cores of an RP2040 or RP2350. */
#include <hardware/sync.h>
#include <vidarb.h>

#define SCREENS_LOCK spin_lock_instance(PICO_SPINLOCK_ID_CLAIM_FREE_LAST)
static uint32_t depth[2];

uint32_t vidarb_hook_lock(void) {
    const uint32_t masked = save_and_disable_interrupts();
    if (depth[get_core_num()]++ == 0)
        spin_lock_unsafe_blocking(SCREENS_LOCK);
    return masked;
}

void vidarb_hook_unlock(uint32_t masked) {
    if (--depth[get_core_num()] == 0)
        spin_unlock_unsafe(SCREENS_LOCK);
    restore_interrupts(masked);
}
