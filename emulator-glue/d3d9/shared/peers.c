/* Which process is which, and noticing when one ends. */
#include <stdlib.h>

#include "shared.h"

/* Waiting on each peer means that nobody has to poll for its death. */
typedef struct peer {
    struct peer *next;
    process_key key;
    HANDLE process, wait;
} peer;

static peer *peers;

static uint64_t birth_of(HANDLE process) {
    FILETIME born = {0, 0}, unused;
    GetProcessTimes(process, &born, &unused, &unused, &unused);
    return (uint64_t)born.dwHighDateTime << 32 | born.dwLowDateTime;
}

process_key own_process(void) {
    static _Atomic uint64_t born;
    if (!born)
        born = birth_of(GetCurrentProcess());
    return (process_key){.born = born, .id = GetCurrentProcessId()};
}

BOOL is_same_process(process_key one, process_key other) {
    return one.id == other.id && one.born == other.born;
}

BOOL is_own_process(process_key process) {
    return is_same_process(process, own_process());
}

static void CALLBACK run_on_death(void *on_death, BOOLEAN timed_out) {
    (void)timed_out;
    ((void (*)(void))(uintptr_t)on_death)();
}

static BOOL is_signalled(HANDLE process) {
    return WaitForSingleObject(process, 0) == WAIT_OBJECT_0;
}

/* One system call asks about all of them, since every other process waits meanwhile. */
static BOOL are_all_surely_alive(void) {
    HANDLE processes[MAXIMUM_WAIT_OBJECTS];
    DWORD count = 0;
    for (const peer *known = peers; known; known = known->next) {
        if (count == ARRAYSIZE(processes))
            return FALSE;
        processes[count++] = known->process;
    }
    return count == 0 || WaitForMultipleObjects(count, processes, FALSE, 0) == WAIT_TIMEOUT;
}

void check_on_peers(void) {
    if (are_all_surely_alive())
        return;
    for (peer **link = &peers, *known; (known = *link);) {
        if (is_signalled(known->process)) {
            *link = known->next;
            UnregisterWait(known->wait);
            CloseHandle(known->process);
            free(known);
        } else {
            link = &known->next;
        }
    }
}

BOOL process_has_ended(process_key key, void (*on_death)(void)) {
    if (is_own_process(key))
        return FALSE;
    for (const peer *known = peers; known; known = known->next)
        if (is_same_process(known->key, key))
            return FALSE;

    const HANDLE process =
        OpenProcess(SYNCHRONIZE | PROCESS_QUERY_LIMITED_INFORMATION, FALSE, key.id);
    if (!process)
        return GetLastError() != ERROR_ACCESS_DENIED;
    const BOOL ended = is_signalled(process) || birth_of(process) != key.born;
    peer *const added = ended ? NULL : malloc(sizeof *added);
    if (added &&
        RegisterWaitForSingleObject(&added->wait, process, run_on_death,
                                    (void *)(uintptr_t)on_death, INFINITE, WT_EXECUTEONLYONCE)) {
        added->next = peers;
        added->key = key;
        added->process = process;
        peers = added;
    } else {
        free(added);
        CloseHandle(process);
    }
    return ended;
}
