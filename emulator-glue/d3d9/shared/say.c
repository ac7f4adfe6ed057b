/* Messages for the user. */
#include <stdio.h>
#include <string.h>

#include "shared.h"

void say(const char *format, ...) {
    char line[1024] = "vidarb: ";
    const size_t prefix = strlen(line);
    va_list arguments;
    DWORD written;
    va_start(arguments, format);
    vsnprintf(line + prefix, sizeof line - prefix - 1, format, arguments);
    va_end(arguments);
    strcat(line, "\n");
    WriteFile(GetStdHandle(STD_ERROR_HANDLE), line, (DWORD)strlen(line), &written, NULL);
    OutputDebugStringA(line);
}
