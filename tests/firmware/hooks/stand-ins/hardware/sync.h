/* Stands in for the Pico SDK, with a thread for each core. A spin lock there does not nest. */
#include <pthread.h>

extern _Thread_local unsigned core;
extern pthread_mutex_t spin_locks[];

#define PICO_SPINLOCK_ID_CLAIM_FREE_LAST 0
#define get_core_num() core
#define spin_lock_instance(number) &spin_locks[number]
#define spin_lock_unsafe_blocking pthread_mutex_lock
#define spin_unlock_unsafe pthread_mutex_unlock
#define save_and_disable_interrupts() 0
#define restore_interrupts(masked) (void)(masked)
