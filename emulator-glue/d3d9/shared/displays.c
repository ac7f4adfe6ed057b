/* The arbiter's ordinals for the displays, and the losses that vidarb-screens stages. */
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

void apply_presence(session *locked) {
    const uint32_t plugged = system_info(locked).present;
    for (uint32_t ordinal = 0; ordinal < VIDARB_MAX_ADAPTERS; ordinal++) {
        const BOOL present = locked->tables.displays[ordinal].name[0] &&
                             !(locked->tables.faults.unplugged >> ordinal & 1);
        if (present != (BOOL)(plugged >> ordinal & 1))
            (present ? vidarb_plug : vidarb_unplug)(&locked->arbiter, ordinal);
    }
}

void stage_faults(session *locked, staged_faults faults) {
    if (faults.locked != locked->tables.faults.locked)
        (faults.locked ? vidarb_suspend : vidarb_resume)(&locked->arbiter);
    locked->tables.faults = faults;
    apply_presence(locked);
}
