/* The real foreground, and Alt-Tab. */
#include "tool.h"

enum { SWITCHING_MS = 5000 };

BOOL is_in_front(process_key process) {
    DWORD id = 0;
    GetWindowThreadProcessId(GetForegroundWindow(), &id);
    return id == process.id;
}

BOOL is_shown(HWND window) {
    return IsWindowVisible(window) && !IsIconic(GetAncestor(window, GA_ROOT));
}

BOOL answers_messages(HWND window, DWORD wait_ms) {
    return SendMessageTimeoutW(window, WM_NULL, 0, 0, SMTO_NORMAL, wait_ms, NULL) != 0;
}

void pause_for(DWORD milliseconds) {
    Sleep(milliseconds);
    for (MSG message; PeekMessageW(&message, NULL, 0, 0, PM_REMOVE);)
        DispatchMessageW(&message);
}

/* Windows lets a program move the foreground only if it sent the last input. This moves nothing. */
static void take_foreground(HWND window) {
    if (SetForegroundWindow(window))
        return;
    SendInput(1, &(INPUT){.type = INPUT_MOUSE}, sizeof(INPUT));
    SetForegroundWindow(window);
}

HWND switch_away(void) {
    const HWND own = CreateWindowW(L"STATIC", L"vidarb: Alt-Tab", WS_CAPTION | WS_VISIBLE, 40, 40,
                                   240, 80, NULL, NULL, NULL, NULL);
    for (const DWORD began = GetTickCount(); own && since(began) < SWITCHING_MS;) {
        take_foreground(own);
        pause_for(100);
        if (GetForegroundWindow() == own)
            return own;
    }
    DestroyWindow(own);
    return NULL;
}

/* Nothing here waits for the window's thread, which may have hung. */
void switch_to(HWND window) {
    take_foreground(window);
    if (IsIconic(window)) {
        PostMessageW(window, WM_SYSCOMMAND, SC_RESTORE, 0);
        /* Some games swallow that message. */
        ShowWindowAsync(window, SW_RESTORE);
    }
}
