/* Which process is which, and noticing when one ends. */
#include "shared.h"

/* The other processes that were alive when last asked. A wait on each saves polling for its end. */
static struct peer {
    process_key key;
    HANDLE wait;
} peers[MAXIMUM_WAIT_OBJECTS];
static HANDLE processes[MAXIMUM_WAIT_OBJECTS];
static DWORD count;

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

/* Taking the lock is what releases the objects of a process that has ended. */
static void CALLBACK on_death(void *unused, BOOLEAN timed_out) {
    (void)unused, (void)timed_out;
    session_unlock(&(session *){session_lock()});
}

static void forget_peer(DWORD index) {
    UnregisterWait(peers[index].wait);
    CloseHandle(processes[index]);
    peers[index] = peers[--count];
    processes[index] = processes[count];
}

/* Other processes are waiting for the lock, so this asks about all peers in one system call. */
void check_on_peers(void) {
    for (DWORD ended;
         count && (ended = WaitForMultipleObjects(count, processes, FALSE, 0)) < count;)
        forget_peer(ended);
}

BOOL process_has_ended(process_key key) {
    if (is_same_process(key, own_process()))
        return FALSE;
    for (DWORD index = 0; index < count; index++)
        if (is_same_process(peers[index].key, key))
            return FALSE;

    const HANDLE process =
        OpenProcess(SYNCHRONIZE | PROCESS_QUERY_LIMITED_INFORMATION, FALSE, key.id);
    if (!process)
        return GetLastError() != ERROR_ACCESS_DENIED;
    const BOOL ended =
        WaitForSingleObject(process, 0) == WAIT_OBJECT_0 || birth_of(process) != key.born;
    /* If the one that makes room still has an object, the next lock asks about it again. */
    if (count == ARRAYSIZE(peers))
        forget_peer(GetTickCount() % count);
    peers[count].key = key;
    if (!ended && RegisterWaitForSingleObject(&peers[count].wait, process, on_death, NULL, INFINITE,
                                              WT_EXECUTEONLYONCE))
        processes[count++] = process;
    else
        CloseHandle(process);
    return ended;
}
