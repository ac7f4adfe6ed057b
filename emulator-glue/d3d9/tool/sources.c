/* Function, file and line for a place in a program, from its debugging information. */
#include <string.h>

#include "tool.h"

#include <dbghelp.h>

/* It reads the module's file, so the program may have ended. Gives "" if dbghelp has no line. */
static short_text source_of(const code_place *place) {
    const HANDLE self = GetCurrentProcess();
    union {
        SYMBOL_INFO info;
        char room[sizeof(SYMBOL_INFO) + 120];
    } function = {.info = {.SizeOfStruct = sizeof(SYMBOL_INFO), .MaxNameLen = 120}};
    IMAGEHLP_LINE64 line = {.SizeOfStruct = sizeof line};
    DWORD into_line;
    DWORD64 into_function;
    short_text words = {""};
    SymSetOptions(SYMOPT_LOAD_LINES | SYMOPT_UNDNAME | SYMOPT_FAIL_CRITICAL_ERRORS);
    if (!place->module[0] || !SymInitialize(self, NULL, FALSE))
        return words;
    const DWORD64 base = SymLoadModuleExW(self, NULL, place->module, NULL, 0x10000000, 0, NULL, 0);
    if (base && SymFromAddr(self, base + place->offset, &into_function, &function.info) &&
        SymGetLineFromAddr64(self, base + place->offset, &into_line, &line))
        snprintf(words.text, sizeof words.text, "in %.119s, %.240s:%lu", function.info.Name,
                 line.FileName, line.LineNumber);
    SymCleanup(self);
    return words;
}

void name_sources(long_text *words, const code_place places[PLACES]) {
    for (const code_place *place = places; place < places + PLACES; place++) {
        /* The layer's words for a place end with a command in brackets. */
        const char *const command = strstr(place->words, "(addr2line");
        if (!command || !strstr(words->text, command))
            continue;
        const short_text source = source_of(place);
        for (char *found; source.text[0] && (found = strstr(words->text, command));) {
            long_text rest;
            strcpy(rest.text, found + strlen(command));
            snprintf(found, sizeof words->text - (size_t)(found - words->text), "(%s)%s",
                     source.text, rest.text);
        }
    }
}
