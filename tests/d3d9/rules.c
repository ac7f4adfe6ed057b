/* The rules, through the real API, in one process. */
#include "support.h"

static void specification(void) {
    IDirect3D9 *game = object(), *editor = object();
    const HWND main = in_front(window_on(0, "main")), second = window_on(1, "second");
    const HWND small = window_on(0, "small"), other = window_on(1, "other");
    IDirect3DDevice9 *preview = device_of(editor, 1, main, other, WINDOWED), *refused;
    IDirect3DDevice9 *console = device_of(game, 1, other, other, WINDOWED);
    IDirect3DDevice9 *overlay = device_of(game, 0, main, small, WINDOWED);
    IDirect3DDevice9 *right = device_of(game, 1, main, second, WINDOWED);

    /* E1: the object owns every adapter, even one that it is not using. */
    IDirect3DDevice9 *left = device_of(game, 0, main, main, FULLSCREEN);
    EXPECT(TEST(preview), D3DERR_DEVICELOST);
    /* E3: another focus window, or a taken adapter, is enough by itself too. */
    EXPECT(TEST(console), D3DERR_DEVICELOST);
    EXPECT(TEST(overlay), D3DERR_DEVICELOST);
    /* E4. */
    EXPECT(PRESENT(preview), D3DERR_DEVICELOST);
    EXPECT(reset(preview, other, WINDOWED), D3DERR_DEVICELOST);
    EXPECT(reset(preview, other, FULLSCREEN), D3DERR_DEVICELOST);
    CHECK(IDirect3DDevice9_GetAvailableTextureMem(preview) == 0);
    /* E5. */
    EXPECT(TEST(right), D3D_OK);
    CHECK(IDirect3DDevice9_GetAvailableTextureMem(right) != 0);
    EXPECT(reset(right, second, FULLSCREEN), D3D_OK);
    EXPECT(TEST(left), D3D_OK);
    /* E6. */
    EXPECT(create(editor, 1, other, other, WINDOWED, &refused), D3DERR_DEVICELOST);
    CHECK(!refused);
    EXPECT(create(game, 1, main, other, FULLSCREEN, &refused), D3DERR_DEVICELOST);
    EXPECT(PRESENT(right), D3D_OK);
    /* E7. */
    EXPECT(reset(left, main, WINDOWED), D3D_OK);
    EXPECT(TEST(overlay), D3DERR_DEVICELOST);
    device_of(game, 0, main, small, WINDOWED);
    /* E2: the last full-screen device ends it, by being destroyed or by being reset. */
    EXPECT(TEST(preview), D3DERR_DEVICELOST);
    CHECK(IDirect3DDevice9_Release(right) == 0);
    EXPECT(TEST(preview), D3DERR_DEVICENOTRESET);
    EXPECT(reset(left, main, FULLSCREEN), D3D_OK);
    EXPECT(TEST(overlay), D3DERR_DEVICELOST);
    EXPECT(reset(left, main, WINDOWED), D3D_OK);
    EXPECT(TEST(overlay), D3DERR_DEVICENOTRESET);
    EXPECT(reset(preview, other, WINDOWED), D3D_OK);
    EXPECT(PRESENT(preview), D3D_OK);
}

/* The script moves the focus away and back. */
static void focus(void) {
    IDirect3D9 *game = object();
    const HWND windows[] = {in_front(window_on(0, "game")), window_on(1, "second")};
    IDirect3DDevice9 *devices[2],
        *bystander = device_of(object(), 0, NULL, window_on(0, "idle"), WINDOWED);
    for (UINT i = 0; i < 2; i++)
        devices[i] = device_of(game, i, windows[0], windows[i], FULLSCREEN);
    pump(1000);
    EXPECT(TEST(devices[0]) | TEST(devices[1]), D3D_OK);
    announce("full-screen");

    EVENTUALLY(TEST(devices[0]), D3DERR_DEVICELOST);
    EXPECT(TEST(devices[1]), D3DERR_DEVICELOST);
    EXPECT(reset(devices[1], windows[1], FULLSCREEN), D3DERR_DEVICELOST);
    EXPECT(TEST(bystander), D3DERR_DEVICENOTRESET);
    pump(1000);
    announce("lost");

    for (UINT i = 0; i < 2; i++)
        EVENTUALLY(TEST(devices[i]), D3DERR_DEVICENOTRESET);
    for (UINT i = 0; i < 2; i++)
        EXPECT(reset(devices[i], windows[i], FULLSCREEN), D3D_OK);
    EXPECT(PRESENT(devices[0]) | PRESENT(devices[1]), D3D_OK);
    EXPECT(TEST(bystander), D3DERR_DEVICELOST);

    /* A destroyed focus window ends exclusive mode. */
    DestroyWindow(windows[0]);
    EXPECT(TEST(bystander), D3DERR_DEVICENOTRESET);
    EXPECT(PRESENT(devices[1]), D3DERR_DEVICELOST);
}

