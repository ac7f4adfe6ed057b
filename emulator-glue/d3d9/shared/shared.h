/* The lowest floor: the one arbiter that every process of a session shares, and its trace.
 * It knows nothing of Direct3D, and calls no floor above it. */
#ifndef SHARED_H
#define SHARED_H

#include <windows.h>

#include <vidarb.h>

#define PRINTF_LIKE(format_at) __attribute__((format(gnu_printf, format_at, format_at + 1)))

/* Everything from here to `session` is laid out alike for 32 and 64 bits. A change to any of it
 * needs a new number in this name. */
#define SESSION_NAME L"Local\\vidarb-d3d9-2"

typedef struct process_key {
    uint64_t born; /* When it started, because process ids are reused. */
    uint32_t id;   /* Zero for no process. */
    uint32_t unused;
} process_key;

typedef struct object_entry {
    process_key process;
    vidarb_object object; /* Zero if the entry is vacant. */
    uint32_t mode_sets;   /* How many its process has under way. */
} object_entry;

typedef struct device_entry {
    vidarb_device device; /* The entry is vacant unless the arbiter has this device. */
} device_entry;

typedef struct display_entry {
    WCHAR name[CCHDEVICENAME];
    uint32_t attached;
    uint32_t mode[4]; /* Width, height, depth and rate; all zero if they have never been read. */
} display_entry;

typedef struct session_tables {
    object_entry objects[VIDARB_MAX_OBJECTS];
    device_entry devices[VIDARB_MAX_DEVICES];
    display_entry displays[VIDARB_MAX_ADAPTERS]; /* By the arbiter's ordinal. */
    /* The arbiter's foreground window is sure to be deactivated once this thread leaves the real
     * foreground. Zero if there is no such thread. */
    uint32_t front_thread;
    uint32_t groups_declared;
    WCHAR trace_path[MAX_PATH];
} session_tables;

typedef struct session {
    vidarb_arbiter arbiter;
    session_tables tables;
} session;

/* session.c */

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
BOOL is_live_device(const session *locked, vidarb_device device);
/* Writes a comment to the trace, after the calls so far. */
void session_note(session *locked, const char *format, ...) PRINTF_LIKE(2);

/* trace.c, for session.c */

void trace_open(session *locked, BOOL first);
void trace_drain(session *locked);

/* peers.c */

process_key own_process(void);
BOOL is_same_process(process_key one, process_key other);
BOOL is_own_process(process_key process);
/* Under the lock. If it is alive, `on_death` will run on another thread when it ends. */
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

/* say.c */

/* Tells the user, on standard error and in the debugger. */
void say(const char *format, ...) PRINTF_LIKE(1);

#endif
