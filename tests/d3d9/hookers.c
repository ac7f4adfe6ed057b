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

STORY copies_tables(void) {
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

/* An overlay finds the table through a device that it makes for the purpose. */
static void hooks_first_and_leaves(IDirect3D9 *d3d) {
    D3DPRESENT_PARAMETERS wanted = parameters(window, WINDOWED);
    IDirect3DDevice9 *dummy;
    EXPECT(IDirect3D9_CreateDevice(d3d, 0, D3DDEVTYPE_NULLREF, window,
                                   D3DCREATE_SOFTWARE_VERTEXPROCESSING, &wanted, &dummy),
           D3D_OK);
    const IDirect3DDevice9Vtbl *table = dummy->lpVtbl;
    CHECK(IDirect3DDevice9_Release(dummy) == 0 && IDirect3D9_Release(d3d) == 0);
    hook_reset(table);
    IDirect3DDevice9 *device = device_of(object(), 0, window, window, WINDOWED);
    for (int round = 0; round < 2; round++)
        expect_the_layer(device, window);
    CHECK(resets_seen >= 2);
    overwrite(&table->Reset, AS_POINTER(saved_reset));
    IDirect3DStateBlock9_Release(overlays_block);
    expect_the_layer(device, window);
}

STORY hooks_first_above(void) {
    hooks_first_and_leaves(object());
}

STORY hooks_first_below(void) {
    hooks_first_and_leaves(systems_object());
}

static __typeof__(((IUnknownVtbl *)0)->Release) saved_release;

static ULONG WINAPI overlay_release(IUnknown *thing) {
    return saved_release(thing);
}

/* While it is undone the layer misses Releases, which must not be taken for leaks. */
STORY undoes_a_patch(void) {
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

/* Windows' shims go by number. */
STORY ordinals(void) {
    for (WORD ordinal = 16; ordinal <= 38; ordinal++)
        function_in("d3d9.dll", MAKEINTRESOURCEA(ordinal));
    CHECK(function_in("d3d9.dll", MAKEINTRESOURCEA(37)) ==
          function_in("d3d9.dll", "Direct3DCreate9"));
    /* Wine has nothing at this number, so it does nothing. */
    ((void(WINAPI *)(UINT))function_in("d3d9.dll", MAKEINTRESOURCEA(16)))(0);
}

int main(int argc, char **argv) {
    window = window_on(0, "hooked");
    return run_story(argc, argv);
}
