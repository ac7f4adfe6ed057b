/* The arbiter in named shared memory, and its trace.
 *
 * A process works on a private copy, writes that to whichever shared copy is not current, and then
 * makes it current with one store. So dying at any point, lock in hand, leaves a whole state. */
#include <stdio.h>
#include <string.h>

#include "layer.h"

/* A change to anything in `shared` needs a new number here. */
#define NAME L"Local\\vidarb-d3d9-1"
enum { PATIENCE_MS = 10000 };

typedef struct copy {
    uint64_t state[VIDARB_STATE_WORDS];
    system_tables tables;
} copy;

static struct {
    /* Counts the changes. Its low bit picks the current copy, and zero means there is none yet. */
    volatile uint32_t generation;
    uint32_t unused;
    copy copies[2];
} * shared;

vidarb_arbiter arbiter;
system_tables tables;
static HANDLE mutex, trace = INVALID_HANDLE_VALUE;
static volatile uint32_t generation_seen;
static volatile LONG unavailable;
static BOOL joined;

void say(const char *message, const char *detail) {
    char line[300];
    DWORD written;
    snprintf(line, sizeof line, "vidarb: %s: %.150s\n", message, detail);
    WriteFile(GetStdHandle(STD_ERROR_HANDLE), line, (DWORD)strlen(line), &written, NULL);
    OutputDebugStringA(line);
}

static BOOL give_up(const char *why) {
    if (!InterlockedExchange(&unavailable, 1))
        say("the arbiter is unavailable, so calls pass through", why);
    remember_answers(FALSE);
    return FALSE;
}

static void write_line(char *line) {
    DWORD written;
    const size_t length = strlen(line);
    line[length] = '\n';
    if (trace != INVALID_HANDLE_VALUE)
        WriteFile(trace, line, (DWORD)length + 1, &written, NULL);
}

static void drain_trace(void) {
    char line[VIDARB_TRACE_LINE_SIZE];
    while (vidarb_trace_line(&arbiter, line, sizeof line) == VIDARB_OK)
        write_line(line);
}

void note(const char *format, ...) {
    char line[VIDARB_TRACE_LINE_SIZE] = "# ";
    va_list arguments;
    drain_trace();
    va_start(arguments, format);
    vsnprintf(line + 2, sizeof line - 3, format, arguments);
    va_end(arguments);
    write_line(line);
}

/* A trace replays only if it has every process's calls from the start. So the first process
 * chooses the file, and the rest append to it. */
static void open_trace(BOOL first) {
    WCHAR wanted[MAX_PATH] = L"", path[MAX_PATH] = L"";
    const DWORD length = GetEnvironmentVariableW(L"VIDARB_TRACE", wanted, MAX_PATH);
    if (length >= MAX_PATH ||
        (length && GetFullPathNameW(wanted, MAX_PATH, path, NULL) >= MAX_PATH))
        say("VIDARB_TRACE is ignored", "the path is too long");
    else if (first)
        memcpy(tables.trace_path, path, sizeof path);
    else if (length && lstrcmpiW(path, tables.trace_path) != 0)
        say("VIDARB_TRACE is ignored", "the program that started the arbiter chooses the trace");
    if (!tables.trace_path[0])
        return;
    trace = CreateFileW(tables.trace_path, FILE_APPEND_DATA, FILE_SHARE_READ | FILE_SHARE_WRITE,
                        NULL, first ? CREATE_ALWAYS : OPEN_ALWAYS, FILE_ATTRIBUTE_NORMAL, NULL);
    if (trace == INVALID_HANDLE_VALUE)
        say("there will be no trace", "the file in VIDARB_TRACE cannot be written");
}

static BOOL CALLBACK open_shared(INIT_ONCE *once, void *unused, void **context) {
    (void)once, (void)unused, (void)context;
    const HANDLE mapping =
        CreateFileMappingW(INVALID_HANDLE_VALUE, NULL, PAGE_READWRITE, 0, sizeof *shared, NAME);
    mutex = CreateMutexW(NULL, FALSE, NAME L"-lock");
    if (mapping && mutex && vidarb_init(&arbiter, 0) == VIDARB_OK)
        shared = MapViewOfFile(mapping, FILE_MAP_WRITE, 0, 0, sizeof *shared);
    return TRUE;
}

BOOL enter(void) {
    static INIT_ONCE once = INIT_ONCE_STATIC_INIT;
    InitOnceExecuteOnce(&once, open_shared, NULL, NULL);
    if (unavailable || !shared)
        return give_up("its shared memory cannot be opened");
    const DWORD waited = WaitForSingleObject(mutex, PATIENCE_MS);
    if (waited != WAIT_OBJECT_0 && waited != WAIT_ABANDONED)
        return give_up("another process has held its lock for ten seconds");

    const uint32_t generation = shared->generation;
    if (generation != 0) {
        /* The first time, this discards the line that our own vidarb_init left. */
        drain_trace();
        memcpy(arbiter.state, shared->copies[generation & 1].state, sizeof arbiter.state);
        tables = shared->copies[generation & 1].tables;
    }
    if (!joined)
        open_trace(generation == 0);
    joined = TRUE;
    release_the_dead();
    return TRUE;
}

void leave(void) {
    const uint32_t generation = shared->generation;
    const copy *current = &shared->copies[generation & 1];
    drain_trace();
    if (memcmp(current->state, arbiter.state, sizeof arbiter.state) != 0 ||
        memcmp(&current->tables, &tables, sizeof tables) != 0) {
        /* After the last odd number comes 2, because zero is taken. */
        const uint32_t next = generation == UINT32_MAX ? 2 : generation + 1;
        memcpy(shared->copies[next & 1].state, arbiter.state, sizeof arbiter.state);
        shared->copies[next & 1].tables = tables;
        MemoryBarrier();
        shared->generation = next;
    }
    remember_answers(!unavailable);
    generation_seen = shared->generation;
    ReleaseMutex(mutex);
}

BOOL out_of_date(void) {
    return shared->generation != generation_seen && !unavailable;
}
