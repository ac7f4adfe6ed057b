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
        for (MSG message; PeekMessageA(&message, NULL, 0, 0, PM_REMOVE);)
            DispatchMessageA(&message);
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

/* Only the layer is deceived: its own import of the function is replaced. */
static void deceive_the_layer(const char *function, void *liar) {
    const char *const base = (const char *)GetModuleHandleA("d3d9.dll");
    const IMAGE_NT_HEADERS *headers =
        (const void *)(base + ((const IMAGE_DOS_HEADER *)base)->e_lfanew);
    const IMAGE_DATA_DIRECTORY imports =
        headers->OptionalHeader.DataDirectory[IMAGE_DIRECTORY_ENTRY_IAT];
    void *const real = AS_POINTER(GetProcAddress(GetModuleHandleA("user32.dll"), function));
    void *const *place = (const void *)(base + imports.VirtualAddress);
    while (*place != real)
        CHECK((const char *)++place < base + imports.VirtualAddress + imports.Size);
    overwrite(place, liar);
}

static BOOL modes_are_readable, second_is_attached = TRUE;

static BOOL WINAPI lying_settings(const WCHAR *name, DWORD number, DEVMODEW *mode) {
    return modes_are_readable && EnumDisplaySettingsW(name, number, mode);
}

static BOOL WINAPI lying_devices(const WCHAR *name, DWORD index, DISPLAY_DEVICEW *display,
                                 DWORD flags) {
    const BOOL found = EnumDisplayDevicesW(name, index, display, flags);
    if (!second_is_attached && !(display->StateFlags & DISPLAY_DEVICE_PRIMARY_DEVICE))
        display->StateFlags = 0;
    return found;
}

static void monitors(void) {
    deceive_the_layer("EnumDisplaySettingsW", AS_POINTER(lying_settings));
    deceive_the_layer("EnumDisplayDevicesW", AS_POINTER(lying_devices));
    const HWND window = window_on(1, "second");
    IDirect3DDevice9 *device = device_of(object(), 1, window, window, WINDOWED);
    for (int round = 0; round < 3; round++) {
        modes_are_readable = !modes_are_readable;
        SendMessageA(window, WM_DISPLAYCHANGE, 0, 0);
        EXPECT(TEST(device), D3D_OK);
    }
    second_is_attached = FALSE;
    SendMessageA(window, WM_DISPLAYCHANGE, 0, 0);
    EXPECT(TEST(device), D3DERR_DEVICELOST);
    second_is_attached = TRUE;
    SendMessageA(window, WM_DISPLAYCHANGE, 0, 0);
    EXPECT(TEST(device), D3DERR_DEVICENOTRESET);
}

int main(int argc, char **argv) {
    static const story stories[] = {{"launched", launched},
                                    {"launcher", launcher},
                                    {"elsewhere", elsewhere},
                                    {"player", player},
                                    {"no-focus-window", no_focus_window},
                                    {"monitors", monitors},
                                    {NULL, NULL}};
    return run_story(stories, argc, argv);
}
