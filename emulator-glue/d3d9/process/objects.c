/* This process's Direct3D objects, and the quirks that they get. */
#include <stdio.h>
#include <string.h>

#include "process.h"

static uint32_t quirks_wanted(void) {
    static const struct {
        const char *word;
        uint32_t flag;
    } known[] = {{"reset-siblings", VIDARB_QUIRK_RESET_SIBLINGS},
                 {"survive-focus-loss", VIDARB_QUIRK_SURVIVE_FOCUS_LOSS},
                 {"lenient-reset", VIDARB_QUIRK_LENIENT_RESET}};
    char list[256] = "";
    uint32_t quirks = 0;
    if (GetEnvironmentVariableA("VIDARB_QUIRKS", list, sizeof list) >= sizeof list) {
        say("VIDARB_QUIRKS is ignored: it is too long");
        return 0;
    }
    for (char *word = list, *end; *(word += strspn(word, ", ")); word = end) {
        uint32_t flag = 0;
        end = word + strcspn(word, ", ");
        if (*end)
            *end++ = 0;
        for (size_t index = 0; index < ARRAYSIZE(known); index++)
            flag |= lstrcmpiA(word, known[index].word) == 0 ? known[index].flag : 0;
        if (!flag)
            say("VIDARB_QUIRKS takes reset-siblings, survive-focus-loss and lenient-reset, and "
                "ignores: %s",
                word);
        quirks |= flag;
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

static object_entry *entry_of(session *locked, vidarb_object object) {
    for (int index = 0; index < VIDARB_MAX_OBJECTS; index++)
        if (locked->tables.objects[index].object == object)
            return &locked->tables.objects[index];
    return NULL;
}

vidarb_object enrol_object(BOOL ex, const uint32_t heads[VIDARB_MAX_ADAPTERS]) {
    const uint32_t api = ex ? VIDARB_API_D3D9EX : VIDARB_API_D3D9, quirks = quirks_wanted();
    const phrase name = module_name(NULL);
    vidarb_object object = 0;
    vidarb_status status = VIDARB_OK;
    WITH_SESSION(locked) {
        declare_groups(locked, heads);
        status = vidarb_create_object(&locked->arbiter, api, quirks, &object);
        if (status != VIDARB_OK)
            continue;
        /* The arbiter had a slot, so the table has too. */
        object_entry *const entry = entry_of(locked, 0);
        *entry = (object_entry){.process = own_process(), .object = object};
        snprintf(entry->program, sizeof entry->program, "%.72s (process %u)", name.text,
                 (unsigned)entry->process.id);
        session_note(locked, "object-%x belongs to %s", (unsigned)object, entry->program);
    }
    if (status != VIDARB_OK)
        say("the arbiter is full: this Direct3D object passes through");
    return object;
}

void forget_object(vidarb_object object) {
    WITH_SESSION(locked) {
        if (vidarb_destroy_object(&locked->arbiter, object) == VIDARB_OK)
            *entry_of(locked, object) = (object_entry){0};
    }
}
