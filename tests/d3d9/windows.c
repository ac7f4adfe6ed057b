/* The foreground, focus windows and monitors, as real programs and real desktops have them. */
#include "support.h"

/* It does not wait for the launcher to read its messages, and the launcher does not read them. */
static void launched(void) {
    IDirect3D9 *d3d = object();
    const HWND window = window_on(0, "launched");
    ShowWindow(window, SW_SHOW);
    SetForegroundWindow(window);
    CHECK(GetForegroundWindow() == window);
    IDirect3DDevice9 *device = device_of(d3d, 0, window, window, FULLSCREEN);
    EXPECT(TEST(device), D3D_OK);
}

static void launcher(void) {
    const HWND window = in_front(window_on(0, "launcher"));
    IDirect3DDevice9 *device = device_of(object(), 0, window, window, FULLSCREEN);
    DWORD exit_code = 1;
    pump(500);
    const HANDLE game = start_partner("launched");
    /* Messages that are sent to every window, and are waited for, would stall the game. */
    while (WaitForSingleObject(game, 1500) == WAIT_TIMEOUT)
        dispatch_messages();
    CHECK(GetExitCodeProcess(game, &exit_code) && exit_code == 0);
    pump(300);
    ShowWindow(window, SW_RESTORE);
    in_front(window);
    EVENTUALLY(TEST(device), D3DERR_DEVICENOTRESET);
    EXPECT(reset(device, window, FULLSCREEN), D3D_OK);
}

static HWND volatile hidden_focus, picture;

/* It hands the foreground on to the window that can be seen. */
static LRESULT CALLBACK declining(HWND window, UINT message, WPARAM w, LPARAM l) {
    if (message == WM_NCACTIVATE && w)
        SetForegroundWindow(picture);
    return message == WM_NCACTIVATE ? FALSE : DefWindowProcA(window, message, w, l);
}

static DWORD WINAPI focus_thread(void *ready) {
    hidden_focus = window_on(0, "focus");
    SetWindowLongPtrA(hidden_focus, GWLP_WNDPROC, (LONG_PTR)declining);
    SetEvent(ready);
    pump(INFINITE);
    return 0;
}

/* It is in front, and still may not take the player's screen. */
static void elsewhere(void) {
    const HWND window = in_front(window_on(1, "elsewhere"));
    IDirect3DDevice9 *refused;
    EXPECT(create(object(), 1, window, window, WINDOWED, &refused), D3DERR_DEVICELOST);
    SetEvent(event("elsewhere"));
    pump(INFINITE);
}

static void player(void) {
    const HANDLE ready = event(NULL), away = event("elsewhere");
    picture = in_front(window_on(0, "picture"));
    CreateThread(NULL, 0, focus_thread, ready, 0, NULL);
    await(ready);
    IDirect3DDevice9Ex *film = ex_device(hidden_focus, picture, FULLSCREEN,
                                         D3DCREATE_MULTITHREADED | D3DCREATE_NOWINDOWCHANGES);
    pump(500);
    in_front(picture);
    const HANDLE other = start_partner("elsewhere");
    await(away);
    pump(300);
    CHECK(GetForegroundWindow() != picture);
    EXPECT(PRESENT(film), D3D_OK);
    TerminateProcess(other, 0);
}

static void no_focus_window(void) {
    IDirect3D9 *d3d = object();
    const HWND first = window_on(0, "first"), second = in_front(window_on(0, "second"));
    IDirect3DDevice9 *bystander = device_of(object(), 1, NULL, window_on(1, "bystander"), WINDOWED);
    IDirect3DDevice9 *device = device_of(d3d, 0, NULL, first, WINDOWED);
    /* A Reset can move it to another window. */
    EXPECT(reset(device, second, FULLSCREEN), D3D_OK);
    DestroyWindow(first);
    EXPECT(TEST(device), D3D_OK);
    EXPECT(TEST(bystander), D3DERR_DEVICELOST);
    SetForegroundWindow(GetDesktopWindow());
    EXPECT(TEST(bystander), D3DERR_DEVICENOTRESET);
    IDirect3DDevice9_Release(device);
    ShowWindow(second, SW_RESTORE);
    device = device_of(d3d, 0, NULL, in_front(second), FULLSCREEN);
    EXPECT(TEST(device), D3D_OK);
}

static BOOL modes_are_readable;

static BOOL WINAPI lying_settings(const WCHAR *name, DWORD number, DEVMODEW *mode) {
    return modes_are_readable && EnumDisplaySettingsW(name, number, mode);
}

/* Every top-level window hears of a change, the layer's among them. */
static void announce_a_change(void) {
    EVENTUALLY(FindWindowA("vidarb displays", NULL) != NULL, TRUE);
    SendMessageA(FindWindowA("vidarb displays", NULL), WM_DISPLAYCHANGE, 0, 0);
}

static void monitors(void) {
    deceive_the_layer("user32.dll", "EnumDisplaySettingsW", AS_POINTER(lying_settings));
    const HWND window = window_on(1, "second");
    IDirect3DDevice9 *device = device_of(object(), 1, window, window, WINDOWED);
    for (int round = 0; round < 3; round++) {
        modes_are_readable = !modes_are_readable;
        announce_a_change();
        EXPECT(TEST(device), D3D_OK);
    }
}

