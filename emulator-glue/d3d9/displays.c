/* Monitors: their ordinals, hotplug, and mode changes from outside.
 *
 * WM_DISPLAYCHANGE reaches every process, late, and does not say who caused it. So it is only a
 * cue to compare the real modes with the ones that the processes last agreed on. */
#include <string.h>

#include "layer.h"

/* The attached displays. Reading them may send messages, so it is done outside the lock. */
typedef struct survey {
    display_entry displays[VIDARB_MAX_ADAPTERS];
    int count;
} survey;

static void take_survey(survey *now) {
    DISPLAY_DEVICEW display = {.cb = sizeof display};
    memset(now, 0, sizeof *now);
    for (DWORD i = 0; now->count < VIDARB_MAX_ADAPTERS && EnumDisplayDevicesW(NULL, i, &display, 0);
         i++) {
        DEVMODEW mode = {.dmSize = sizeof mode};
        if (!(display.StateFlags & DISPLAY_DEVICE_ATTACHED_TO_DESKTOP) ||
            !EnumDisplaySettingsW(display.DeviceName, ENUM_CURRENT_SETTINGS, &mode))
            continue;
        display_entry *entry = &now->displays[now->count++];
        *entry = (display_entry){.mode = {mode.dmPelsWidth, mode.dmPelsHeight, mode.dmBitsPerPel,
                                          mode.dmDisplayFrequency}};
        lstrcpynW(entry->name, display.DeviceName, CCHDEVICENAME);
    }
}

/* A display keeps the ordinal that it got when first seen. */
static uint32_t ordinal_named(const WCHAR *name) {
    uint32_t ordinal = 0;
    for (; ordinal < VIDARB_MAX_ADAPTERS; ordinal++) {
        WCHAR *known = tables.displays[ordinal].name;
        if (!known[0])
            lstrcpynW(known, name, CCHDEVICENAME);
        if (lstrcmpW(known, name) == 0)
            break;
    }
    return ordinal;
}

static void pass_on(const survey *now, BOOL from_outside) {
    static const display_entry unplugged;
    const display_entry *found[VIDARB_MAX_ADAPTERS + 1] = {0};
    for (int i = 0; i < now->count; i++)
        found[ordinal_named(now->displays[i].name)] = &now->displays[i];
    for (uint32_t ordinal = 0; ordinal < VIDARB_MAX_ADAPTERS; ordinal++) {
        uint32_t *was = tables.displays[ordinal].mode;
        const uint32_t *is = (found[ordinal] ? found[ordinal] : &unplugged)->mode;
        if (!was[0] != !is[0])
            (is[0] ? vidarb_plug : vidarb_unplug)(&arbiter, ordinal);
        else if (from_outside && memcmp(was, is, sizeof unplugged.mode) != 0)
            vidarb_mode_change(&arbiter, ordinal);
        memcpy(was, is, sizeof unplugged.mode);
    }
}

void look_at_displays(void) {
    /* If anything was committed during the survey it may be out of date, so take another. */
    for (int attempt = 0; attempt < 5 && enter(); attempt++) {
        const system_tables before = tables;
        survey now;
        leave();
        take_survey(&now);
        if (!enter())
            return;
        BOOL switching = FALSE;
        for (int i = 0; i < VIDARB_MAX_OBJECTS; i++)
            switching |= tables.objects[i].switching != 0;
        const BOOL steady = memcmp(&before, &tables, sizeof tables) == 0;
        if (steady && !switching)
            pass_on(&now, TRUE);
        leave();
        if (steady)
            return;
    }
}

/* The count is kept on the process's objects, so that it goes if the process dies. */
static void count_mode_sets(int step) {
    static uint32_t under_way;
    under_way += (uint32_t)step;
    for (int i = 0; i < VIDARB_MAX_OBJECTS; i++)
        if (is_own(&tables.objects[i]))
            tables.objects[i].switching = under_way;
}

void begin_mode_set(void) {
    if (enter()) {
        count_mode_sets(1);
        leave();
    }
}

void end_mode_set(void) {
    survey now;
    take_survey(&now);
    if (enter()) {
        pass_on(&now, FALSE);
        count_mode_sets(-1);
        leave();
    }
}

uint32_t ordinal_of(IDirect3D9 *d3d, UINT adapter) {
    MONITORINFOEXW monitor = {.cbSize = sizeof monitor};
    uint32_t ordinal = VIDARB_MAX_ADAPTERS;
    if (GetMonitorInfoW(IDirect3D9_GetAdapterMonitor(d3d, adapter), (MONITORINFO *)&monitor) &&
        enter()) {
        ordinal = ordinal_named(monitor.szDevice);
        leave();
    }
    return ordinal;
}

/* Every process does this, and the arbiter refuses the groups that it has already. */
void declare_groups(IDirect3D9 *d3d) {
    uint32_t heads[VIDARB_MAX_ADAPTERS] = {0};
    for (UINT adapter = 0; adapter < IDirect3D9_GetAdapterCount(d3d); adapter++) {
        D3DCAPS9 caps;
        if (FAILED(IDirect3D9_GetDeviceCaps(d3d, adapter, D3DDEVTYPE_HAL, &caps)))
            continue;
        const uint32_t head = ordinal_of(d3d, adapter);
        const uint32_t master = ordinal_of(d3d, caps.MasterAdapterOrdinal);
        if (head != master && head < VIDARB_MAX_ADAPTERS && master < VIDARB_MAX_ADAPTERS)
            heads[master] |= 1u << head;
    }
    if (!enter())
        return;
    for (uint32_t master = 0; master < VIDARB_MAX_ADAPTERS; master++)
        if (heads[master])
            vidarb_group_heads(&arbiter, master, heads[master]);
    leave();
}
