/* A small game for the drill. It is correct unless an argument starting with "bug-" breaks it, so a
 * broken game and its mended twin differ in that argument alone. Other arguments choose its design.
 */
#include "support.h"

static char **traits;

static BOOL has(const char *trait) {
    for (char **each = traits; *each; each++)
        if (strcmp(*each, trait) == 0)
            return TRUE;
    return FALSE;
}

typedef struct screen {
    UINT monitor;
    HWND window, side_window;
    IDirect3DDevice9 *device;
    IDirect3DSurface9 *shadow_map;
    IDirect3DVertexBuffer9 *triangle;
    IDirect3DSwapChain9 *side_chain;
    /* A bug shows only in the last screen's recovery, and not in how it is first set up. */
    BOOL is_last, has_been_lost;
} screen;

static IDirect3D9 *d3d;
static HWND focus;
static BOOL is_active = TRUE, is_closed;

static BOOL suffers(const screen *shown, const char *bug) {
    return shown->is_last && shown->has_been_lost && has(bug);
}

static LRESULT CALLBACK on_message(HWND window, UINT message, WPARAM w, LPARAM l) {
    if (message == WM_ACTIVATEAPP) {
        announce(w ? "activated" : "deactivated");
        is_active = w && (is_active || !has("bug-stays-paused"));
    }
    is_closed |= message == WM_CLOSE && !has("ignores-close");
    return message == WM_CLOSE ? 0 : DefWindowProcA(window, message, w, l);
}

static D3DPRESENT_PARAMETERS wanted_for(HWND window) {
    D3DPRESENT_PARAMETERS wanted = parameters(window, !has("fullscreen"));
    wanted.PresentationInterval = D3DPRESENT_INTERVAL_IMMEDIATE;
    if (has("multisampled"))
        wanted.MultiSampleType = D3DMULTISAMPLE_4_SAMPLES;
    if (has("16-bit"))
        wanted.BackBufferFormat = D3DFMT_R5G6B5;
    return wanted;
}

typedef struct corner {
    float x, y, z;
    D3DCOLOR colour;
} corner;

enum { CORNER_FORMAT = D3DFVF_XYZ | D3DFVF_DIFFUSE, ORANGE = 0xff8000 };

static void make_shadow_map(screen *shown) {
    IDirect3DDevice9 *const device = shown->device;
    IDirect3DSurface9 **const map = &shown->shadow_map;
    const D3DFORMAT format = D3DFMT_A8R8G8B8;
    IDirect3DDevice9_CreateRenderTarget(device, 512, 512, format, 0, 0, 0, map, 0); /* Leaks. */
    CHECK(*map);
}

static void make_triangle(screen *shown) {
    const float reach = has("covers-all") ? 9 : 0.5f;
    const corner corners[] = {
        {-reach, -reach, 0, ORANGE}, {0, reach, 0, ORANGE}, {reach, -reach, 0, ORANGE}};
    void *memory;
    EXPECT(IDirect3DDevice9_CreateVertexBuffer(shown->device, sizeof corners, 0, 0, D3DPOOL_DEFAULT,
                                               &shown->triangle, NULL),
           D3D_OK);
    EXPECT(IDirect3DVertexBuffer9_Lock(shown->triangle, 0, 0, &memory, 0), D3D_OK);
    memcpy(memory, corners, sizeof corners);
    IDirect3DVertexBuffer9_Unlock(shown->triangle);
}

static void set_up(screen *shown) {
    make_shadow_map(shown);
    if (!suffers(shown, "bug-no-buffer"))
        make_triangle(shown);
    /* With lighting on and no light, the triangle is black. */
    if (!suffers(shown, "bug-no-states"))
        IDirect3DDevice9_SetRenderState(shown->device, D3DRS_LIGHTING, FALSE);
    if (shown->side_window && !suffers(shown, "bug-no-chain")) {
        D3DPRESENT_PARAMETERS wanted = wanted_for(shown->side_window);
        IDirect3DDevice9_CreateAdditionalSwapChain(shown->device, &wanted, &shown->side_chain);
    }
}

#define RELEASE(thing) ((thing) ? IUnknown_Release(thing) : 0, (thing) = NULL)

