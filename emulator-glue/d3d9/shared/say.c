/* Messages for the user. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "shared.h"

#define PREFIX "vidarb: "

static void say_lines(const char *lines) {
    char quiet[2] = "";
    DWORD written;
    if (GetEnvironmentVariableA("VIDARB_QUIET", quiet, sizeof quiet) && quiet[0] != '0')
        return;
    WriteFile(GetStdHandle(STD_ERROR_HANDLE), lines, (DWORD)strlen(lines), &written, NULL);
    OutputDebugStringA(lines);
}

void say(const char *format, ...) {
    char line[1024] = PREFIX;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(line + strlen(PREFIX), sizeof line - sizeof PREFIX, format, arguments);
    va_end(arguments);
    say_lines(strcat(line, "\n"));
}

/* FNV-1a. */
uint32_t hash_bytes(const void *bytes, size_t length) {
    uint32_t hash = 2166136261u;
    for (size_t index = 0; index < length; index++)
        hash = (hash ^ ((const unsigned char *)bytes)[index]) * 16777619u;
    return hash;
}

/* Lines wait here until the lock is free, because a full pipe or a debugger can block a write. */
static char *unsaid;

BOOL say_once(session *locked, const char *sentence, const char *detail) {
    static uint32_t said[1024];
    static size_t said_count;
    const uint32_t hash = hash_bytes(sentence, strlen(sentence));
    (void)locked;
    for (size_t index = 0; index < ARRAYSIZE(said); index++)
        if (said[index] == hash)
            return FALSE;
    said[said_count++ % ARRAYSIZE(said)] = hash;

    const size_t used = unsaid ? strlen(unsaid) : 0;
    const size_t added = strlen(PREFIX) + strlen(sentence) + strlen(detail) + sizeof "\n";
    char *const longer = realloc(unsaid, used + added);
    if (longer) {
        snprintf(longer + used, added, PREFIX "%s%s\n", sentence, detail);
        unsaid = longer;
    }
    return TRUE;
}

void release_and_say(HANDLE lock) {
    char *const lines = unsaid;
    unsaid = NULL;
    ReleaseMutex(lock);
    if (lines)
        say_lines(lines);
    free(lines);
}
