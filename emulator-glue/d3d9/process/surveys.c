/* Looking at the real displays, for hotplug and for mode changes from outside.
 *
 * WM_DISPLAYCHANGE reaches every process, late, and does not say who caused it. So it is only a
 * cue to compare the real modes with the ones that the processes last agreed on. */
#include <string.h>

#include "process.h"

/* Reading the displays may send messages, so it is done outside the lock. */
static void take_survey(display_survey *survey) {
    DISPLAY_DEVICEW display = {.cb = sizeof display};
    memset(survey, 0, sizeof *survey);
    for (DWORD index = 0;
         survey->count < VIDARB_MAX_ADAPTERS && EnumDisplayDevicesW(NULL, index, &display, 0);
         index++) {
        if (!(display.StateFlags & DISPLAY_DEVICE_ATTACHED_TO_DESKTOP))
            continue;
        display_entry *const entry = &survey->displays[survey->count++];
        DEVMODEW mode = {.dmSize = sizeof mode};
        if (EnumDisplaySettingsW(display.DeviceName, ENUM_CURRENT_SETTINGS, &mode))
            *entry = (display_entry){.mode = {mode.dmPelsWidth, mode.dmPelsHeight,
                                              mode.dmBitsPerPel, mode.dmDisplayFrequency}};
        lstrcpynW(entry->name, display.DeviceName, CCHDEVICENAME);
    }
}

static BOOL is_any_mode_being_set(const session *locked) {
    for (int index = 0; index < VIDARB_MAX_OBJECTS; index++)
        if (locked->tables.objects[index].mode_sets)
            return TRUE;
    return FALSE;
}

void look_at_displays(void) {
    /* If anything was committed during a survey it may be out of date, so take another. */
    for (int attempt = 0; attempt < 5; attempt++) {
        const uint32_t before = session_generation();
        display_survey survey;
        take_survey(&survey);
        WITH_SESSION(locked) {
            if (session_generation() == before && !is_any_mode_being_set(locked))
                apply_survey(locked, &survey, TRUE);
            if (session_generation() == before)
                return;
        }
    }
}

/* The count is kept on the process's objects, so that it goes if the process dies. */
static void count_mode_sets(session *locked, int step) {
    static uint32_t under_way;
    under_way += (uint32_t)step;
    for (int index = 0; index < VIDARB_MAX_OBJECTS; index++)
        if (is_own_process(locked->tables.objects[index].process))
            locked->tables.objects[index].mode_sets = under_way;
}

void begin_mode_set(void) {
    WITH_SESSION(locked)
        count_mode_sets(locked, 1);
}

void end_mode_set(void) {
    display_survey survey;
    take_survey(&survey);
    WITH_SESSION(locked) {
        apply_survey(locked, &survey, FALSE);
        count_mode_sets(locked, -1);
    }
}

uint32_t ordinal_named(const WCHAR *name) {
    display_survey survey;
    take_survey(&survey);
    for (int index = 0; index < survey.count; index++)
        if (lstrcmpiW(survey.displays[index].name, name) == 0)
            WITH_SESSION(locked)
                return display_ordinal(locked, name);
    return VIDARB_MAX_ADAPTERS;
}

uint32_t ordinal_of_monitor(HMONITOR monitor) {
    MONITORINFOEXW info = {.cbSize = sizeof info};
    if (GetMonitorInfoW(monitor, (MONITORINFO *)&info))
        WITH_SESSION(locked)
            return display_ordinal(locked, info.szDevice);
    return VIDARB_MAX_ADAPTERS;
}
