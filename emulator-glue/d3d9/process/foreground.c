/* Which window the arbiter has in front (F1).
 *
 * Direct3D goes by the messages that a device's focus window gets, and so does this. Moving between
 * a thread's own windows loses nothing, so only a full-screen device's window is brought forward.
 */
#include "process.h"

static HWND top_of(HWND window) {
    return window ? GetAncestor(window, GA_ROOT) : NULL;
}

static DWORD thread_of(HWND window) {
    return window ? GetWindowThreadProcessId(window, NULL) : 0;
}

static vidarb_window arbiters_foreground(const session *locked) {
    vidarb_system_info system = {.size = sizeof system};
    vidarb_get_system_info(&locked->arbiter, &system);
    return system.foreground;
}

void follow_foreground(session *locked, const device_record *record) {
    const HWND top = top_of(record->focus);
    DWORD process = 0;
    const DWORD thread = GetWindowThreadProcessId(top, &process);
    /* A focus window whose thread has declined the foreground will never hear of losing it. */
    const BOOL will_hear = process == GetCurrentProcessId() &&
                           GetAncestor(top, GA_PARENT) == GetDesktopWindow() &&
                           thread == thread_of(GetForegroundWindow());
    locked->tables.front_thread = will_hear ? thread : 0;
}

static void bring_forward(session *locked, const device_record *record) {
    /* The arbiter may have made a 9Ex device windowed since its last Reset (X5). */
    vidarb_device_info device = {.size = sizeof device};
    vidarb_get_device_info(&locked->arbiter, record->device, &device);
    if (device.mode != VIDARB_FULLSCREEN)
        return;
    if (arbiters_foreground(locked) != record->focus_value)
        vidarb_activate(&locked->arbiter, record->focus_value);
    follow_foreground(locked, record);
}

static void send_back(session *locked, vidarb_window window) {
    if (window && arbiters_foreground(locked) == window) {
        vidarb_deactivate(&locked->arbiter, window);
        locked->tables.front_thread = 0;
    }
}

void pass_on_window_event(HWND window, window_event event) {
    WITH_SESSION(locked) {
        device_record *const records = own_records(locked);
        for (device_record *record = records; record < records + VIDARB_MAX_DEVICES; record++) {
            if (!record->device)
                continue;
            const BOOL has_focus_window = top_of(record->focus) == window;
            if (event == APP_DEACTIVATED && has_focus_window && record->is_fullscreen)
                record->was_sent_back = TRUE;
            if ((event == DESTROYED && record->focus == window) ||
                (event == APP_DEACTIVATED && has_focus_window))
                send_back(locked, record->focus_value);
            if ((event == APP_ACTIVATED || event == ACTIVATED) && has_focus_window)
                bring_forward(locked, record);
        }
    }
}

/* No message can bring a destroyed window forward again, so its device would stay lost for good. */
void replace_destroyed_focus(session *locked, device_record *record, HWND successor) {
    if (IsWindow(record->focus))
        return;
    if (IsWindow(successor))
        record->focus = successor;
    /* With no window at all, a 9Ex device must not take the screens back by itself. */
    if (!arbiters_foreground(locked) && (IsWindow(record->focus) || !record->ex))
        bring_forward(locked, record);
}

void catch_up_with_foreground(session *locked) {
    const HWND front = GetForegroundWindow();
    /* There is none for a moment while it changes hands. */
    if (front && locked->tables.front_thread && locked->tables.front_thread != thread_of(front))
        send_back(locked, arbiters_foreground(locked));

    device_record *const records = own_records(locked);
    for (device_record *record = records; record < records + VIDARB_MAX_DEVICES; record++) {
        if (!record->device || !record->is_fullscreen)
            continue;
        replace_destroyed_focus(locked, record, record->window);
        /* A window that was sent back as above, and has returned unawares, gets no message. Nor
         * does the layer see those of a device window that is not the focus window. */
        if (front && !arbiters_foreground(locked) && !IsIconic(front) &&
            (top_of(record->focus) == front || top_of(record->window) == front))
            bring_forward(locked, record);
    }
}

static void list_window(watch_list *list, HWND window) {
    DWORD process = 0;
    if (window && GetWindowThreadProcessId(window, &process) && process == GetCurrentProcessId())
        list->windows[list->window_count++] = window;
}

void list_watches(watch_list *list) {
    list->has_a_device = FALSE;
    list->window_count = 0;
    WITH_SESSION(locked) {
        const device_record *const records = own_records(locked);
        for (const device_record *record = records; record < records + VIDARB_MAX_DEVICES;
             record++) {
            list->has_a_device |= record->device != 0;
            if (!record->device || !record->is_fullscreen)
                continue;
            list_window(list, record->focus);
            /* Activation comes to a child's top-level window. */
            list_window(list, top_of(record->focus));
        }
    }
}