#define STATE IDirect3DDevice9Ex_CheckDeviceState

static void ex(void) {
    const HWND main = in_front(window_on(0, "main")), video = window_on(0, "video");
    const HWND aside = window_on(1, "aside");
    D3DPRESENT_PARAMETERS wanted = parameters(video, WINDOWED);
    D3DDISPLAYMODEEX mode = {
        sizeof mode, 1024, 768, 0, D3DFMT_X8R8G8B8, D3DSCANLINEORDERING_PROGRESSIVE};
    IDirect3DDevice9 *game = device_of(object(), 0, main, main, FULLSCREEN);
    IDirect3DDevice9Ex *film = ex_device(video, video, WINDOWED, 0);
    EXPECT(TEST(film), D3D_OK);
    EXPECT(STATE(film, video), S_PRESENT_OCCLUDED);
    EXPECT(STATE(film, NULL), S_PRESENT_OCCLUDED);
    /* It is the window that is asked about that counts. */
    EXPECT(STATE(film, aside), D3D_OK);
    EXPECT(STATE(film, window_on(0, "beneath")), S_PRESENT_OCCLUDED);
    EXPECT(IDirect3DDevice9Ex_PresentEx(film, NULL, NULL, NULL, NULL, 0), S_PRESENT_OCCLUDED);
    EXPECT(IDirect3DDevice9Ex_ResetEx(film, &wanted, NULL), D3D_OK);
    wanted = parameters(video, FULLSCREEN);
    EXPECT(IDirect3DDevice9Ex_ResetEx(film, &wanted, &mode), D3DERR_DEVICELOST);
    IDirect3DDevice9_Release(game);
    EXPECT(STATE(film, video), D3D_OK);

    ShowWindow(video, SW_SHOWMINNOACTIVE);
    EXPECT(STATE(film, video), S_PRESENT_OCCLUDED);
    EXPECT(PRESENT(film), S_PRESENT_OCCLUDED);
    EXPECT(STATE(film, aside) | IDirect3DDevice9Ex_Present(film, NULL, NULL, aside, NULL), D3D_OK);
    ShowWindow(video, SW_RESTORE);
    EXPECT(STATE(film, video) | PRESENT(film), D3D_OK);
}

static void ex_resumes(void) {
    const HWND window = in_front(window_on(0, "film"));
    IDirect3DDevice9Ex *film = ex_device(window, window, FULLSCREEN, 0);
    DEVMODEA mode = {.dmSize = sizeof mode,
                     .dmFields = DM_PELSWIDTH | DM_PELSHEIGHT,
                     .dmPelsWidth = 800,
                     .dmPelsHeight = 600};
    pump(500);
    CHECK(ChangeDisplaySettingsA(&mode, CDS_FULLSCREEN) == 0);
    EVENTUALLY(STATE(film, window), S_PRESENT_MODE_CHANGED);
    SetForegroundWindow(GetDesktopWindow());
    EXPECT(STATE(film, window), S_PRESENT_OCCLUDED);
    EXPECT(STATE(film, NULL), D3D_OK);
    pump(500);
    /* X2: no Reset is needed. Nor does it count that Wine has left the window minimised. */
    SetForegroundWindow(window);
    CHECK(IsIconic(window));
    EXPECT(STATE(film, window), D3D_OK);
    IDirect3DDevice9Ex_Release(film);
    ChangeDisplaySettingsA(NULL, 0);
}

