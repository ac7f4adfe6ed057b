/* vidarb-screens.exe, which looks at the running session and causes losses in it. */
#ifndef TOOL_H
#define TOOL_H

#include "shared.h"

/* The exit statuses. */
typedef enum outcome { DONE, NOT_RECOVERED, UNUSABLE } outcome;

/* status.c */

/* Says why on standard error, and gives UNUSABLE. */
outcome refuse(const char *why);
void print_status(const session *locked);
/* Such as "needs a reset: still held: ...". `index` is a live entry of the devices' table. */
phrase describe_state(const session *locked, size_t index);

/* drill.c */

typedef struct drill_options {
    DWORD wait_ms;         /* For a device, then for it to work, and then for each recovery. */
    const WCHAR *pictures; /* A folder to save them in, or null. */
    WCHAR *game;           /* A command line to start, or null to drill what is running. */
} drill_options;

outcome run_drill(drill_options options);

#endif
