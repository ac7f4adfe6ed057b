/* A game's main loop, for the drill. `leaking` forgets one thing when its device is lost. */
#include "support.h"

static BOOL is_told_to_quit(void) {
    pump(10);
    return GetFileAttributesA("quit") != INVALID_FILE_ATTRIBUTES;
}

static IDirect3DSurface9 *make_shadow_map(IDirect3DDevice9 *device) {
    IDirect3DSurface9 *map = NULL;
    const D3DFORMAT format = D3DFMT_A8R8G8B8;
    IDirect3DDevice9_CreateRenderTarget(device, 512, 512, format, 0, 0, 0, &map, 0); /* Leaks. */
    CHECK(map);
    return map;
}

static void classic(BOOL leaks) {
    const HWND window = in_front(window_on(0, "game"));
    IDirect3DDevice9 *device = device_of(object(), 0, window, window, FULLSCREEN);
    IDirect3DSurface9 *shadow_map = make_shadow_map(device);
    announce("running");
    while (!is_told_to_quit()) {
        if (SUCCEEDED(PRESENT(device)) || TEST(device) != D3DERR_DEVICENOTRESET)
            continue;
        if (shadow_map && !leaks)
            IDirect3DSurface9_Release(shadow_map);
        shadow_map = SUCCEEDED(reset(device, window, FULLSCREEN)) ? make_shadow_map(device) : NULL;
    }
}

static void leaking(void) {
    classic(TRUE);
}

static void mended(void) {
    classic(FALSE);
}

/* A 9Ex device on the other monitor, which has to be made again after an unplug. */
static void video(void) {
    const HWND window = window_on(1, "video");
    IDirect3DDevice9 *device = NULL;
    IDirect3D9Ex *d3d;
    EXPECT(Direct3DCreate9Ex(D3D_SDK_VERSION, &d3d), D3D_OK);
    while (!is_told_to_quit()) {
        if (!device && FAILED(create((IDirect3D9 *)d3d, 1, window, window, WINDOWED, &device)))
            continue;
        announce("running");
        const HRESULT result = PRESENT(device);
        if (result == S_PRESENT_MODE_CHANGED)
            EXPECT(reset(device, window, WINDOWED), D3D_OK);
        if (result == D3DERR_DEVICEREMOVED) {
            IDirect3DDevice9_Release(device);
            device = NULL;
        }
    }
}

int main(int argc, char **argv) {
    static const story stories[] = {
        {"leaking", leaking}, {"mended", mended}, {"video", video}, {NULL, NULL}};
    return run_story(stories, argc, argv);
}