static void multihead(void) {
    IDirect3D9 *game = object();
    const HWND left = in_front(window_on(0, "left")), right = window_on(1, "right");
    D3DPRESENT_PARAMETERS heads[] = {parameters(left, FULLSCREEN), parameters(right, FULLSCREEN)};
    const DWORD flags = D3DCREATE_SOFTWARE_VERTEXPROCESSING | D3DCREATE_ADAPTERGROUP_DEVICE;
    IDirect3DDevice9 *wall, *inset = device_of(game, 1, left, window_on(1, "inset"), WINDOWED);
    EXPECT(IDirect3D9_CreateDevice(game, 1, D3DDEVTYPE_HAL, left, flags, heads, &wall),
           D3DERR_INVALIDCALL);
    EXPECT(IDirect3D9_CreateDevice(game, 0, D3DDEVTYPE_HAL, left, flags, heads, &wall), D3D_OK);
    /* M2: it has the second head too. */
    EXPECT(TEST(inset), D3DERR_DEVICELOST);
    EXPECT(reset(wall, left, WINDOWED), D3DERR_INVALIDCALL);
    CHECK(IDirect3DDevice9_Release(wall) == 0);
    EXPECT(TEST(inset), D3DERR_DEVICENOTRESET);
    /* Another object declares no group again. */
    object();
}

static void mode_change(void) {
    IDirect3D9 *game = object();
    const HWND main = in_front(window_on(0, "main")), second = window_on(1, "second");
    IDirect3DDevice9 *left = device_of(game, 0, main, main, WINDOWED);
    IDirect3DDevice9 *right = device_of(game, 1, main, second, WINDOWED);

    /* A mode that a Reset sets, or puts back, is not one from outside. */
    D3DPRESENT_PARAMETERS low = parameters(second, FULLSCREEN);
    low.BackBufferWidth = 800;
    low.BackBufferHeight = 600;
    EXPECT(IDirect3DDevice9_Reset(right, &low), D3D_OK);
    pump(1000);
    EXPECT(TEST(right), D3D_OK);
    EXPECT(reset(right, second, WINDOWED), D3D_OK);
    pump(1000);
    EXPECT(TEST(left) | TEST(right), D3D_OK);

    MONITORINFOEXA monitor = {.cbSize = sizeof monitor};
    DEVMODEA mode = {.dmSize = sizeof mode,
                     .dmFields = DM_PELSWIDTH | DM_PELSHEIGHT,
                     .dmPelsWidth = 800,
                     .dmPelsHeight = 600};
    GetMonitorInfoA(IDirect3D9_GetAdapterMonitor(game, 1), (MONITORINFO *)&monitor);
    CHECK(ChangeDisplaySettingsExA(monitor.szDevice, &mode, NULL, CDS_FULLSCREEN, NULL) == 0);
    EVENTUALLY(TEST(right), D3DERR_DEVICENOTRESET);
    EXPECT(TEST(left), D3D_OK);
    CHECK(ChangeDisplaySettingsExA(monitor.szDevice, NULL, NULL, 0, NULL) == 0);
}

