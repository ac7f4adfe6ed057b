/* The layer's only kind of lock within a process.
 *
 * It guards a few instructions' work that games do hundreds of times a frame, where Wine's slim
 * lock would cost more than the calls that it guards. And it outlives a holder: ExitProcess ends
 * every other thread wherever it is, and then runs clean-up code that still calls Direct3D. */
#ifndef SPIN_LOCK_H
#define SPIN_LOCK_H

#include <stdatomic.h>
#include <windows.h>

/* The id of the thread that has it, or zero. It does not nest. */
typedef _Atomic DWORD spin_lock;

BOOL spin_wait(spin_lock *lock);

/* GetCurrentThreadId without the call. At either width the id is the thread block's tenth word. */
static inline DWORD own_thread_id(void) {
#ifdef _WIN64
    return __readgsdword(9 * sizeof(void *));
#else
    return __readfsdword(9 * sizeof(void *));
#endif
}

/* Gives FALSE if the last holder died with the lock, and so may have left its work half done. */
static inline BOOL spin_acquire(spin_lock *lock) {
    return atomic_compare_exchange_strong(lock, &(DWORD){0}, own_thread_id()) || spin_wait(lock);
}

static inline void spin_release(spin_lock *lock) {
    atomic_store_explicit(lock, 0, memory_order_release);
}

#endif
