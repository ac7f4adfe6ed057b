/* What the program holds, from when it gets a thing until the thing's last Release (L4). */
#include <stdio.h>
#include <stdlib.h>

#include "layer.h"

typedef struct holding {
    struct holding *next;
    void *it;
    uint64_t serial; /* Tells it from a later thing at the same address. */
    vidarb_device device;
    uint32_t kind;
    char what[48];
} holding;

/* It has its own lock, because most Releases need not trouble the other processes. */
static holding *buckets[1021];
static SRWLOCK lock = SRWLOCK_INIT;

static holding **link_to(const void *it) {
    holding **link = &buckets[(uintptr_t)it % ARRAYSIZE(buckets)];
    while (*link && (*link)->it != it)
        link = &(*link)->next;
    return link;
}

static uint64_t serial_of(const void *it) {
    AcquireSRWLockShared(&lock);
    const holding *found = *link_to(it);
    const uint64_t serial = found ? found->serial : 0;
    ReleaseSRWLockShared(&lock);
    return serial;
}

/* Between enter and leave, as every change to the table is. */
static void stop_counting(const void *it, uint64_t serial) {
    holding **link = link_to(it), *found = *link;
    if (!found || found->serial != serial)
        return;
    AcquireSRWLockExclusive(&lock);
    *link = found->next;
    ReleaseSRWLockExclusive(&lock);
    /* The last thing to go may have taken its device with it. */
    if (vidarb_test(&arbiter, found->device) != VIDARB_ERR_STALE)
        vidarb_drop(&arbiter, found->device, found->kind);
    free(found);
}

static ULONG WINAPI release(IUnknown *it) {
    const uint64_t serial = serial_of(it);
    const ULONG left = REAL(it, Release)(it);
    if (left == 0 && serial && enter()) {
        stop_counting(it, serial);
        leave();
    }
    return left;
}

vidarb_status count(vidarb_device device, void *it, uint32_t kind, BOOL fresh, const char *what) {
    static uint64_t serials;
    if (!device || (!fresh && serial_of(it)) || !enter())
        return VIDARB_OK;
    HOOK((IUnknown *)it, Release, release);
    stop_counting(it, serial_of(it));
    holding *const added = malloc(sizeof *added);
    const vidarb_status status =
        added ? vidarb_hold(&arbiter, device, kind) : VIDARB_ERR_TOO_MANY_HELD;
    if (status == VIDARB_OK) {
        *added = (holding){.it = it, .serial = ++serials, .device = device, .kind = kind};
        lstrcpynA(added->what, what, sizeof added->what);
        AcquireSRWLockExclusive(&lock);
        *link_to(it) = added;
        ReleaseSRWLockExclusive(&lock);
    } else {
        free(added);
    }
    leave();
    if (status != VIDARB_ERR_TOO_MANY_HELD)
        return status;
    say("the arbiter cannot count any more, so this passes through", what);
    return VIDARB_OK;
}

void note_held(vidarb_device device) {
    enum { MOST_NAMED = 50 };
    unsigned found = 0;
    for (size_t bucket = 0; bucket < ARRAYSIZE(buckets); bucket++)
        for (const holding *one = buckets[bucket]; one; one = one->next)
            if (one->device == device && found++ < MOST_NAMED)
                note("still held: %s at %p", one->what, one->it);
    if (found > MOST_NAMED)
        note("still held: %u more", found - MOST_NAMED);
}