/* Prints a frame's pixels and some reference counts, which the layer must not change. */
static void frame(void) {
    static const struct {
        float x, y, z, w;
        D3DCOLOR colour;
    } corners[] = {{32, 4, 0, 1, 0xFF0000}, {60, 60, 0, 1, 0x00FF00}, {4, 60, 0, 1, 0x0000FF}};
    IDirect3D9 *d3d = object(), *parent;
    const HWND window = window_on(0, "frame");
    IDirect3DDevice9 *device = device_of(d3d, 0, window, window, WINDOWED), *owner;
    IDirect3DSurface9 *target, *copy;
    D3DLOCKED_RECT pixels;
    D3DPERF_BeginEvent(0, L"frame");
    printf("nesting %d\n", D3DPERF_EndEvent());
    IDirect3DDevice9_Clear(device, 0, NULL, D3DCLEAR_TARGET, 0x203040, 1, 0);
    IDirect3DDevice9_BeginScene(device);
    IDirect3DDevice9_SetFVF(device, D3DFVF_XYZRHW | D3DFVF_DIFFUSE);
    EXPECT(
        IDirect3DDevice9_DrawPrimitiveUP(device, D3DPT_TRIANGLELIST, 1, corners, sizeof *corners),
        D3D_OK);
    IDirect3DDevice9_EndScene(device);
    EXPECT(IDirect3DDevice9_GetRenderTarget(device, 0, &target), D3D_OK);
    EXPECT(IDirect3DDevice9_CreateOffscreenPlainSurface(device, 64, 64, D3DFMT_X8R8G8B8,
                                                        D3DPOOL_SYSTEMMEM, &copy, NULL),
           D3D_OK);
    EXPECT(IDirect3DDevice9_GetRenderTargetData(device, target, copy), D3D_OK);
    EXPECT(IDirect3DSurface9_LockRect(copy, &pixels, NULL, D3DLOCK_READONLY), D3D_OK);
    for (int i = 0; i < 64 * 64; i++)
        printf("%06lX\n",
               ((DWORD *)((char *)pixels.pBits + i / 64 * pixels.Pitch))[i % 64] & 0xFFFFFF);
    IDirect3DSurface9_UnlockRect(copy);
    EXPECT(PRESENT(device), D3D_OK);

    CHECK(IDirect3DSurface9_GetDevice(target, &owner) == D3D_OK && owner == device);
    CHECK(IDirect3DDevice9_GetDirect3D(device, &parent) == D3D_OK && parent == d3d);
    void *held[] = {owner, parent, d3d, device, copy, target};
    for (size_t i = 0; i < ARRAYSIZE(held); i++)
        printf("references %lu\n", IUnknown_Release((IUnknown *)held[i]));
}

static IDirect3DDevice9 *asked_in_a_message;
static int messages_answered;

static LRESULT CALLBACK asking(HWND window, UINT message, WPARAM w, LPARAM l) {
    IDirect3DStateBlock9 *block;
    if (asked_in_a_message &&
        IDirect3DDevice9_CreateStateBlock(asked_in_a_message, D3DSBT_ALL, &block) == D3D_OK) {
        IDirect3DStateBlock9_Release(block);
        /* Another process, or thread, could have the lock now. */
        const HANDLE lock =
            OpenMutexA(SYNCHRONIZE | MUTEX_MODIFY_STATE, FALSE, SESSION_NAME "-lock");
        CHECK(lock && !ReleaseMutex(lock));
        CloseHandle(lock);
        messages_answered++;
    }
    return DefWindowProcA(window, message, w, l);
}

/* A window procedure uses Direct3D in the middle of a Reset, and finds the lock free. */
static void reentry(void) {
    IDirect3D9 *game = object();
    const HWND main = in_front(window_on(0, "main")), second = in_front(window_on(1, "second"));
    IDirect3DDevice9 *device = device_of(game, 0, main, main, WINDOWED);
    asked_in_a_message = device_of(game, 1, main, second, WINDOWED);
    SetWindowLongPtrA(second, GWLP_WNDPROC, (LONG_PTR)asking);
    EXPECT(reset(device, main, FULLSCREEN), D3D_OK);
    CHECK(messages_answered > 0);
}

static DWORD WINAPI from_another_thread(void *device) {
    EXPECT(TEST((IDirect3DDevice9 *)device) | reset(device, NULL, WINDOWED), D3D_OK);
    return 0;
}

/* These fail on Windows, by Microsoft's account. */
static void warnings(void) {
    const HWND top = in_front(window_on(0, "top"));
    const HWND child = CreateWindowA("test", "", WS_CHILD, 0, 0, 50, 50, top, NULL, NULL, NULL);
    IDirect3DDevice9 *device = device_of(object(), 0, child, top, WINDOWED);
    for (int round = 0; round < 2; round++)
        await(CreateThread(NULL, 0, from_another_thread, device, 0, NULL));
    EXPECT(reset(device, top, FULLSCREEN), D3D_OK);
}

int main(int argc, char **argv) {
    static const story stories[] = {{"specification", specification},
                                    {"focus", focus},

                                    {"ex", ex},
                                    {"ex-resumes", ex_resumes},
                                    {"multihead", multihead},
                                    {"mode-change", mode_change},
                                    {"frame", frame},
                                    {"warnings", warnings},
                                    {"reentry", reentry},
                                    {NULL, NULL}};
    return run_story(stories, argc, argv);
}