/* D3: the second monitor is really switched off, and on again. */
static void switched_off(void) {
    const HWND window = window_on(0, "control");
    IDirect3D9Ex *d3d;
    IDirect3DDevice9 *film, *classic = device_of(object(), 1, window, window, WINDOWED);
    MONITORINFOEXA monitor = {.cbSize = sizeof monitor};
    DEVMODEA modes[2] = {
        {.dmSize = sizeof *modes, .dmFields = DM_POSITION | DM_PELSWIDTH | DM_PELSHEIGHT},
        {.dmSize = sizeof *modes}};
    EXPECT(Direct3DCreate9Ex(D3D_SDK_VERSION, &d3d), D3D_OK);
    film = device_of((IDirect3D9 *)d3d, 1, window, window, WINDOWED);
    GetMonitorInfoA(IDirect3D9Ex_GetAdapterMonitor(d3d, 1), (MONITORINFO *)&monitor);
    CHECK(EnumDisplaySettingsA(monitor.szDevice, ENUM_CURRENT_SETTINGS, &modes[1]));
    for (int on = 0; on < 2; on++) {
        CHECK(ChangeDisplaySettingsExA(monitor.szDevice, &modes[on], NULL,
                                       CDS_UPDATEREGISTRY | CDS_NORESET, NULL) == 0);
        CHECK(ChangeDisplaySettingsExA(NULL, NULL, NULL, 0, NULL) == 0);
        EVENTUALLY(PRESENT(film), S_PRESENT_MODE_CHANGED);
        EXPECT(TEST(classic), D3DERR_DEVICENOTRESET);
        EXPECT(reset(film, window, WINDOWED) | reset(classic, window, WINDOWED), D3D_OK);
        EXPECT(PRESENT(film) | PRESENT(classic), D3D_OK);
        screens("status");
    }
}

static HWND remake(HWND window) {
    const HWND next = in_front(window_on(0, "remade"));
    DestroyWindow(window);
    pump(300);
    return next;
}

/* D1: a toolkit makes the game's window again, while it is windowed and then while it is not. */
static void window_remade(void) {
    HWND window = in_front(window_on(0, "first"));
    IDirect3DDevice9 *bystander = device_of(object(), 1, NULL, window_on(1, "bystander"), WINDOWED);
    IDirect3DDevice9 *device = device_of(object(), 0, window, window, WINDOWED);
    window = remake(window);
    EXPECT(reset(device, window, FULLSCREEN) | PRESENT(device), D3D_OK);
    EXPECT(TEST(bystander), D3DERR_DEVICELOST);
    window = remake(window);
    EXPECT(TEST(bystander), D3DERR_DEVICENOTRESET);
    EVENTUALLY(TEST(device), D3DERR_DEVICENOTRESET);
    EXPECT(reset(device, window, FULLSCREEN) | PRESENT(device), D3D_OK);
    /* The new window is the focus window now. */
    SetForegroundWindow(GetDesktopWindow());
    EXPECT(TEST(device), D3DERR_DEVICELOST);
}

static WNDPROC procedure_of(HWND window) {
    return (WNDPROC)GetWindowLongPtrA(window, GWLP_WNDPROC);
}

static WNDPROC programs_next;

static LRESULT CALLBACK programs_procedure(HWND window, UINT message, WPARAM w, LPARAM l) {
    return CallWindowProcA(programs_next, window, message, w, l);
}

static void nothing_left(void) {
    const HWND window = in_front(window_on(0, "tidy"));
    const WNDPROC own = procedure_of(window);
    IDirect3DDevice9 *device = device_of(object(), 0, window, window, WINDOWED);
    announce_a_change();
    CHECK(procedure_of(window) == own);
    EXPECT(reset(device, window, FULLSCREEN) | reset(device, window, WINDOWED), D3D_OK);
    CHECK(procedure_of(window) == own);
    EXPECT(reset(device, window, FULLSCREEN), D3D_OK);
    CHECK(IDirect3DDevice9_Release(device) == 0);
    CHECK(procedure_of(window) == own && !IsWindowUnicode(window));
    EVENTUALLY(FindWindowA("vidarb displays", NULL) == NULL, TRUE);
}

/* The program puts a procedure in front of the layer's, and messages still get through. */
static void procedure_replaced(void) {
    const HWND window = in_front(window_on(0, "subclassed"));
    IDirect3DDevice9 *device = device_of(object(), 0, window, window, FULLSCREEN);
    programs_next = procedure_of(window);
    SetWindowLongPtrA(window, GWLP_WNDPROC, (LONG_PTR)programs_procedure);
    for (int round = 0; round < 2; round++)
        EXPECT(reset(device, window, WINDOWED) | reset(device, window, FULLSCREEN), D3D_OK);
    SetForegroundWindow(GetDesktopWindow());
    EXPECT(TEST(device), D3DERR_DEVICELOST);
    CHECK(IDirect3DDevice9_Release(device) == 0);
    CHECK(procedure_of(window) == programs_procedure);
    CHECK(GetWindowTextLengthA(window) == sizeof "subclassed" - 1);
}

int main(int argc, char **argv) {
    static const story stories[] = {{"launched", launched},
                                    {"launcher", launcher},
                                    {"elsewhere", elsewhere},
                                    {"player", player},
                                    {"no-focus-window", no_focus_window},
                                    {"monitors", monitors},
                                    {"switched-off", switched_off},
                                    {"window-remade", window_remade},
                                    {"nothing-left", nothing_left},
                                    {"procedure-replaced", procedure_replaced},
                                    {NULL, NULL}};
    return run_story(stories, argc, argv);
}
