/* The session in named shared memory, and its lock.
 *
 * A process works on a private copy, writes that to whichever shared copy is not current, and then
 * makes it current with one store. So dying at any point, lock in hand, leaves a whole state. */
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>

#include "shared.h"

enum { PATIENCE_MS = 10000 };

typedef struct shared_copy {
    uint64_t state[VIDARB_STATE_WORDS];
    session_tables tables;
} shared_copy;

static struct {
    /* Counts the changes. Its low bit picks the current copy, and zero means there is none yet. */
    _Atomic uint32_t generation;
    uint32_t unused;
    shared_copy copies[2];
    device_activity activity[VIDARB_MAX_DEVICES];
} * mapping;

static session working_copy;
static HANDLE mutex;
/* Another process has kept the lock for too long, and one thread here is still waiting for it. */
static _Atomic BOOL is_stalled;

typedef struct errand {
    struct errand *next;
    void (*run)(session *, void *);
    uint64_t data[];
} errand;

/* What this process has yet to tell the arbiter, newest first. */
static errand *_Atomic errands;

static BOOL CALLBACK open_mapping(INIT_ONCE *once, void *unused, void **context) {
    (void)once, (void)unused, (void)context;
    const HANDLE memory = CreateFileMappingW(INVALID_HANDLE_VALUE, NULL, PAGE_READWRITE, 0,
                                             sizeof *mapping, SESSION_NAME);
    mutex = CreateMutexW(NULL, FALSE, SESSION_NAME L"-lock");
    if (memory && mutex && vidarb_init(&working_copy.arbiter, 0) == VIDARB_OK)
        mapping = MapViewOfFile(memory, FILE_MAP_WRITE, 0, 0, sizeof *mapping);
    if (!mapping)
        say("the arbiter is unavailable, so calls pass through: its memory cannot be opened");
    return TRUE;
}

static void release_the_dead(session *locked) {
    check_on_peers();
    for (int index = 0; index < VIDARB_MAX_OBJECTS; index++) {
        object_entry *const entry = &locked->tables.objects[index];
        if (entry->object && process_has_ended(entry->process)) {
            vidarb_destroy_object(&locked->arbiter, entry->object);
            session_note(locked, "%s has ended", entry->program);
            *entry = (object_entry){0};
        }
    }
    const process_key drill = locked->tables.faults.drill;
    if (drill.id && process_has_ended(drill)) {
        stage_faults(locked, (staged_faults){0});
        session_note(locked, "the drill has ended before it could finish");
    }
}

static void run_errands(session *locked, errand *list) {
    errand *oldest = NULL, *each;
    while ((each = list))
        list = each->next, each->next = oldest, oldest = each;
    while ((each = oldest)) {
        oldest = each->next;
        each->run(locked, each->data);
        free(each);
    }
}

/* `waited` is the result of a wait that has got the lock. */
static session *enter(DWORD waited) {
    static BOOL joined;
    session *const locked = &working_copy;
    const uint32_t generation = mapping->generation;
    if (generation != 0) {
        const shared_copy *const current = &mapping->copies[generation & 1];
        /* This discards the trace line of our own vidarb_init, the first time. */
        trace_drain(locked);
        memcpy(locked->arbiter.state, current->state, sizeof current->state);
        locked->tables = current->tables;
    }
    if (!joined)
        trace_open(locked, generation == 0);
    joined = TRUE;
    if (waited == WAIT_ABANDONED)
        trace_take_back(locked);
    release_the_dead(locked);
    run_errands(locked, atomic_exchange(&errands, NULL));
    return locked;
}

static DWORD WINAPI wait_out_stall(void *unused) {
    const DWORD waited = WaitForSingleObject(mutex, INFINITE);
    (void)unused;
    is_stalled = FALSE;
    session_unlock(&(session *){enter(waited)});
    return 0;
}

session *session_lock(void) {
    static INIT_ONCE once = INIT_ONCE_STATIC_INIT;
    InitOnceExecuteOnce(&once, open_mapping, NULL, NULL);
    if (!mapping || is_stalled)
        return NULL;
    const DWORD waited = WaitForSingleObject(mutex, PATIENCE_MS);
    if (waited == WAIT_OBJECT_0 || waited == WAIT_ABANDONED)
        return enter(waited);
    if (!atomic_exchange(&is_stalled, TRUE)) {
        say("the arbiter is unavailable, so calls pass through for now: another process has held "
            "its lock for ten seconds");
        if (!CloseHandle(CreateThread(NULL, 0, wait_out_stall, NULL, 0, NULL)))
            is_stalled = FALSE;
    }
    return NULL;
}

void with_session_eventually(void (*run)(session *, void *), const void *data, size_t size) {
    errand *const added = malloc(sizeof *added + size);
    if (!added)
        return;
    *added = (errand){errands, run};
    memcpy(added->data, data, size);
    while (!atomic_compare_exchange_weak(&errands, &added->next, added))
        continue;
    session_unlock(&(session *){session_lock()});
}

void session_unlock(session **lock) {
    session *const locked = *lock;
    if (!locked)
        return;
    const uint32_t generation = mapping->generation;
    const shared_copy *const current = &mapping->copies[generation & 1];
    trace_drain(locked);
    if (memcmp(current->state, locked->arbiter.state, sizeof current->state) != 0 ||
        memcmp(&current->tables, &locked->tables, sizeof current->tables) != 0) {
        /* This skips zero and GENERATION_WHILE_STALLED, and keeps the low bit alternating. */
        const uint32_t next = generation == UINT32_MAX - 1 ? 1 : generation + 1;
        memcpy(mapping->copies[next & 1].state, locked->arbiter.state, sizeof current->state);
        mapping->copies[next & 1].tables = locked->tables;
        mapping->generation = next;
    }
    release_and_say(mutex);
}

uint32_t session_generation(void) {
    return is_stalled ? GENERATION_WHILE_STALLED : mapping->generation;
}

device_activity *session_activity(size_t index) {
    return &mapping->activity[index];
}

BOOL is_drill_running(void) {
    return mapping->copies[mapping->generation & 1].tables.faults.drill.id != 0;
}

BOOL session_exists(void) {
    const HANDLE memory = OpenFileMappingW(FILE_MAP_READ, FALSE, SESSION_NAME);
    if (!memory)
        return FALSE;
    const volatile uint32_t *const generation = MapViewOfFile(memory, FILE_MAP_READ, 0, 0, 4);
    if (generation && *generation)
        return TRUE; /* Both stay open, so that the session cannot end before the first lock. */
    UnmapViewOfFile((const void *)generation);
    CloseHandle(memory);
    return FALSE;
}