static void tear_down(screen *shown) {
    if (!has("bug-leak") && !has("old-device-lives"))
        RELEASE(shown->shadow_map);
    RELEASE(shown->triangle);
    RELEASE(shown->side_chain);
}

static void make_device(screen *shown) {
    D3DPRESENT_PARAMETERS wanted = wanted_for(shown->window);
    if (SUCCEEDED(IDirect3D9_CreateDevice(d3d, shown->monitor, D3DDEVTYPE_HAL, focus,
                                          D3DCREATE_SOFTWARE_VERTEXPROCESSING, &wanted,
                                          &shown->device)))
        set_up(shown);
    else if (has("quits-on-error"))
        TerminateProcess(GetCurrentProcess(), 3);
}

static void recover(screen *shown, HRESULT state) {
    D3DPRESENT_PARAMETERS wanted = wanted_for(shown->window);
    shown->has_been_lost = TRUE;
    /* Only a message could end a loss of the foreground. */
    while (has("bug-no-messages") && TEST(shown->device) == D3DERR_DEVICELOST)
        Sleep(20);
    if (suffers(shown, "bug-no-reset") || (state == D3DERR_DEVICELOST && !has("bug-too-early")))
        return;
    tear_down(shown);
    if (has("bug-crash"))
        IUnknown_Release(shown->triangle);
    if (has("remakes") || state == D3DERR_DEVICEREMOVED)
        RELEASE(shown->device);
    else if (SUCCEEDED(IDirect3DDevice9_Reset(shown->device, &wanted)))
        set_up(shown);
    else if (has("quits-on-error"))
        TerminateProcess(GetCurrentProcess(), 3);
}

static void wait_for_gpu(IDirect3DDevice9 *device) {
    IDirect3DQuery9 *query;
    HRESULT result;
    EXPECT(IDirect3DDevice9_CreateQuery(device, D3DQUERYTYPE_EVENT, &query), D3D_OK);
    IDirect3DQuery9_Issue(query, D3DISSUE_END);
    while ((result = IDirect3DQuery9_GetData(query, NULL, 0, D3DGETDATA_FLUSH)) != S_OK &&
           (result != D3DERR_DEVICELOST || has("bug-spins")))
        Sleep(10);
    IUnknown_Release(query);
}

static void draw_scene(const screen *shown) {
    const D3DRECT score = {2, 2, 10, 4};
    IDirect3DDevice9 *const device = shown->device;
    const float slide = has("moves") ? (float)(GetTickCount() % 1000) / 1000 - 0.5f : 0;
    const D3DMATRIX place = {.m = {{1, 0, 0, 0}, {0, 1, 0, 0}, {0, 0, 1, 0}, {slide, 0, 0, 1}}};
    IDirect3DDevice9_BeginScene(device);
    IDirect3DDevice9_SetTransform(device, D3DTS_WORLD, &place);
    IDirect3DDevice9_SetStreamSource(device, 0, shown->triangle, 0, sizeof(corner));
    /* As an engine does, it binds the format with the buffer. A Reset leaves none bound. */
    if (shown->triangle)
        IDirect3DDevice9_SetFVF(device, CORNER_FORMAT);
    else
        IDirect3DDevice9_SetVertexDeclaration(device, NULL);
    IDirect3DDevice9_DrawPrimitive(device, D3DPT_TRIANGLELIST, 0, 1); /* Fails. */
    if (has("score") && !suffers(shown, "bug-no-score"))
        IDirect3DDevice9_Clear(device, 1, &score, D3DCLEAR_TARGET, ORANGE, 1, 0);
    /* It has no indices, before a loss or after. */
    if (has("bad-draw"))
        CHECK(FAILED(
            IDirect3DDevice9_DrawIndexedPrimitive(device, D3DPT_TRIANGLELIST, 0, 0, 3, 0, 1)));
    IDirect3DDevice9_EndScene(device);
}

/* A game that fades is black for a while after each recovery, and at its start. */
static void draw(const screen *shown, BOOL is_dark) {
    IDirect3DDevice9_Clear(shown->device, 0, NULL, D3DCLEAR_TARGET,
                           has("plain") ? GetTickCount() | 0x800000 : 0, 1, 0);
    if (!is_dark && !has("plain"))
        draw_scene(shown);
}

