/* The rules, through the real API, in one process. */
#include "support.h"

STORY specification(void) {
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
STORY focus(void) {
    IDirect3D9 *game = object();
    const HWND windows[] = {in_front(window_on(0, "game")), window_on(1, "second")};
    IDirect3DDevice9 *devices[2],
        *bystander = device_of(object(), 0, NULL, window_on(0, "idle"), WINDOWED);
    for (UINT i = 0; i < 2; i++)
        devices[i] = device_of(game, i, windows[0], windows[i], FULLSCREEN);
    await_offer(windows[1]);
    EXPECT(TEST(devices[0]) | TEST(devices[1]), D3D_OK);
    announce("full-screen");

    EVENTUALLY(TEST(devices[0]), D3DERR_DEVICELOST);
    EXPECT(TEST(devices[1]), D3DERR_DEVICELOST);
    EXPECT(reset(devices[1], windows[1], FULLSCREEN), D3DERR_DEVICELOST);
    EXPECT(TEST(bystander), D3DERR_DEVICENOTRESET);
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

STORY ex(void) {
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

STORY ex_resumes(void) {
    const HWND window = in_front(window_on(0, "film"));
    IDirect3DDevice9Ex *film = ex_device(window, window, FULLSCREEN, 0);
    set_width(NULL, 800);
    EVENTUALLY(STATE(film, window), S_PRESENT_MODE_CHANGED);
    SetForegroundWindow(GetDesktopWindow());
    EXPECT(STATE(film, window), S_PRESENT_OCCLUDED);
    EXPECT(STATE(film, NULL), D3D_OK);
    /* X2: no Reset is needed. Nor does it count that Wine has left the window minimised. */
    SetForegroundWindow(window);
    CHECK(IsIconic(window));
    EXPECT(STATE(film, window), D3D_OK);
    IDirect3DDevice9Ex_Release(film);
    set_width(NULL, 0);
}

STORY multihead(void) {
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

static LRESULT CALLBACK changing_mode(HWND window, UINT message, WPARAM w, LPARAM l) {
    if (message == WM_ACTIVATEAPP && !w)
        set_width("\\\\.\\DISPLAY2", 800);
    return DefWindowProcA(window, message, w, l);
}

STORY put_mode_back(void) {
    set_width("\\\\.\\DISPLAY2", 0);
}

STORY mode_change(void) {
    IDirect3D9 *game = object();
    const HWND main = in_front(window_on(0, "main")), second = window_on(1, "second");
    IDirect3DDevice9 *left = device_of(game, 0, main, main, WINDOWED);
    IDirect3DDevice9 *right = device_of(game, 1, main, second, WINDOWED);

    /* A mode that a device's own Reset sets, or puts back, is no change for it. */
    D3DPRESENT_PARAMETERS low = parameters(second, FULLSCREEN);
    low.BackBufferWidth = 800;
    low.BackBufferHeight = 600;
    EXPECT(IDirect3DDevice9_Reset(right, &low), D3D_OK);
    await_offer(second);
    expect_no_mode_change(right);
    EXPECT(reset(right, second, WINDOWED), D3D_OK);
    expect_no_mode_change(right);

    /* A device that notices a change late does not lose one that was made since. */
    SetWindowLongPtrA(main, GWLP_WNDPROC, (LONG_PTR)changing_mode);
    SetForegroundWindow(GetDesktopWindow());
    SetWindowLongPtrA(main, GWLP_WNDPROC, (LONG_PTR)DefWindowProcA);
    IDirect3DDevice9 *later = device_of(game, 1, main, second, WINDOWED);
    EVENTUALLY(TEST(right), D3DERR_DEVICENOTRESET);
    expect_no_mode_change(later);

    await_success(start_partner("put-mode-back"));
    EVENTUALLY(TEST(later), D3DERR_DEVICENOTRESET);
    expect_no_mode_change(left);
}

/* Prints a frame's pixels, which the layer must not change. */
STORY frame(void) {
    static const struct {
        float x, y, z, w;
        D3DCOLOR colour;
    } corners[] = {{32, 4, 0, 1, 0xFF0000}, {60, 60, 0, 1, 0x00FF00}, {4, 60, 0, 1, 0x0000FF}};
    IDirect3D9 *d3d = object();
    const HWND window = window_on(0, "frame");
    IDirect3DDevice9 *device = device_of(d3d, 0, window, window, WINDOWED);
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
}

static DWORD WINAPI from_another_thread(void *device) {
    EXPECT(TEST((IDirect3DDevice9 *)device) | reset(device, NULL, WINDOWED), D3D_OK);
    return 0;
}

/* These fail on Windows, by Microsoft's account. */
STORY warnings(void) {
    const HWND top = in_front(window_on(0, "top"));
    const HWND child = CreateWindowA("test", "", WS_CHILD, 0, 0, 50, 50, top, NULL, NULL, NULL);
    IDirect3DDevice9 *device = device_of(object(), 0, child, top, WINDOWED);
    for (int round = 0; round < 2; round++)
        await(CreateThread(NULL, 0, from_another_thread, device, 0, NULL));
    EXPECT(reset(device, top, FULLSCREEN), D3D_OK);
}

int main(int argc, char **argv) {
    return run_story(argc, argv);
}
