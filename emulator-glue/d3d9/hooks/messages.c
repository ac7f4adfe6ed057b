/* Activation, display changes and destroyed windows. These come from hooks on the windows' threads,
 * because both programs and Direct3D replace window procedures as they please. */
#include "hooks.h"

/* The hooks can arrive in the middle of a message, so the second may come without the first. */
static _Thread_local unsigned activations_under_way;

static LRESULT CALLBACK before_message(int code, WPARAM w, LPARAM l) {
    const CWPSTRUCT *const sent = (const CWPSTRUCT *)l;
    switch (code == HC_ACTION ? sent->message : WM_NULL) {
    case WM_ACTIVATEAPP:
        /* Direct3D answers this by switching modes, which is no change from outside. */
        activations_under_way++;
        begin_mode_set();
        pass_on_window_event(sent->hwnd, sent->wParam ? APP_ACTIVATED : APP_DEACTIVATED);
        break;
    case WM_ACTIVATE:
        if (LOWORD(sent->wParam) != WA_INACTIVE)
            pass_on_window_event(sent->hwnd, ACTIVATED);
        break;
    case WM_DESTROY:
        pass_on_window_event(sent->hwnd, DESTROYED);
        break;
    case WM_DISPLAYCHANGE:
        look_at_displays();
        break;
    default:
        break;
    }
    return CallNextHookEx(NULL, code, w, l);
}

static LRESULT CALLBACK after_message(int code, WPARAM w, LPARAM l) {
    if (code == HC_ACTION && ((const CWPRETSTRUCT *)l)->message == WM_ACTIVATEAPP &&
        activations_under_way) {
        activations_under_way--;
        end_mode_set();
    }
    return CallNextHookEx(NULL, code, w, l);
}

/* Returns FALSE if the thread's messages cannot be seen. */
static BOOL watch_thread(DWORD id) {
    /* A thread's hooks go when it does, and its handle then frees the place. */
    static struct watched_thread {
        DWORD id;
        HANDLE handle;
    } threads[2 * VIDARB_MAX_DEVICES];
    struct watched_thread *place = NULL;
    for (struct watched_thread *thread = threads; thread < threads + ARRAYSIZE(threads); thread++) {
        if (thread->id == id)
            return TRUE;
        if (!thread->id || WaitForSingleObject(thread->handle, 0) == WAIT_OBJECT_0)
            place = thread;
    }
    if (!place || !SetWindowsHookExW(WH_CALLWNDPROCRET, after_message, NULL, id) ||
        !SetWindowsHookExW(WH_CALLWNDPROC, before_message, NULL, id))
        return FALSE;
    if (place->id)
        CloseHandle(place->handle);
    *place = (struct watched_thread){id, OpenThread(SYNCHRONIZE, FALSE, id)};
    return TRUE;
}

void watch_window(HWND window) {
    static SRWLOCK lock = SRWLOCK_INIT;
    DWORD process = 0;
    /* Activation comes to a child's top-level window, which may be on another thread. */
    const HWND windows[] = {window, window ? GetAncestor(window, GA_ROOT) : NULL};
    for (size_t index = 0; window && index < ARRAYSIZE(windows); index++) {
        const DWORD thread = GetWindowThreadProcessId(windows[index], &process);
        AcquireSRWLockExclusive(&lock);
        const BOOL missed = thread && process == GetCurrentProcessId() && !watch_thread(thread);
        ReleaseSRWLockExclusive(&lock);
        if (missed)
            say("cannot watch a window's messages: its focus changes will be missed");
    }
}
