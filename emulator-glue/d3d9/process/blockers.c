/* Naming the things that block a Reset, and the places where the program got them. */
#include <stdio.h>
#include <string.h>

#include "process.h"

static PRINTF_LIKE(2) void append(struct blocker *row, const char *format, ...) {
    const size_t used = strlen(row->text);
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(row->text + used, sizeof row->text - used, format, arguments);
    va_end(arguments);
}

static void name_row(struct blocker *row) {
    const uint32_t *const size = row->what.size;
    const reference_list *const references = &row->references;
    BOOL is_doubtful = references->is_incomplete;
    append(row, "%s", row->what.noun);
    if (size[1])
        append(row, " %ux%u", (unsigned)size[0], (unsigned)size[1]);
    else if (size[0])
        append(row, " of %u bytes", (unsigned)size[0]);
    if (size[2])
        append(row, "x%u", (unsigned)size[2]);
    for (uint32_t index = 0; index < references->count; index++)
        is_doubtful |= references->count > 1 && references->places[index].is_doubtful;
    append(row,
           is_doubtful ? ", by a reference of which the layer cannot tell whether it was " : ", ");
    for (uint32_t index = 0; index < references->count; index++)
        append(row, "%s%s at %s",
               index == 0    ? ""
               : is_doubtful ? " or "
                             : " and ",
               references->places[index].made ? "made" : "fetched",
               locate_call(references->places[index].caller).words);
    if (references->is_incomplete || references->count == 0)
        append(row, "%staken at a place that the layer has not recorded",
               references->count ? " or " : "");
}

void name_blockers(const device_record *record, creation_count kept_before, blockers *found) {
    code_place *place = record->activity->blamed, *const end = place + PLACES;
    find_blockers(record, kept_before, found);
    for (struct blocker *row = found->rows; row < found->rows + found->row_count; row++) {
        name_row(row);
        for (uint32_t index = 0; index < row->references.count && place < end; index++, place++)
            /* The drill may be reading this, so it is not rewritten if the game tries again. */
            if (place->caller != (uintptr_t)row->references.places[index].caller)
                *place = locate_call(row->references.places[index].caller);
    }
}
