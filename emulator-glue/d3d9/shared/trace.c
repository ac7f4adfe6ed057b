/* The file in VIDARB_TRACE. */
#include <stdio.h>
#include <string.h>

#include "shared.h"

static HANDLE file = INVALID_HANDLE_VALUE;

/* The newline takes the place of the NUL. */
static void write_line(session *locked, char *line) {
    DWORD written;
    LARGE_INTEGER size;
    const size_t length = strlen(line);
    line[length] = '\n';
    if (file == INVALID_HANDLE_VALUE)
        return;
    SetFilePointerEx(file, (LARGE_INTEGER){0}, NULL, FILE_END);
    if (WriteFile(file, line, (DWORD)length + 1, &written, NULL) && GetFileSizeEx(file, &size))
        locked->tables.trace_size = size.QuadPart;
}

void trace_drain(session *locked) {
    char line[VIDARB_TRACE_LINE_SIZE];
    while (vidarb_trace_line(&locked->arbiter, line, sizeof line) == VIDARB_OK)
        write_line(locked, line);
}

void session_note(session *locked, const char *format, ...) {
    char line[1024] = "# ";
    va_list arguments;
    trace_drain(locked);
    va_start(arguments, format);
    vsnprintf(line + 2, sizeof line - 2, format, arguments);
    va_end(arguments);
    write_line(locked, line);
}

/* A trace replays only if it has every process's calls from the start. So the first process
 * chooses the file, and the rest append to it. */
void trace_open(session *locked, BOOL first) {
    WCHAR wanted[MAX_PATH] = L"", path[MAX_PATH] = L"";
    WCHAR *const chosen = locked->tables.trace_path;
    const DWORD length = GetEnvironmentVariableW(L"VIDARB_TRACE", wanted, MAX_PATH);
    if (length >= MAX_PATH ||
        (length && GetFullPathNameW(wanted, MAX_PATH, path, NULL) >= MAX_PATH))
        say("VIDARB_TRACE is ignored: the path is too long");
    else if (first)
        memcpy(chosen, path, sizeof path);
    else if (length && lstrcmpiW(path, chosen) != 0)
        say("VIDARB_TRACE is ignored: the program that started the arbiter chooses the trace");
    if (!chosen[0])
        return;
    file = CreateFileW(chosen, GENERIC_WRITE, FILE_SHARE_READ | FILE_SHARE_WRITE, NULL,
                       first ? CREATE_ALWAYS : OPEN_ALWAYS, FILE_ATTRIBUTE_NORMAL, NULL);
    if (file == INVALID_HANDLE_VALUE)
        say("there will be no trace: the file in VIDARB_TRACE cannot be written");
}

void trace_take_back(const session *locked) {
    const LARGE_INTEGER kept = {.QuadPart = locked->tables.trace_size};
    LARGE_INTEGER size;
    if (GetFileSizeEx(file, &size) && size.QuadPart > kept.QuadPart &&
        SetFilePointerEx(file, kept, NULL, FILE_BEGIN))
        SetEndOfFile(file);
}
