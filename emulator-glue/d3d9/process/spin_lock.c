/* Waiting for a lock that another thread has. */
#include "spin_lock.h"

enum { SPINS = 1000, YIELDS = 10 };

static BOOL has_ended(DWORD thread_id) {
    /* The lock does not nest, so this thread has been given the id of one that has ended. */
    if (thread_id == GetCurrentThreadId())
        return TRUE;
    const HANDLE thread = OpenThread(SYNCHRONIZE, FALSE, thread_id);
    if (!thread)
        return GetLastError() != ERROR_ACCESS_DENIED;
    const BOOL ended = WaitForSingleObject(thread, 0) == WAIT_OBJECT_0;
    CloseHandle(thread);
    return ended;
}

BOOL spin_wait(spin_lock *lock) {
    for (unsigned tries = 0;; tries++) {
        DWORD holder = *lock;
        if ((!holder || (tries > SPINS + YIELDS && has_ended(holder))) &&
            atomic_compare_exchange_strong(lock, &holder, GetCurrentThreadId()))
            return !holder;
        /* Only sleeping lets a holder of lower priority run. */
        if (tries < SPINS)
            YieldProcessor();
        else
            Sleep(tries > SPINS + YIELDS);
    }
}
