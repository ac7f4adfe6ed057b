/* The displays that the processes last agreed on, and what the arbiter is told when they change. */
#include <string.h>

#include "shared.h"

uint32_t display_ordinal(session *locked, const WCHAR *name) {
    uint32_t ordinal = 0;
    for (; ordinal < VIDARB_MAX_ADAPTERS; ordinal++) {
        WCHAR *const known = locked->tables.displays[ordinal].name;
        if (!known[0])
            lstrcpynW(known, name, CCHDEVICENAME);
        if (lstrcmpiW(known, name) == 0)
            break;
    }
    return ordinal;
}

void apply_survey(session *locked, const display_survey *survey, BOOL from_outside) {
    const display_entry *found[VIDARB_MAX_ADAPTERS + 1] = {0};
    /* A desktop always has a display, so a survey without one has failed. */
    if (survey->count == 0)
        return;
    for (int index = 0; index < survey->count; index++)
        found[display_ordinal(locked, survey->displays[index].name)] = &survey->displays[index];

    for (uint32_t ordinal = 0; ordinal < VIDARB_MAX_ADAPTERS; ordinal++) {
        display_entry *const agreed = &locked->tables.displays[ordinal];
        const display_entry *const seen = found[ordinal];
        const BOOL mode_is_new =
            seen && seen->mode[0] && memcmp(agreed->mode, seen->mode, sizeof seen->mode) != 0;
        /* A monitor that is switched off, or on again, is no removed adapter (D3). */
        const BOOL is_switched = agreed->mode[0] && agreed->attached != (seen != NULL);
        if (is_switched || (from_outside && mode_is_new && agreed->mode[0]))
            vidarb_mode_change(&locked->arbiter, ordinal);
        agreed->attached = seen != NULL;
        if (mode_is_new)
            memcpy(agreed->mode, seen->mode, sizeof seen->mode);
    }
    apply_presence(locked);
}

void apply_presence(session *locked) {
    vidarb_system_info system = {.size = sizeof system};
    vidarb_get_system_info(&locked->arbiter, &system);
    for (uint32_t ordinal = 0; ordinal < VIDARB_MAX_ADAPTERS; ordinal++) {
        const BOOL present = locked->tables.displays[ordinal].name[0] &&
                             !(locked->tables.faults.unplugged >> ordinal & 1);
        if (present != (BOOL)(system.present >> ordinal & 1))
            (present ? vidarb_plug : vidarb_unplug)(&locked->arbiter, ordinal);
    }
}

void stage_faults(session *locked, staged_faults faults) {
    if (faults.locked != locked->tables.faults.locked)
        (faults.locked ? vidarb_suspend : vidarb_resume)(&locked->arbiter);
    locked->tables.faults = faults;
    apply_presence(locked);
}
