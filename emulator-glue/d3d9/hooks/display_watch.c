/* WM_DISPLAYCHANGE, which only top-level windows get. The layer's is hidden, and has a thread of
 * its own: the program's threads may never read their messages, and must not pay for the layer's.
 */
#include "hooks.h"

static LRESULT CALLBACK on_message(HWND window, UINT message, WPARAM w, LPARAM l) {
    if (message == WM_DISPLAYCHANGE)
        look_at_displays();
    return message == WM_CLOSE ? 0 : DefWindowProcW(window, message, w, l);
}

static DWORD WINAPI listen_until(void *stop) {
    const WNDCLASSW class = {.lpfnWndProc = on_message, .lpszClassName = L"vidarb displays"};
    RegisterClassW(&class);
    const HWND window =
        CreateWindowExW(WS_EX_TOOLWINDOW | WS_EX_NOACTIVATE, class.lpszClassName, NULL,
                        WS_POPUP | WS_DISABLED, 0, 0, 0, 0, NULL, NULL, NULL, NULL);
    look_at_displays(); /* For a change before there was a window. */
    while (MsgWaitForMultipleObjects(1, &stop, FALSE, INFINITE, QS_ALLINPUT) == WAIT_OBJECT_0 + 1)
        for (MSG message; PeekMessageW(&message, NULL, 0, 0, PM_REMOVE);)
            DispatchMessageW(&message);
    DestroyWindow(window);
    CloseHandle(stop);
    return 0;
}

/* It never waits for the thread, which cannot start or end while the caller is in a DllMain. */
BOOL watch_displays(BOOL wanted) {
    static HANDLE stop;
    if (stop && !wanted) {
        SetEvent(stop);
        stop = NULL;
    } else if (!stop && wanted && (stop = CreateEventW(NULL, TRUE, FALSE, NULL))) {
        const HANDLE thread = CreateThread(NULL, 0, listen_until, stop, 0, NULL);
        CloseHandle(thread ? thread : stop);
        stop = thread ? stop : NULL;
    }
    return stop || !wanted;
}
