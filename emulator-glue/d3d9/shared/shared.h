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
#define SESSION_NAME L"Local\\vidarb-d3d9-3"

typedef struct process_key {
    uint64_t born; /* When it started, because process ids are reused. */
    uint32_t id;   /* Zero for no process. */
    uint32_t unused;
} process_key;

typedef struct object_entry {
    process_key process;
    vidarb_object object; /* Zero if the entry is vacant. */
    uint32_t mode_sets;   /* How many its process has under way. */
    char program[96];     /* Such as "game.exe (process 32)", in UTF-8. */
} object_entry;

typedef struct device_entry {
    vidarb_device device; /* The entry is vacant unless the arbiter has this device. */
    char trouble[380];    /* Why its last Reset failed, or empty. */
} device_entry;

typedef struct display_entry {
    WCHAR name[CCHDEVICENAME];
    uint32_t attached;
    uint32_t mode[4]; /* Width, height, depth and rate; all zero if they have never been read. */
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
    /* The arbiter's foreground window is sure to be deactivated once this thread leaves the real
     * foreground. Zero if there is no such thread. */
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
 * If there is no arbiter the statement is skipped: pass the call through. It does not nest, so
 * call nothing that sends window messages, as the real Direct3D does. Leaving it in any way, by
 * `continue` or `return` too, gives the lock back. */
#define WITH_SESSION(name)                                                                         \
    for (session * name##_lock __attribute__((cleanup(session_unlock))) = session_lock(),          \
                               *name = name##_lock;                                                \
         name; name = NULL)
session *session_lock(void);
void session_unlock(session **locked);

/* After the first lock: a number, never zero, that differs after any change. No system call. */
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
BOOL is_own_process(process_key process);
/* These two run under the lock. A process that was alive counts as alive until the next
 * check_on_peers after its end, and `on_death` runs on another thread when it ends. */
void check_on_peers(void);
BOOL process_has_ended(process_key process, void (*on_death)(void));

/* displays.c */

/* The attached displays, as one process saw them at one moment. */
typedef struct display_survey {
    display_entry displays[VIDARB_MAX_ADAPTERS];
    int count;
} display_survey;

/* The arbiter's ordinal, which a display keeps for good. Past the capacity if there is no room. */
uint32_t display_ordinal(session *locked, const WCHAR *name);
/* Passes on hotplug, and if they came `from_outside`, mode changes. */
void apply_survey(session *locked, const display_survey *survey, BOOL from_outside);
/* Has the arbiter plug and unplug what the tables say, staged faults included. */
void apply_presence(session *locked);
/* Begins and ends staged faults. */
void stage_faults(session *locked, staged_faults faults);

/* words.c. The text that they give is UTF-8, with no control characters. */

typedef struct phrase {
    char text[380];
} phrase;

BOOL is_live_device(const session *locked, vidarb_device device);
/* The last part of a module's path; of the program's, for null. */
phrase module_name(HMODULE module);
/* Null if the arbiter has no such object. */
const object_entry *entry_of_object(const session *locked, vidarb_object object);
const char *program_of_object(const session *locked, vidarb_object object);
/* Some VIDARB_CAUSE_ flags of a device on these adapters, as "why; what would cure it". */
phrase explain_causes(const session *locked, uint32_t causes, uint32_t adapters);

/* say.c */

/* Tells the user, on standard error and in the debugger, unless VIDARB_QUIET is set. */
void say(const char *format, ...) PRINTF_LIKE(1);
/* Says `sentence` and `detail` once the lock is free, unless this process has said the sentence
 * before. Returns whether it is new. */
BOOL say_once(session *locked, const char *sentence, const char *detail);
/* For session.c: takes what is waiting to be said. Then say it, without the lock, and free it. */
char *take_unsaid(session *locked);
void say_lines(const char *lines);
uint32_t hash_bytes(const void *bytes, size_t length);

#endif
