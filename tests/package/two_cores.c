/* Two threads stand for two cores. Each holds the lock across two calls, and is not disturbed. */
#include <hardware/sync.h>
#include <sched.h>
#include <stdlib.h>
#include <vidarb.h>

_Thread_local unsigned core;
pthread_mutex_t spin_locks[] = {PTHREAD_MUTEX_INITIALIZER};
static vidarb_arbiter screens;

static void *run(void *second) {
    core = second != NULL;
    for (int round = 0; round < 1000; round++) {
        vidarb_system_info info = {.size = sizeof info};
        const uint32_t state = vidarb_hook_lock();
        if (vidarb_activate(&screens, core + 1) || sched_yield() ||
            vidarb_get_system_info(&screens, &info) || info.foreground != core + 1)
            exit(1);
        vidarb_hook_unlock(state);
    }
    return NULL;
}

int main(void) {
    pthread_t second;
    if (vidarb_init(&screens, 1) || pthread_create(&second, NULL, run, &screens))
        return 1;
    run(NULL);
    return pthread_join(second, NULL);
}
