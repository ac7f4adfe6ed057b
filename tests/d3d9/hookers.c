/* Overlays and other hookers, above the layer and below it. */
#include "support.h"

static HWND window;
static __typeof__(((IDirect3DDevice9Vtbl *)0)->Reset) saved_reset;
static int resets_seen;
static IDirect3DStateBlock9 *overlays_block;

/* Like an overlay, it has something of its own that would block a Reset. */
static HRESULT WINAPI overlay_reset(IDirect3DDevice9 *device, D3DPRESENT_PARAMETERS *wanted) {
    resets_seen++;
    if (overlays_block)
        IDirect3DStateBlock9_Release(overlays_block);
    overlays_block = NULL;
    const HRESULT result = saved_reset(device, wanted);
    if (SUCCEEDED(result))
        EXPECT(IDirect3DDevice9_CreateStateBlock(device, D3DSBT_ALL, &overlays_block), D3D_OK);
    return result;
}

static void hook_reset(const IDirect3DDevice9Vtbl *table) {
    saved_reset = table->Reset;
    overwrite(&table->Reset, AS_POINTER(overlay_reset));
}

static void unhook_reset(const IDirect3DDevice9Vtbl *table) {
    overwrite(&table->Reset, AS_POINTER(saved_reset));
    IDirect3DStateBlock9_Release(overlays_block);
    overlays_block = NULL;
}

static const IDirect3DDevice9Vtbl *table_of_a_null_device(IDirect3D9 *d3d) {
    D3DPRESENT_PARAMETERS wanted = parameters(window, WINDOWED);
    IDirect3DDevice9 *device;
    EXPECT(IDirect3D9_CreateDevice(d3d, 0, D3DDEVTYPE_NULLREF, window,
                                   D3DCREATE_SOFTWARE_VERTEXPROCESSING, &wanted, &device),
           D3D_OK);
    const IDirect3DDevice9Vtbl *table = device->lpVtbl;
    CHECK(IDirect3DDevice9_Release(device) == 0 && IDirect3D9_Release(d3d) == 0);
    return table;
}

static void copies_tables(void) {
    static IDirect3DDevice9ExVtbl device_table;
    static IDirect3D9ExVtbl object_table;
    static IDirect3DSwapChain9ExVtbl chain_table;
    IDirect3D9 *d3d = object();
    IDirect3DSwapChain9 *chain;
    d3d->lpVtbl = memcpy(&object_table, d3d->lpVtbl, sizeof object_table);
    IDirect3DDevice9 *device = device_of(d3d, 0, window, window, WINDOWED);
    device->lpVtbl = memcpy(&device_table, device->lpVtbl, sizeof device_table);
    hook_reset(device->lpVtbl);
    expect_the_layer(device, window);
    CHECK(resets_seen == 2);

    EXPECT(IDirect3DDevice9_GetSwapChain(device, 0, &chain), D3D_OK);
    chain->lpVtbl = memcpy(&chain_table, chain->lpVtbl, sizeof chain_table);
    EXPECT(IDirect3DSwapChain9_Present(chain, NULL, NULL, NULL, NULL, 0), D3D_OK);
    CHECK(IDirect3DSwapChain9_Release(chain) == 0);
}

static void hooks_first_and_leaves(IDirect3D9 *overlays_object) {
    const IDirect3DDevice9Vtbl *table = table_of_a_null_device(overlays_object);
    hook_reset(table);
    IDirect3DDevice9 *device = device_of(object(), 0, window, window, WINDOWED);
    for (int round = 0; round < 2; round++)
        expect_the_layer(device, window);
    CHECK(resets_seen >= 2);
    unhook_reset(table);
    expect_the_layer(device, window);
}

static void hooks_first_above(void) {
    hooks_first_and_leaves(object());
}

static void hooks_first_below(void) {
    hooks_first_and_leaves(systems_object());
}

static __typeof__(((IUnknownVtbl *)0)->Release) saved_release;

static ULONG WINAPI overlay_release(IUnknown *thing) {
    return saved_release(thing);
}

/* While it is undone the layer misses Releases, which must not be taken for leaks. */
static void undoes_a_patch(void) {
    IDirect3DDevice9 *dummy = device_of(systems_object(), 0, window, window, WINDOWED);
    IDirect3DStateBlock9 *block;
    EXPECT(IDirect3DDevice9_CreateStateBlock(dummy, D3DSBT_ALL, &block), D3D_OK);
    const IUnknownVtbl *table = (const IUnknownVtbl *)block->lpVtbl;
    saved_release = table->Release;
    overwrite(&table->Release, AS_POINTER(overlay_release));

    IDirect3DDevice9 *device = device_of(object(), 0, window, window, WINDOWED);
    EXPECT(IDirect3DDevice9_CreateStateBlock(device, D3DSBT_ALL, &block), D3D_OK);
    overwrite(&table->Release, AS_POINTER(saved_release));
    CHECK(IDirect3DStateBlock9_Release(block) == 0);
    EXPECT(reset(device, window, WINDOWED), D3D_OK);
    expect_the_layer(device, window);
}

static IDirect3DDevice9Vtbl pristine;

/* As Windows does: the device's table is written afresh. */
static HRESULT WINAPI rewriting_begin_state_block(IDirect3DDevice9 *real) {
    for (size_t slot = 0; slot < sizeof pristine / sizeof(void *); slot++)
        overwrite((void *const *)real->lpVtbl + slot, ((void **)&pristine)[slot]);
    return IDirect3DDevice9_BeginStateBlock(real);
}

