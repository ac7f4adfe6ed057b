/* Activation, display changes and destroyed windows. These come from hooks on the windows' threads,
 * because both programs and Direct3D replace window procedures as they please. */
#include "layer.h"

typedef enum { TO_THE_FRONT, TO_THE_BACK, DESTROYED } happening;

static BOOL is_within(HWND window, HWND top) {
    return window && GetAncestor(window, GA_ROOT) == top;
}

static void pass_on(HWND window, happening what) {
    for (const device_record *it = devices; it < devices + VIDARB_MAX_DEVICES; it++) {
        const BOOL concerned = what == DESTROYED
                                   ? it->focus == window
                                   : is_within(it->focus, window) || is_within(it->window, window);
        if (!it->real || !it->focus || !concerned || !enter())
            continue;
        vidarb_device_info device = {.size = sizeof device};
        vidarb_system_info system = {.size = sizeof system};
        vidarb_get_device_info(&arbiter, it->device, &device);
        vidarb_get_system_info(&arbiter, &system);
        const BOOL in_front = system.foreground == device.focus;
        /* As on Windows, moving to another of a program's own windows loses nothing. So only a
         * full-screen device's window is ever brought forward. */
        if (what == TO_THE_FRONT && !in_front && device.mode == VIDARB_FULLSCREEN &&
            IsWindow(it->focus))
            vidarb_activate(&arbiter, device.focus);
        else if (what != TO_THE_FRONT && in_front)
            vidarb_deactivate(&arbiter, device.focus);
        leave();
    }
}

/* The hooks can arrive in the middle of a message, so `after` may come without its `before`. */
static _Thread_local unsigned activations_under_way;

static LRESULT CALLBACK before(int code, WPARAM w, LPARAM l) {
    const CWPSTRUCT *sent = (const CWPSTRUCT *)l;
    switch (code == HC_ACTION ? sent->message : WM_NULL) {
    case WM_ACTIVATEAPP:
        /* Direct3D answers this by switching modes, which is no change from outside. */
        activations_under_way++;
        begin_mode_set();
        pass_on(sent->hwnd, sent->wParam ? TO_THE_FRONT : TO_THE_BACK);
        break;
    case WM_ACTIVATE:
        if (LOWORD(sent->wParam) != WA_INACTIVE)
            pass_on(sent->hwnd, TO_THE_FRONT);
        break;
    case WM_DESTROY:
        pass_on(sent->hwnd, DESTROYED);
        break;
    case WM_DISPLAYCHANGE:
        look_at_displays();
        break;
    default:
        break;
    }
    return CallNextHookEx(NULL, code, w, l);
}

static LRESULT CALLBACK after(int code, WPARAM w, LPARAM l) {
    if (code == HC_ACTION && ((const CWPRETSTRUCT *)l)->message == WM_ACTIVATEAPP &&
        activations_under_way) {
        activations_under_way--;
        end_mode_set();
    }
    return CallNextHookEx(NULL, code, w, l);
}

void watch_window(HWND window) {
    /* A thread's hooks go when it does, and its handle then frees the place. */
    static struct {
        DWORD id;
        HANDLE handle;
    } threads[2 * VIDARB_MAX_DEVICES];
    DWORD process = 0;
    const DWORD id = GetWindowThreadProcessId(window, &process);
    if (process != GetCurrentProcessId() || !enter())
        return;
    int place = -1;
    for (int i = 0; i < (int)ARRAYSIZE(threads); i++) {
        if (threads[i].id == id) {
            leave();
            return;
        }
        if (!threads[i].id || WaitForSingleObject(threads[i].handle, 0) == WAIT_OBJECT_0)
            place = i;
    }
    if (place >= 0 && SetWindowsHookExW(WH_CALLWNDPROCRET, after, NULL, id) &&
        SetWindowsHookExW(WH_CALLWNDPROC, before, NULL, id)) {
        if (threads[place].id)
            CloseHandle(threads[place].handle);
        threads[place].id = id;
        threads[place].handle = OpenThread(SYNCHRONIZE, FALSE, id);
    } else {
        say("cannot watch a window's messages", "its focus changes will be missed");
    }
    leave();
}
