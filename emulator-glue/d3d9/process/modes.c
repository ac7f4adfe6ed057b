/* Noticing that a monitor's display mode has changed under a device (S2).
 *
 * Each device remembers its monitors' mode as of its last create or Reset. If that differs while
 * the device could otherwise draw, the mode has changed. It does not matter who changed it: a game
 * that sets a mode has the monitor to itself, so no other device there could draw. A monitor that
 * is switched off has a size of zero, so that is a mode change too, and no removed adapter (D3). */
#include "process.h"

typedef struct monitor_list {
    uint32_t sizes[VIDARB_MAX_ADAPTERS];
    HMONITOR monitors[VIDARB_MAX_ADAPTERS];
    size_t count;
} monitor_list;

/* Under Wine 8, EnumDisplaySettings gives an old mode after another process has changed it. */
static BOOL CALLBACK list_monitor(HMONITOR monitor, HDC context, RECT *area, LPARAM argument) {
    monitor_list *const list = (monitor_list *)argument;
    (void)context;
    list->monitors[list->count] = monitor;
    list->sizes[list->count] =
        (uint32_t)MAKELONG(area->right - area->left, area->bottom - area->top);
    return ++list->count < VIDARB_MAX_ADAPTERS;
}

/* Sizes are in real pixels, which all programs agree on, though Windows scales them for a thread
 * that is unaware of high-density screens. */
static monitor_list list_monitors(void) {
    typedef HANDLE WINAPI setter(HANDLE);
    setter *const set_awareness = (setter *)(void (*)(void))GetProcAddress(
        GetModuleHandleW(L"user32.dll"), "SetThreadDpiAwarenessContext");
    const HANDLE before = set_awareness ? set_awareness((HANDLE)-3 /* Per monitor. */) : NULL;
    monitor_list list = {0};
    EnumDisplayMonitors(NULL, NULL, list_monitor, (LPARAM)&list);
    if (before)
        set_awareness(before);
    return list;
}

uint32_t ordinal_of_monitor(session *locked, HMONITOR monitor) {
    MONITORINFOEXW info = {.cbSize = sizeof info};
    return GetMonitorInfoW(monitor, (MONITORINFO *)&info) ? display_ordinal(locked, info.szDevice)
                                                          : VIDARB_MAX_ADAPTERS;
}

uint32_t look_at_monitors(session *locked) {
    const monitor_list list = list_monitors();
    uint32_t sizes[VIDARB_MAX_ADAPTERS + 1] = {0};
    for (size_t index = 0; index < list.count; index++)
        sizes[ordinal_of_monitor(locked, list.monitors[index])] = list.sizes[index];
    /* The last place is for monitors that could not be named, which must not seem switched off. */
    if (list.count && !sizes[VIDARB_MAX_ADAPTERS])
        for (uint32_t ordinal = 0; ordinal < VIDARB_MAX_ADAPTERS; ordinal++)
            locked->tables.displays[ordinal].size = sizes[ordinal];
    apply_presence(locked);
    return hash_bytes(list.sizes, sizeof list.sizes);
}

/* A number that stands for the modes of all these adapters. */
static uint32_t mode_of(const session *locked, uint32_t adapters) {
    uint32_t sizes[VIDARB_MAX_ADAPTERS];
    for (uint32_t ordinal = 0; ordinal < VIDARB_MAX_ADAPTERS; ordinal++)
        sizes[ordinal] = adapters >> ordinal & 1 ? locked->tables.displays[ordinal].size : 0;
    return hash_bytes(sizes, sizeof sizes);
}

void remember_mode(session *locked, device_record *record) {
    record->monitors_seen = look_at_monitors(locked);
    entry_of_record(locked, record)->mode =
        mode_of(locked, device_info(locked, record->device).adapters);
}

/* The arbiter applies a change to every device on the monitor. So every process's windowed devices
 * are compared at once: one that noticed late would lose a device that was made in the new mode. */
void report_mode_changes(session *locked, vidarb_device drawing) {
    for (size_t index = 0; index < VIDARB_MAX_DEVICES; index++) {
        const device_entry *const entry = &locked->tables.devices[index];
        const vidarb_device_info device = device_info(locked, entry->device);
        if (vidarb_present(&locked->arbiter, entry->device) == VIDARB_OK &&
            (device.mode == VIDARB_WINDOWED || entry->device == drawing) &&
            entry->mode != mode_of(locked, device.adapters))
            vidarb_mode_change(&locked->arbiter, device.adapter);
    }
}

BOOL has_mode_changed(device_record *record) {
    const monitor_list list = list_monitors();
    if (hash_bytes(list.sizes, sizeof list.sizes) == record->monitors_seen)
        return FALSE;
    WITH_SESSION(locked) {
        record->monitors_seen = look_at_monitors(locked);
        /* After the monitors, because the runtime puts the desktop's mode back after Alt-Tab. */
        look_at_foreground(locked);
        report_mode_changes(locked, record->device);
        return vidarb_frame(&locked->arbiter, record->device) == VIDARB_RESET;
    }
    return FALSE;
}
