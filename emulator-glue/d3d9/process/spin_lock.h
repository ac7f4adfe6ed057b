/* A lock for a few instructions' work that games do hundreds of times a frame. Wine's slim lock
 * costs more than the getters that it would guard. */
#ifndef SPIN_LOCK_H
#define SPIN_LOCK_H

#include <stdatomic.h>
#include <windows.h>

typedef atomic_bool spin_lock;

static inline void spin_acquire(spin_lock *lock) {
    for (unsigned tries = 0; atomic_exchange_explicit(lock, 1, memory_order_acquire); tries++) {
        /* Only sleeping lets a holder of lower priority run. */
        if (tries < 1000)
            YieldProcessor();
        else
            Sleep(tries > 1010);
    }
}

static inline void spin_release(spin_lock *lock) {
    atomic_store_explicit(lock, 0, memory_order_release);
}

#endif
