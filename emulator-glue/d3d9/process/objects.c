/* This process's Direct3D objects, and the quirks that they get. */
#include <stdio.h>
#include <string.h>

#include "process.h"

static uint32_t quirks_wanted(void) {
    char list[256] = "";
    uint32_t quirks = 0;
    if (GetEnvironmentVariableA("VIDARB_QUIRKS", list, sizeof list) >= sizeof list) {
        say("VIDARB_QUIRKS is ignored: it is too long");
        return 0;
    }
    for (char *rest, *word = strtok_s(list, ", ", &rest); word;
         word = strtok_s(NULL, ", ", &rest)) {
        if (lstrcmpiA(word, "reset-siblings") == 0)
            quirks |= VIDARB_QUIRK_RESET_SIBLINGS;
        else if (lstrcmpiA(word, "survive-focus-loss") == 0)
            quirks |= VIDARB_QUIRK_SURVIVE_FOCUS_LOSS;
        else if (lstrcmpiA(word, "lenient-reset") == 0)
            quirks |= VIDARB_QUIRK_LENIENT_RESET;
        else
            say("VIDARB_QUIRKS takes reset-siblings, survive-focus-loss and lenient-reset, and "
                "ignores: %s",
                word);
    }
    return quirks;
}

/* A trace replays only if its groups come first, so the session's first object declares them. */
static void declare_groups(session *locked, const uint32_t heads[VIDARB_MAX_ADAPTERS]) {
    if (locked->tables.groups_declared)
        return;
    locked->tables.groups_declared = TRUE;
    for (uint32_t master = 0; master < VIDARB_MAX_ADAPTERS; master++)
        if (heads[master])
            vidarb_group_heads(&locked->arbiter, master, heads[master]);
}

vidarb_object enrol_object(uint32_t api, const uint32_t heads[VIDARB_MAX_ADAPTERS]) {
    const uint32_t quirks = quirks_wanted();
    const short_text name = module_name(NULL);
    vidarb_object object = 0;
    vidarb_status status = VIDARB_OK;
    WITH_SESSION(locked) {
        declare_groups(locked, heads);
        status = vidarb_create_object(&locked->arbiter, api, quirks, &object);
        if (status != VIDARB_OK)
            continue;
        /* The arbiter had a slot, so the table has too. */
        object_entry *entry = locked->tables.objects;
        while (entry->object)
            entry++;
        *entry = (object_entry){.process = own_process(), .object = object};
        snprintf(entry->program, sizeof entry->program, "%.72s (process %u)", name.text,
                 (unsigned)entry->process.id);
        session_note(locked, "object-%x belongs to %s", (unsigned)object, entry->program);
    }
    if (status != VIDARB_OK)
        say("the arbiter is full: this Direct3D object passes through");
    return object;
}

static void destroy_object(session *locked, void *data) {
    const vidarb_object *const object = data;
    if (vidarb_destroy_object(&locked->arbiter, *object) == VIDARB_OK)
        *(object_entry *)entry_of_object(locked, *object) = (object_entry){0};
}

void forget_object(vidarb_object object) {
    with_session_eventually(destroy_object, &object, sizeof object);
}
