/* The other processes that have objects, and releasing those objects when one dies. */
#include <stdlib.h>

#include "layer.h"

/* Waiting on each peer means that nobody has to poll for its death. */
typedef struct peer {
    struct peer *next;
    uint32_t id;
    HANDLE process, wait;
} peer;

static peer *peers;

static uint64_t birth_of(HANDLE process) {
    FILETIME born = {0, 0}, unused;
    GetProcessTimes(process, &born, &unused, &unused, &unused);
    return (uint64_t)born.dwHighDateTime << 32 | born.dwLowDateTime;
}

object_entry own_entry(vidarb_object object) {
    static uint64_t born;
    if (!born)
        born = birth_of(GetCurrentProcess());
    return (object_entry){.born = born, .process = GetCurrentProcessId(), .object = object};
}

BOOL is_own(const object_entry *entry) {
    const object_entry own = own_entry(0);
    return entry->object && entry->process == own.process && entry->born == own.born;
}

static void CALLBACK on_death(void *context, BOOLEAN timed_out) {
    peer *const dead = context;
    (void)timed_out;
    /* Entering is what releases its objects. */
    if (!enter())
        return;
    peer **link = &peers;
    while (*link != dead)
        link = &(*link)->next;
    *link = dead->next;
    leave();
    UnregisterWait(dead->wait);
    CloseHandle(dead->process);
    free(dead);
}

static BOOL has_ended(HANDLE process) {
    return WaitForSingleObject(process, 0) == WAIT_OBJECT_0;
}

static BOOL is_dead(const object_entry *entry) {
    /* An open handle keeps an id from being reused. */
    for (const peer *known = peers; known; known = known->next)
        if (known->id == entry->process)
            return has_ended(known->process);

    const HANDLE process =
        OpenProcess(SYNCHRONIZE | PROCESS_QUERY_LIMITED_INFORMATION, FALSE, entry->process);
    if (!process)
        return GetLastError() != ERROR_ACCESS_DENIED;
    const BOOL dead = has_ended(process) || birth_of(process) != entry->born;
    peer *const added = dead ? NULL : malloc(sizeof *added);
    if (added && RegisterWaitForSingleObject(&added->wait, process, on_death, added, INFINITE,
                                             WT_EXECUTEONLYONCE)) {
        added->next = peers;
        added->id = entry->process;
        added->process = process;
        peers = added;
    } else {
        free(added);
        CloseHandle(process);
    }
    return dead;
}

void release_the_dead(void) {
    for (object_entry *entry = tables.objects; entry < tables.objects + VIDARB_MAX_OBJECTS;
         entry++) {
        if (entry->object && !is_own(entry) && is_dead(entry)) {
            note("process %u has ended", (unsigned)entry->process);
            vidarb_destroy_object(&arbiter, entry->object);
            *entry = (object_entry){0};
        }
    }
}
