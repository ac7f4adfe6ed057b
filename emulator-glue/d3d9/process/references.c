/* Where the program took the references that it still has to one thing.
 *
 * A Release says which pointer it went through, and not which reference it gives up. So the places
 * that gave a pointer are cleared once it has had as many Releases as references. Until then, any
 * of them may be the one that is outstanding. */
#include "process.h"

#define EACH_PLACE(place, list)                                                                    \
    for (reference_place *place = (list)->places; place < (list)->places + (list)->count; place++)

void note_reference(reference_list *list, const void *pointer, const void *caller, BOOL made) {
    reference_place *same_pointer = NULL;
    EACH_PLACE(place, list) {
        if (place->pointer != pointer)
            continue;
        same_pointer = place;
        if (place->caller == caller) {
            place->outstanding++;
            return;
        }
    }
    if (list->count < MOST_PLACES) {
        list->places[list->count++] = (reference_place){pointer, caller, 1, made, FALSE};
        return;
    }
    list->is_incomplete = TRUE;
    if (same_pointer) {
        same_pointer->outstanding++;
        same_pointer->is_doubtful = TRUE;
    }
}

void note_release(reference_list *list, const void *pointer) {
    reference_place *newest = NULL;
    uint32_t places = 0, outstanding = 0;
    EACH_PLACE(place, list) {
        if (place->pointer != pointer)
            continue;
        places++;
        outstanding += place->outstanding;
        if (place->outstanding)
            newest = place;
    }
    if (outstanding == 1) {
        reference_place *kept = list->places;
        EACH_PLACE(place, list)
            if (place->pointer != pointer)
                *kept++ = *place;
        list->count = (uint32_t)(kept - list->places);
        return;
    }
    if (newest)
        newest->outstanding--;
    /* A texture and its levels share one count, so a Release of one may be meant for another. */
    EACH_PLACE(place, list)
        if (places == 0 || (places > 1 && place->pointer == pointer))
            place->is_doubtful = TRUE;
}

BOOL has_reference_through(reference_list *list, const void *pointer) {
    EACH_PLACE(place, list)
        if (place->pointer == pointer)
            return TRUE;
    return FALSE;
}

BOOL are_same_places(const reference_list *list, const reference_list *other) {
    if (list->count != other->count)
        return FALSE;
    for (uint32_t index = 0; index < list->count; index++)
        if (list->places[index].caller != other->places[index].caller)
            return FALSE;
    return TRUE;
}
