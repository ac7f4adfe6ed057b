/* Times calls against the baselines. Only ratios within one run mean anything. */
#define _POSIX_C_SOURCE 200809L
#include <time.h>

#include "crowd.h"

enum { CALLS = 200000, ROUNDS = 100, LAST = VIDARB_MAX_DEVICES - 1 };

static double now(void) {
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return (double)time.tv_sec + 1e-9 * (double)time.tv_nsec;
}

/* Defines a function that times CALLS runs of a statement. Each has its own aligned loop. */
#define TIMER(name, statement)                                                                     \
    __attribute__((noinline, aligned(64))) static double name(void) {                              \
        const vidarb_device device = devices[LAST];                                                \
        const double start = now();                                                                \
        (void)device;                                                                              \
        for (int i = 0; i < CALLS; i++)                                                            \
            statement;                                                                             \
        return now() - start;                                                                      \
    }

static uint32_t word;
static vidarb_window window;

TIMER(floor_of_a_call, plain_floor(&arbiter, device))
TIMER(test, vidarb_test(&arbiter, device))
TIMER(present, vidarb_present(&arbiter, device))
TIMER(frame, vidarb_frame(&arbiter, device))
TIMER(video_memory, vidarb_video_memory(&arbiter, device))
TIMER(causes, vidarb_causes(&arbiter, device, &word))
TIMER(owner, vidarb_owner(&arbiter, &word, &window))
TIMER(holder, vidarb_holder(&arbiter, LAST % VIDARB_MAX_ADAPTERS, &word))
TIMER(cycle, (vidarb_reset(&arbiter, device, VIDARB_WINDOWED),
              vidarb_reset(&arbiter, device, VIDARB_FULLSCREEN)))
TIMER(plain_cycle,
      (plain_reset(&plain, LAST, VIDARB_WINDOWED), plain_reset(&plain, LAST, VIDARB_FULLSCREEN)))

/* The best of several rounds of each, taken in turn so that both meet the same noise. */
static double ratio(double (*slower)(void), double (*faster)(void)) {
    double best_slower = 1e9, best_faster = 1e9;
    for (int round = 0; round < ROUNDS; round++) {
        const double a = slower(), b = faster();
        best_slower = a < best_slower ? a : best_slower;
        best_faster = b < best_faster ? b : best_faster;
    }
    return best_slower / best_faster;
}

#define AGAINST_THE_FLOOR(name)                                                                    \
    printf("%-13s %.2f times the floor\n", #name, ratio(name, floor_of_a_call))

int main(void) {
    crowd(VIDARB_MAX_DEVICES, RISING, VIDARB_API_D3D9, 0);
    EXPECT(vidarb_reset(&arbiter, devices[LAST], VIDARB_FULLSCREEN), VIDARB_OK);
    AGAINST_THE_FLOOR(test);
    AGAINST_THE_FLOOR(present);
    AGAINST_THE_FLOOR(frame);
    AGAINST_THE_FLOOR(video_memory);
    AGAINST_THE_FLOOR(causes);
    AGAINST_THE_FLOOR(owner);
    AGAINST_THE_FLOOR(holder);
    printf("Entering and leaving exclusive mode: %.1f times faster than scanning\n",
           ratio(plain_cycle, cycle));
    return 0;
}