static void runtime_rewrites(void) {
    const IDirect3DDevice9Vtbl *table = table_of_a_null_device(systems_object());
    IDirect3DStateBlock9 *block;
    pristine = *table;
    overwrite(&table->BeginStateBlock, AS_POINTER(rewriting_begin_state_block));
    IDirect3DDevice9 *device = device_of(object(), 0, window, window, WINDOWED);
    EXPECT(IDirect3DDevice9_BeginStateBlock(device), D3D_OK);
    EXPECT(IDirect3DDevice9_EndStateBlock(device, &block), D3D_OK);
    CHECK(table->BeginStateBlock == pristine.BeginStateBlock);
    IDirect3DStateBlock9_Release(block);
    expect_the_layer(device, window);
}

/* Every way back to a device or an object gives the pointer that the program has. */
static void identity(void) {
    static const DWORD vertex_code[] = {0xFFFE0101, 0x0000FFFF},
                       pixel_code[] = {0xFFFF0101, 0x0000FFFF};
    IDirect3D9 *d3d = object();
    IDirect3DDevice9 *device = device_of(d3d, 0, window, window, WINDOWED);
    D3DPRESENT_PARAMETERS with_depth = parameters(window, WINDOWED);
    with_depth.EnableAutoDepthStencil = TRUE;
    with_depth.AutoDepthStencilFormat = D3DFMT_D16;
    EXPECT(IDirect3DDevice9_Reset(device, &with_depth), D3D_OK);
    IDirect3DResource9 *things[7];
    IDirect3DSurface9 *surface;
    IDirect3DSwapChain9 *chain;
    void *found;
    EXPECT(IDirect3DTexture9_GetSurfaceLevel(texture_in(device, D3DPOOL_MANAGED, 0), 0,
                                             (void *)&things[0]),
           D3D_OK);
    EXPECT(IDirect3DDevice9_CreateVertexShader(device, vertex_code, (void *)&things[1]), D3D_OK);
    EXPECT(IDirect3DDevice9_CreatePixelShader(device, pixel_code, (void *)&things[2]), D3D_OK);
    IDirect3DDevice9_SetFVF(device, D3DFVF_XYZ);
    EXPECT(IDirect3DDevice9_GetVertexDeclaration(device, (void *)&things[3]), D3D_OK);
    EXPECT(IDirect3DDevice9_CreateIndexBuffer(device, 8, 0, D3DFMT_INDEX16, D3DPOOL_MANAGED,
                                              (void *)&things[4], NULL),
           D3D_OK);
    EXPECT(IDirect3DDevice9_CreateCubeTexture(device, 8, 1, 0, D3DFMT_A8R8G8B8, D3DPOOL_MANAGED,
                                              (void *)&things[5], NULL),
           D3D_OK);
    EXPECT(IDirect3DDevice9_CreateStateBlock(device, D3DSBT_ALL, (void *)&things[6]), D3D_OK);
    for (size_t index = 0; index < ARRAYSIZE(things); index++)
        CHECK(IDirect3DResource9_GetDevice(things[index], (void *)&found) == D3D_OK &&
              found == device);

    EXPECT(IDirect3DDevice9_GetRenderTarget(device, 0, &surface), D3D_OK);
    EXPECT(IDirect3DSurface9_GetContainer(surface, &IID_IDirect3DSwapChain9, (void **)&chain),
           D3D_OK);
    CHECK(IDirect3DSwapChain9_GetDevice(chain, (void *)&found) == D3D_OK && found == device);
    EXPECT(IDirect3DDevice9_GetDepthStencilSurface(device, &surface), D3D_OK);
    CHECK(IDirect3DSurface9_GetContainer(surface, &IID_IUnknown, &found) == D3D_OK &&
          found == device);
    CHECK(IUnknown_QueryInterface(device, &IID_IUnknown, &found) == D3D_OK && found == device);
    CHECK(IUnknown_QueryInterface(d3d, &IID_IUnknown, &found) == D3D_OK && found == d3d);
}

static void ordinals(void) {
    static const char *const from_24[] = {"Direct3DShaderValidatorCreate9",
                                          "PSGPError",
                                          "PSGPSampleTexture",
                                          "D3DPERF_BeginEvent",
                                          "D3DPERF_EndEvent",
                                          "D3DPERF_GetStatus",
                                          "D3DPERF_QueryRepeatFrame",
                                          "D3DPERF_SetMarker",
                                          "D3DPERF_SetOptions",
                                          "D3DPERF_SetRegion",
                                          "DebugSetLevel",
                                          "DebugSetMute",
                                          "Direct3D9EnableMaximizedWindowedModeShim",
                                          "Direct3DCreate9",
                                          "Direct3DCreate9Ex"};
    const HMODULE layer = GetModuleHandleA("d3d9.dll");
    for (WORD ordinal = 16; ordinal <= 38; ordinal++) {
        const FARPROC found = GetProcAddress(layer, MAKEINTRESOURCEA(ordinal));
        const char *name = ordinal == 20   ? "Direct3DCreate9On12"
                           : ordinal == 21 ? "Direct3DCreate9On12Ex"
                           : ordinal >= 24 ? from_24[ordinal - 24]
                                           : NULL;
        CHECK(found && (!name || found == GetProcAddress(layer, name)));
    }
    /* Wine has nothing at this number, so it does nothing. */
    ((void(WINAPI *)(UINT))(void (*)(void))GetProcAddress(layer, MAKEINTRESOURCEA(16)))(0);
}

int main(int argc, char **argv) {
    static const story stories[] = {{"copies-tables", copies_tables},
                                    {"hooks-first-above", hooks_first_above},
                                    {"hooks-first-below", hooks_first_below},
                                    {"undoes-a-patch", undoes_a_patch},
                                    {"runtime-rewrites", runtime_rewrites},
                                    {"identity", identity},
                                    {"ordinals", ordinals},
                                    {NULL, NULL}};
    window = window_on(0, "hooked");
    return run_story(stories, argc, argv);
}
