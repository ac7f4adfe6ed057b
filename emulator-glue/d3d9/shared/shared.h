/* The lowest floor: the one arbiter that every process of a session shares, and its trace.
 * It knows nothing of Direct3D, and calls no floor above it. */
#ifndef SHARED_H
#define SHARED_H

#include <windows.h>

#include <vidarb.h>

#include "activity.h"

#define PRINTF_LIKE(format_at) __attribute__((format(gnu_printf, format_at, format_at + 1)))

/* Everything from here to `session` is laid out alike for 32 and 64 bits. A change to any of it
 * needs a new number in this name. */
#define SESSION_NAME L"Local\\vidarb-d3d9-4"

typedef struct process_key {
    uint64_t born; /* When it started, because process ids are reused. */
    uint32_t id;   /* Zero for no process. */
    uint32_t unused;
} process_key;

typedef struct object_entry {
    process_key process;
    vidarb_object object; /* Zero if the entry is vacant. */
    char program[100];    /* Such as "game.exe (process 32)", in UTF-8. */
} object_entry;

typedef struct device_entry {
    vidarb_device device; /* The entry is vacant unless the arbiter has this device. */
    uint32_t mode;        /* Stands for its monitors' mode at its last create or Reset. */
    char trouble[380];    /* Why its last Reset failed, or empty. */
} device_entry;

typedef struct display_entry {
    WCHAR name[CCHDEVICENAME];
    uint32_t size; /* Width and height, 16 bits each. Zero if it is unplugged or switched off. */
} display_entry;

/* Losses that vidarb-screens is causing. Only the arbiter hears of them. */
typedef struct staged_faults {
    process_key drill;  /* If there is one, they all end when it does. */
    uint32_t locked;    /* Whether there is a lock screen. */
    uint32_t unplugged; /* A bit for each display. */
} staged_faults;

typedef struct session_tables {
    object_entry objects[VIDARB_MAX_OBJECTS];
    device_entry devices[VIDARB_MAX_DEVICES];
    display_entry displays[VIDARB_MAX_ADAPTERS]; /* By the arbiter's ordinal. */
    staged_faults faults;
    /* The arbiter's foreground window is deactivated once this thread leaves the real foreground.
     * Zero if that window's thread has not been seen in front. */
    uint32_t front_thread;
    uint32_t groups_declared;
    WCHAR trace_path[MAX_PATH];
    int64_t trace_size; /* The file's bytes that belong to this state. */
} session_tables;

typedef struct session {
    vidarb_arbiter arbiter;
    session_tables tables;
} session;

/* session.c */

/* Whether some process has started a session. Taking the lock would start one. */
BOOL session_exists(void);

/* Runs the next statement with the system-wide lock, and with `name` pointing to the session.
 * That is the only way to one, so a function that takes a session runs under the lock.
 *
 * If the lock cannot be had the statement is skipped: pass the call through. It does not nest, so
 * call nothing that sends window messages, as the real Direct3D does. Never hold a spin lock here.
 * Leaving the statement in any way, by `continue` or `return` too, gives the lock back. */
#define WITH_SESSION(name)                                                                         \
    for (session * name##_lock __attribute__((cleanup(session_unlock))) = session_lock(),          \
                               *name = name##_lock;                                                \
         name; name = NULL)
session *session_lock(void);
void session_unlock(session **locked);

/* For what the arbiter must hear of even if the lock cannot be had now. Calls `run` under the lock
 * with a copy of the data, at once or else as soon as the lock is free. */
void with_session_eventually(void (*run)(session *, void *), const void *data, size_t size);

/* After the first lock: a number, never zero, that differs after any change. No system call. */
#define GENERATION_WHILE_STALLED UINT32_MAX
uint32_t session_generation(void);
/* After the first lock: what the device in an entry of the devices' table is seen doing. */
device_activity *session_activity(size_t index);
/* After the first lock. It needs no lock, and makes no system call. */
BOOL is_drill_running(void);

/* trace.c */

/* Writes a comment to the trace, after the calls so far. */
void session_note(session *locked, const char *format, ...) PRINTF_LIKE(2);
/* For session.c. */
void trace_open(session *locked, BOOL first);
void trace_drain(session *locked);
/* Removes the calls of a process that died with the lock, which the arbiter never kept. */
void trace_take_back(const session *locked);

/* peers.c */

process_key own_process(void);
BOOL is_same_process(process_key one, process_key other);
/* These two run under the lock. A process that was alive counts as alive until the next
 * check_on_peers after its end, and another thread takes the lock when it ends. */
void check_on_peers(void);
BOOL process_has_ended(process_key process);

/* displays.c */

/* The arbiter's ordinal, which a display keeps for good. Past the capacity if there is no room. */
uint32_t display_ordinal(session *locked, const WCHAR *name);
/* Has the arbiter plug and unplug what the tables say, staged faults included. */
void apply_presence(session *locked);
/* Begins and ends staged faults. */
void stage_faults(session *locked, staged_faults faults);

/* words.c. Any text is UTF-8, with no control characters. */

typedef struct short_text {
    char text[380];
} short_text;

vidarb_system_info system_info(const session *locked);
/* All zero if the arbiter has no such device. */
vidarb_device_info device_info(const session *locked, vidarb_device device);
BOOL is_live_device(const session *locked, vidarb_device device);
/* The last part of a module's path; of the program's, for null. */
short_text module_name(HMODULE module);
/* Null if the arbiter has no such object. */
const object_entry *entry_of_object(const session *locked, vidarb_object object);
const char *program_of_object(const session *locked, vidarb_object object);
/* Some VIDARB_CAUSE_ flags of a device on these adapters, as "why; what would cure it". */
short_text explain_causes(const session *locked, uint32_t causes, uint32_t adapters);

/* say.c */

/* Tells the user, on standard error and in the debugger, unless VIDARB_QUIET is set. */
void say(const char *format, ...) PRINTF_LIKE(1);
/* Says `sentence` and `detail` once the lock is free, unless this process has said the sentence
 * before. Returns whether it is new. */
BOOL say_once(session *locked, const char *sentence, const char *detail);
/* For session.c: frees the lock, and then says what was waiting for that. */
void release_and_say(HANDLE lock);
uint32_t hash_bytes(const void *bytes, size_t length);

#endif