static void draw_side_window(const screen *shown, BOOL is_dark) {
    IDirect3DSurface9 *own, *side;
    IDirect3DDevice9_GetRenderTarget(shown->device, 0, &own);
    IDirect3DSwapChain9_GetBackBuffer(shown->side_chain, 0, D3DBACKBUFFER_TYPE_MONO, &side);
    IDirect3DDevice9_SetRenderTarget(shown->device, 0, side);
    draw(shown, is_dark || suffers(shown, "bug-dark-chain"));
    IDirect3DSwapChain9_Present(shown->side_chain, NULL, NULL, NULL, NULL, 0);
    IDirect3DDevice9_SetRenderTarget(shown->device, 0, own);
    IUnknown_Release(side);
    IUnknown_Release(own);
}

static HRESULT state_of(const screen *shown) {
    if (!has("ex"))
        return TEST(shown->device);
    /* It draws on through S_PRESENT_MODE_CHANGED and S_PRESENT_OCCLUDED, which are successes. */
    return IDirect3DDevice9Ex_CheckDeviceState((IDirect3DDevice9Ex *)shown->device, shown->window);
}

static void run_frame(screen *shown) {
    static DWORD dark_since;
    if (!shown->device && !suffers(shown, "bug-no-device"))
        make_device(shown);
    if (!shown->device)
        return;
    if (has("query"))
        wait_for_gpu(shown->device);
    const HRESULT state = state_of(shown);
    if (FAILED(state) || !dark_since)
        dark_since = GetTickCount();
    if (FAILED(state) || suffers(shown, "bug-resets") || has("resets"))
        recover(shown, state);
    if (FAILED(state) || suffers(shown, "bug-stops"))
        return;
    const BOOL is_dark = has("fades") && GetTickCount() - dark_since < 1500;
    if (shown->side_chain)
        draw_side_window(shown, is_dark);
    draw(shown, is_dark);
    if (!has("offscreen") && !has("side-only"))
        PRESENT(shown->device);
}

static HWND open_window(UINT monitor) {
    const HWND window = window_on(monitor, "game");
    SetWindowLongPtrA(window, GWLP_WNDPROC, (LONG_PTR)on_message);
    return !focus && (has("fullscreen") || has("rests")) ? in_front(window) : window;
}

/* Engines make a device to learn what the card can do. */
static void probe(void) {
    const HWND window = window_on(0, "probe");
    IDirect3DDevice9 *const device = device_of(d3d, 0, window, window, WINDOWED);
    PRESENT(device);
    pump(1500);
    IUnknown_Release(device);
}

int main(int argc, char **argv) {
    screen screens[2] = {{.monitor = 0}, {.monitor = 1}};
    traits = argv + (argc > 0);
    const size_t first = has("on-second"), count = has("two-devices") ? 2 : first + 1;
    if (has("launcher")) {
        start_partner("by-launcher");
        return 0;
    }
    if (has("never-starts") || has("starts-late"))
        Sleep(has("starts-late") ? 11000 : INFINITE);
    if (has("ex"))
        EXPECT(Direct3DCreate9Ex(D3D_SDK_VERSION, (IDirect3D9Ex **)&d3d), D3D_OK);
    else
        d3d = Direct3DCreate9(D3D_SDK_VERSION);
    if (has("probes"))
        probe();
    screens[count - 1].is_last = TRUE;
    for (screen *shown = screens + first; shown < screens + count; shown++) {
        shown->window = open_window(shown->monitor);
        focus = focus ? focus : shown->window;
        shown->side_window = has("side") || has("side-only") ? window_on(0, "side") : NULL;
        make_device(shown);
        CHECK(shown->device);
        /* Its first draw is slow. */
        draw(shown, FALSE);
    }
    for (char **each = traits; *each; each++)
        printf("trait <%s>\n", *each);
    announce("running");
    /* So that many games leave the processor to each other while they start. */
    for (; has("waits") && GetFileAttributesA("drilling") == INVALID_FILE_ATTRIBUTES; Sleep(200))
        dispatch_messages();
    if (has("loads"))
        pump(3000);
    if (has("bug-crash-early"))
        IUnknown_Release(screens->side_chain);
    for (; !is_closed; dispatch_messages(), Sleep(50))
        for (screen *shown = screens + first; shown < screens + count; shown++)
            if (!has("never-draws") && (is_active || !has("rests")))
                run_frame(shown);
    return finish();
}
