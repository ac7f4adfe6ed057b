/* Several processes make random calls, good and bad, while one is killed and a card comes and goes.
 * Meanwhile this one restores the driver's snapshots, which checks every invariant of the rules. */
#include <sys/mman.h>

#include "client.h"

enum { CALLERS = 6, ROUNDS = 40, CALLS_A_ROUND = 1500 };

static struct { uint32_t latest_device, calls, fullscreens; } * shared;

/* Mostly the usual value, and otherwise anything. */
static uint32_t mostly(uint32_t usual) {
    return rand() % 16 ? usual : (uint32_t)mrand48();
}

static void call_at_random(int file, uint32_t *own) {
    static uint32_t pixels[64 * 64];
    const unsigned long command = mostly(VIDARB_BOCHS_CREATE + rand() % 6);
    request it = {.device = mostly(rand() % 8 ? own[rand() % 4] : shared->latest_device),
                  .adapter = mostly(rand() % 2),
                  .window = mostly(rand() % 8 ? 1 : rand() % 3),
                  .mode = mostly(rand() % 2),
                  .width = mostly(64),
                  .height = mostly(64),
                  .pixels = rand() % 16 ? (uintptr_t)pixels : (uint64_t)mrand48()};
    int slot = 0;
    const uint32_t sought = command == VIDARB_BOCHS_CREATE ? 0 : it.device;
    while (slot < VIDARB_BOCHS_DEVICES && own[slot] != sought)
        slot++;
    const int done = ioctl(file, command, rand() % 64 ? &it : (void *)-mrand48()) == 0;
    __atomic_add_fetch(&shared->calls, 1, __ATOMIC_RELAXED);
    if (!done || command < VIDARB_BOCHS_CREATE || command >= VIDARB_BOCHS_ACTIVATE)
        return;

    /* It got as far as the arbiter, so the device was its own, or it had room for a new one. */
    CHECK(slot < VIDARB_BOCHS_DEVICES && (sought || command == VIDARB_BOCHS_CREATE));
    CHECK(it.status != VIDARB_ERR_STALE && it.status != VIDARB_ERR_BUSY);
    if (command == VIDARB_BOCHS_CREATE && it.status == VIDARB_OK)
        shared->latest_device = own[slot] = it.device;
    if (command == VIDARB_BOCHS_DESTROY)
        own[slot] = 0;
    if (command <= VIDARB_BOCHS_RESET && it.status == VIDARB_OK && it.mode == VIDARB_FULLSCREEN)
        shared->fullscreens++;
}

static pid_t start_caller(int seed) {
    const pid_t child = fork();
    for (srand(seed), srand48(seed); !child;) {
        uint32_t own[VIDARB_BOCHS_DEVICES] = {0};
        const int file = open_screens();
        for (int calls = rand() % 200; calls > 0; calls--) {
            call_at_random(file, own);
            CHECK(poll(&(struct pollfd){file, POLLIN, 0}, 1, 0) >= 0);
        }
        close(file);
    }
    return child;
}

static void kill_caller(pid_t child) {
    int status;
    CHECK(kill(child, SIGKILL) == 0 && waitpid(child, &status, 0) == child);
    CHECK(WIFSIGNALED(status) && WTERMSIG(status) == SIGKILL);
}

/* Returns how many objects are live: see the format in docs/snapshots.md. */
static int check_snapshot(void) {
    static vidarb_arbiter copy;
    unsigned char bytes[VIDARB_SNAPSHOT_SIZE];
    const int file = open("/sys/kernel/debug/vidarb", O_RDONLY);
    const ssize_t length = read(file, bytes, sizeof bytes);
    CHECK(length > 0 && close(file) == 0 && vidarb_init(&copy, 0) == VIDARB_OK);
    CHECK(vidarb_restore(&copy, bytes, length) == VIDARB_OK);
    int live = 0;
    for (int object = 0; object < bytes[8]; object++)
        live += bytes[56 + 8 * object + 4];
    return live;
}

int main(void) {
    pid_t callers[CALLERS];
    int snapshots = 0;
    CHECK(sysconf(_SC_NPROCESSORS_ONLN) == 2);
    shared = mmap(NULL, sizeof *shared, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    for (int i = 0; i < CALLERS; i++)
        callers[i] = start_caller(i);
    for (uint32_t round = 1; round <= ROUNDS; round++) {
        for (; shared->calls < round * CALLS_A_ROUND; snapshots++, usleep(1000))
            CHECK(check_snapshot() <= CALLERS && waitpid(-1, NULL, WNOHANG) == 0);
        kill_caller(callers[round % CALLERS]);
        callers[round % CALLERS] = start_caller(CALLERS + round);
        second_card(round % 2 ? "unbind" : "bind");
        dprintf(STDOUT_FILENO, "round %u\n", round);
    }
    for (int i = 0; i < CALLERS; i++)
        kill_caller(callers[i]);
    CHECK(check_snapshot() == 0 && shared->fullscreens > 100);
    printf("ok: %u random calls went full-screen %u times, and %d snapshots were sound\n",
           shared->calls, shared->fullscreens, snapshots);
    puts("look: the random callers are gone");
    fflush(stdout);
    return getchar() != '\n';
}
