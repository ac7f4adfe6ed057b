/* The foreground, focus windows and monitors, as real programs and real desktops have them. */
#include "support.h"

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
STORY elsewhere(void) {
    const HWND window = in_front(window_on(1, "elsewhere"));
    IDirect3DDevice9 *refused;
    EXPECT(create(object(), 1, window, window, WINDOWED, &refused), D3DERR_DEVICELOST);
    SetEvent(event("elsewhere"));
    pump(INFINITE);
}

STORY player(void) {
    const HANDLE ready = event(NULL), away = event("elsewhere");
    picture = in_front(window_on(0, "picture"));
    CreateThread(NULL, 0, focus_thread, ready, 0, NULL);
    await(ready);
    IDirect3DDevice9Ex *film = ex_device(hidden_focus, picture, FULLSCREEN,
                                         D3DCREATE_MULTITHREADED | D3DCREATE_NOWINDOWCHANGES);
    in_front(picture);
    const HANDLE other = start_partner("elsewhere");
    await(away);
    EVENTUALLY(GetForegroundWindow() != picture, TRUE);
    EXPECT(PRESENT(film), D3D_OK);
    TerminateProcess(other, 0);
}

STORY no_focus_window(void) {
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
    device = device_of(d3d, 0, NULL, in_front(second), FULLSCREEN);
    EXPECT(TEST(device), D3D_OK);
    /* This call does not look at the foreground, so only the layer's thread can have seen it go. */
    SetForegroundWindow(GetDesktopWindow());
    EVENTUALLY((HRESULT)IDirect3DDevice9_GetAvailableTextureMem(device), 0);
}

static BOOL WINAPI unreadable(HMONITOR monitor, MONITORINFO *info) {
    return monitor == MonitorFromWindow(NULL, MONITOR_DEFAULTTOPRIMARY) &&
           GetMonitorInfoW(monitor, info);
}

STORY monitors(void) {
    const HWND window = window_on(1, "second");
    IDirect3DDevice9 *device = device_of(object(), 1, window, window, WINDOWED);
    deceive_the_layer("user32.dll", "GetMonitorInfoW", AS_POINTER(unreadable));
    EXPECT(reset(device_of(object(), 0, window, window, WINDOWED), window, WINDOWED), D3D_OK);
    EXPECT(TEST(device), D3D_OK);
}

/* D3: the second monitor is really switched off, and on again. */
STORY switched_off(void) {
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

/* D1: a toolkit makes the game's window again, while it is windowed and then while it is not. */
STORY window_remade(void) {
    const HWND first = in_front(window_on(0, "first"));
    IDirect3DDevice9 *bystander = device_of(object(), 1, NULL, window_on(1, "bystander"), WINDOWED);
    IDirect3DDevice9 *device = device_of(object(), 0, first, first, WINDOWED);
    const HWND second = in_front(window_on(0, "second"));
    DestroyWindow(first);
    EXPECT(reset(device, second, FULLSCREEN) | PRESENT(device), D3D_OK);
    EXPECT(TEST(bystander), D3DERR_DEVICELOST);
    const HWND window = in_front(window_on(0, "third"));
    DestroyWindow(second);
    EXPECT(TEST(bystander), D3DERR_DEVICENOTRESET);
    EVENTUALLY(TEST(device), D3DERR_DEVICENOTRESET);
    EXPECT(reset(device, window, FULLSCREEN) | PRESENT(device), D3D_OK);
    /* The new window is the focus window now. */
    SetForegroundWindow(GetDesktopWindow());
    EXPECT(TEST(device), D3DERR_DEVICELOST);
}

int main(int argc, char **argv) {
    return run_story(argc, argv);
}
