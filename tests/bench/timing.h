/* A clock and a median, for the layer's benchmarks. */
#ifndef TIMING_H
#define TIMING_H

#include <stdlib.h>
#include <windows.h>

static inline double nanoseconds_now(void) {
    LARGE_INTEGER frequency, now;
    QueryPerformanceFrequency(&frequency);
    QueryPerformanceCounter(&now);
    return 1e9 * (double)now.QuadPart / (double)frequency.QuadPart;
}

static inline int compare_times(const void *one, const void *other) {
    return (*(const double *)one > *(const double *)other) -
           (*(const double *)one < *(const double *)other);
}

/* Leaves the times sorted. */
static inline double median_of(double *times, int count) {
    qsort(times, count, sizeof *times, compare_times);
    return times[count / 2];
}

#endif
