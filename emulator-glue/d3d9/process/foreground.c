/* Keeps the arbiter's foreground window (F1) in step with the real one, by asking the system.
 *
 * As in Direct3D, it is threads that count: a full-screen device is in front while any window of
 * its focus window's thread is. The arbiter hears only of full-screen devices' windows. */
#include <stdatomic.h>

#include "process.h"

enum { WATCH_EVERY_MS = 25 };

/* Both are zero for a moment while the foreground changes hands. */
typedef struct foreground {
    HWND window;
    DWORD thread;
} foreground;

static foreground real_foreground(void) {
    const HWND window = GetForegroundWindow();
    const DWORD thread = GetWindowThreadProcessId(window, NULL);
    return (foreground){thread ? window : NULL, thread};
}

static BOOL has_left(DWORD thread, foreground front) {
    GUITHREADINFO info = {.cbSize = sizeof info};
    return front.thread ? front.thread != thread
                        : !GetGUIThreadInfo(thread, &info) || !info.hwndActive;
}

BOOL is_minimised(HWND window) {
    return window && IsIconic(GetAncestor(window, GA_ROOT));
}

static void send_back(session *locked, vidarb_window window) {
    if (window && system_info(locked).foreground == window) {
        vidarb_deactivate(&locked->arbiter, window);
        locked->tables.front_thread = 0;
    }
}

void replace_destroyed_focus(session *locked, device_record *record, HWND successor) {
    if (IsWindow(record->focus))
        return;
    if (record->focus && record->is_fullscreen)
        send_back(locked, record->focus_value);
    record->focus = IsWindow(successor) ? successor : NULL;
    /* Otherwise the device could stay lost for good. But a 9Ex device that has no window at all
     * must not take the screens back by itself. */
    if (record->is_fullscreen && !system_info(locked).foreground && (record->focus || !record->ex))
        vidarb_activate(&locked->arbiter, record->focus_value);
}

/* From worst to best. */
typedef enum standing { BEHIND, DEVICE_WINDOW_IN_FRONT, THREAD_IN_FRONT, FOCUS_IN_FRONT } standing;

static standing standing_of(const device_record *record, foreground front) {
    const HWND top = GetAncestor(record->focus, GA_ROOT);
    if (!front.window)
        return BEHIND;
    if (GetWindowThreadProcessId(top, NULL) == front.thread)
        return top == front.window ? FOCUS_IN_FRONT : THREAD_IN_FRONT;
    const BOOL is_drawn_in = GetAncestor(record->window, GA_ROOT) == front.window;
    return is_drawn_in && !IsIconic(front.window) ? DEVICE_WINDOW_IN_FRONT : BEHIND;
}

static void follow_device(session *locked, device_record *record, foreground front) {
    const standing stands = standing_of(record, front);
    /* This is for a program that lost the foreground during the call that made it full-screen.
     * A 9Ex device may reset from the background, where it was minimised already (X3). */
    if (stands == BEHIND && is_minimised(record->window) && !(record->ex && record->was_sent_back))
        send_back(locked, record->focus_value);
    const vidarb_window current = system_info(locked).foreground;
    if (current != record->focus_value) {
        record->was_sent_back = TRUE;
        /* Of two devices whose thread is in front, the one that was there first stays. */
        const standing needed = !current                      ? DEVICE_WINDOW_IN_FRONT
                                : locked->tables.front_thread ? FOCUS_IN_FRONT
                                                              : THREAD_IN_FRONT;
        if (stands < needed)
            return;
        vidarb_activate(&locked->arbiter, record->focus_value);
        locked->tables.front_thread = 0;
    }
    if (stands >= THREAD_IN_FRONT)
        locked->tables.front_thread = front.thread;
}

void look_at_foreground(session *locked) {
    const foreground front = real_foreground();
    /* Any process does this, so that a game which is stopped or hung does not keep the screens. */
    if (locked->tables.front_thread && has_left(locked->tables.front_thread, front))
        send_back(locked, system_info(locked).foreground);
    EACH_RECORD(record) {
        if (!record->is_fullscreen)
            continue;
        replace_destroyed_focus(locked, record, record->window);
        /* The arbiter may have made a 9Ex device windowed since its last Reset (X5). */
        if (device_info(locked, record->device).mode == VIDARB_FULLSCREEN)
            follow_device(locked, record, front);
    }
}

BOOL check_foreground(void) {
    static _Atomic uint32_t seen;
    uintptr_t facts[] = {session_generation(), (uintptr_t)GetForegroundWindow(), 0, 0};
    EACH_RECORD(record) {
        facts[2] += record->is_fullscreen;
        facts[3] +=
            record->is_fullscreen ? IsWindow(record->focus) + 2 * is_minimised(record->window) : 0;
    }
    const uint32_t now = hash_bytes(facts, sizeof facts);
    if (now != seen || !facts[1]) {
        WITH_SESSION(locked) {
            look_at_foreground(locked);
            seen = now;
        }
    }
    return facts[2] != 0;
}

static _Atomic BOOL is_watching;

/* A program may make no call between an Alt-Tab and the return. The second check is for a device
 * that goes full-screen just as the thread is ending. */
static DWORD WINAPI watch(void *unused) {
    (void)unused;
    do {
        while (check_foreground())
            Sleep(WATCH_EVERY_MS);
        is_watching = FALSE;
    } while (check_foreground() && !atomic_exchange(&is_watching, TRUE));
    return 0;
}

void watch_foreground(session *locked, const device_record *record) {
    /* The arbiter has put the device in front (F1), though its window may never get there. */
    const foreground front = real_foreground();
    locked->tables.front_thread = standing_of(record, front) >= THREAD_IN_FRONT ? front.thread : 0;
    if (!atomic_exchange(&is_watching, TRUE) &&
        !CloseHandle(CreateThread(NULL, 0, watch, NULL, 0, NULL)))
        is_watching = FALSE;
}
