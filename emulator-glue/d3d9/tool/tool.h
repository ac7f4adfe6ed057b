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

/* Waits this long for a first device, and then for each recovery. */
outcome run_drill(DWORD patience_ms);

#endif
