/* Places in the program's code, for another process to look up. */
#include <stdio.h>

#include "process.h"

code_place locate_call(const void *caller) {
    /* The return address may be on the next line of the source. */
    const char *const call = (const char *)caller - 1;
    code_place place = {.caller = (uintptr_t)caller};
    HMODULE module;
    snprintf(place.words, sizeof place.words, "%.219s", name_call(caller).text);
    if (GetModuleHandleExA(GET_MODULE_HANDLE_EX_FLAG_FROM_ADDRESS, call, &module)) {
        place.offset = (uint32_t)((uintptr_t)call - (uintptr_t)module);
        GetModuleFileNameW(module, place.module, ARRAYSIZE(place.module) - 1);
        FreeLibrary(module);
    }
    return place;
}

void publish_blamed_places(const device_record *record, const blockers *found) {
    code_place *place = record->activity->blamed, *const end = place + PLACES;
    for (uint32_t row = 0; row < found->row_count; row++) {
        const reference_list *const references = &found->rows[row].references;
        for (uint32_t index = 0; index < references->count && place < end; index++, place++)
            /* A game may try again each frame, while the drill is reading these. */
            if (place->caller != (uintptr_t)references->places[index].caller)
                *place = locate_call(references->places[index].caller);
    }
}
