/* Overlays and mods that have hooked the system's d3d9.dll, and the system's own use of it. */
#include "support.h"

static HWND window;
static const IDirect3DDevice9Vtbl *real_table;
static __typeof__(((IDirect3DDevice9Vtbl *)0)->Reset) saved_reset;
static __typeof__(((IDirect3DDevice9Vtbl *)0)->Present) saved_present;
static IUnknown *overlays_things[2];
static int resets_seen;

/* The swap chain leads it to the layer's proxy, so the layer sees what it takes. */
static void overlay_takes_its_things(IDirect3DDevice9 *real) {
    IDirect3DSwapChain9 *chain;
    IDirect3DDevice9 *device;
    EXPECT(IDirect3DDevice9_GetSwapChain(real, 0, &chain), D3D_OK);
    EXPECT(IDirect3DSwapChain9_GetDevice(chain, &device), D3D_OK);
    EXPECT(IDirect3DSwapChain9_GetBackBuffer(chain, 0, 0, (void *)&overlays_things[0]), D3D_OK);
    EXPECT(IDirect3DDevice9_CreateStateBlock(device, D3DSBT_ALL, (void *)&overlays_things[1]),
           D3D_OK);
    IUnknown_Release(device);
    IUnknown_Release(chain);
}

static HRESULT WINAPI overlay_present(IDirect3DDevice9 *real, const RECT *from, const RECT *to,
                                      HWND destination, const RGNDATA *dirty) {
    if (!overlays_things[0])
        overlay_takes_its_things(real);
    return saved_present(real, from, to, destination, dirty);
}

static HRESULT WINAPI overlay_reset(IDirect3DDevice9 *real, D3DPRESENT_PARAMETERS *wanted) {
    resets_seen++;
    for (size_t index = 0; index < ARRAYSIZE(overlays_things); index++)
        IUnknown_Release(overlays_things[index]);
    const HRESULT result = saved_reset(real, wanted);
    overlay_takes_its_things(real);
    return result;
}

static void find_real_table(void) {
    IDirect3DDevice9 *dummy = device_of(systems_object(), 0, window, window, WINDOWED);
    real_table = dummy->lpVtbl;
    saved_reset = real_table->Reset;
    saved_present = real_table->Present;
    IDirect3DDevice9_Release(dummy);
}

static void only_the_programs_things_block(void) {
    IDirect3DDevice9 *device = device_of(object(), 0, window, window, WINDOWED);
    overwrite(&real_table->Present, AS_POINTER(overlay_present));
    EXPECT(PRESENT(device), D3D_OK);
    EXPECT(reset(device, window, WINDOWED) | reset(device, window, WINDOWED), D3D_OK);
    CHECK(resets_seen == 2);
    expect_the_layer(device, window);
}

STORY overlay_in_the_table(void) {
    find_real_table();
    overwrite(&real_table->Reset, AS_POINTER(overlay_reset));
    only_the_programs_things_block();
}

/* A jump to the overlay, or while that is in place the start of Reset's own code. */
static unsigned char spare_code[2 + sizeof(void *) + 2];

static void swap_code(void) {
    unsigned char *const code = AS_POINTER(real_table->Reset), old[sizeof spare_code];
    DWORD protection;
    CHECK(VirtualProtect(code, sizeof old, PAGE_EXECUTE_READWRITE, &protection));
    memcpy(old, code, sizeof old);
    memcpy(code, spare_code, sizeof old);
    memcpy(spare_code, old, sizeof old);
}

static HRESULT WINAPI reset_without_the_jump(IDirect3DDevice9 *real,
                                             D3DPRESENT_PARAMETERS *wanted) {
    swap_code();
    const HRESULT result = real_table->Reset(real, wanted);
    swap_code();
    return result;
}

/* As Detours and MinHook do it. The jump is `mov rax, overlay_reset` and `jmp rax`. */
STORY overlay_in_the_code(void) {
    void *const target = AS_POINTER(overlay_reset);
    unsigned char *next = spare_code;
    find_real_table();
    if (sizeof target == 8)
        *next++ = 0x48;
    *next++ = 0xB8;
    memcpy(next, &target, sizeof target);
    memcpy(next + sizeof target, "\xFF\xE0", 2);
    saved_reset = reset_without_the_jump;
    swap_code();
    only_the_programs_things_block();
}

/* With nothing underneath, a Reset that is blocked never reaches the real device. */
STORY no_overlay(void) {
    IDirect3DDevice9 *device = device_of(object(), 0, window, window, WINDOWED);
    IDirect3DStateBlock9 *block;
    D3DVIEWPORT9 viewport;
    D3DPRESENT_PARAMETERS smaller = parameters(window, WINDOWED);
    smaller.BackBufferWidth = 16;
    EXPECT(IDirect3DDevice9_CreateStateBlock(device, D3DSBT_ALL, &block), D3D_OK);
    EXPECT(IDirect3DDevice9_Reset(device, &smaller), D3DERR_INVALIDCALL);
    CHECK(IDirect3DDevice9_GetViewport(device, &viewport) == D3D_OK && viewport.Width == 64);
}

static __typeof__(((IDirect3D9Vtbl *)0)->CreateDevice) saved_create;
static BOOL mods_choice;

/* The mod changes a copy, so the program's parameters show nothing of it. */
static HRESULT WINAPI forcing_create(IDirect3D9 *d3d, UINT adapter, D3DDEVTYPE type, HWND focus,
                                     DWORD flags, D3DPRESENT_PARAMETERS *wanted,
                                     IDirect3DDevice9 **device) {
    D3DPRESENT_PARAMETERS forced = parameters(wanted->hDeviceWindow, mods_choice);
    return saved_create(d3d, adapter, type, focus, flags, &forced, device);
}

static HRESULT WINAPI forcing_reset(IDirect3DDevice9 *real, D3DPRESENT_PARAMETERS *wanted) {
    D3DPRESENT_PARAMETERS forced = parameters(wanted->hDeviceWindow, mods_choice);
    return saved_reset(real, &forced);
}

/* D4. */
STORY forced_mode(void) {
    const HWND aside = window_on(1, "bystander");
    IDirect3DDevice9 *bystander = device_of(object(), 1, aside, aside, WINDOWED);
    const IDirect3D9Vtbl *const table = systems_object()->lpVtbl;
    find_real_table();
    saved_create = table->CreateDevice;
    overwrite(&table->CreateDevice, AS_POINTER(forcing_create));
    overwrite(&real_table->Reset, AS_POINTER(forcing_reset));

    mods_choice = WINDOWED;
    IDirect3DDevice9 *device = device_of(object(), 0, in_front(window), window, FULLSCREEN);
    EXPECT(TEST(bystander), D3D_OK);
    EXPECT(reset(device, window, FULLSCREEN) | TEST(bystander), D3D_OK);
    mods_choice = FULLSCREEN;
    EXPECT(reset(device, window, WINDOWED), D3D_OK);
    EXPECT(TEST(bystander), D3DERR_DEVICELOST);
}

/* D2. Wine's video presenter makes a plain Direct3D 9 device of its own. */
STORY cutscene(void) {
    typedef HRESULT WINAPI make_presenter(IUnknown *, REFIID, REFIID, IUnknown **);
    IUnknown *presenter;
    CoInitialize(NULL);
    make_presenter *const make = (make_presenter *)function_in("evr.dll", "MFCreateVideoPresenter");
    IDirect3DDevice9 *device = device_of(object(), 0, in_front(window), window, FULLSCREEN);
    EXPECT(make(NULL, &IID_IDirect3DDevice9, &IID_IUnknown, &presenter), S_OK);
    EXPECT(PRESENT(device), D3D_OK);
}

/* Wine has neither function, and the stand-in for DXVK has the first. */
STORY on_12(void) {
    typedef IDirect3D9 *WINAPI create_classic(UINT, void *, UINT);
    typedef HRESULT WINAPI create_ex(UINT, void *, UINT, IDirect3D9Ex **);
    void *overrides[6] = {NULL};
    IDirect3D9Ex *ex;
    IDirect3D9 *d3d = ((create_classic *)function_in("d3d9.dll", "Direct3DCreate9On12"))(
        D3D_SDK_VERSION, overrides, 1);
    CHECK(d3d);
    expect_the_layer(device_of(d3d, 0, window, window, WINDOWED), window);
    if (getenv("VIDARB_D3D9"))
        return;
    EXPECT(((create_ex *)function_in("d3d9.dll", "Direct3DCreate9On12Ex"))(D3D_SDK_VERSION,
                                                                           overrides, 1, &ex),
           D3D_OK);
    CHECK(IDirect3D9Ex_GetAdapterCount(ex) == 2);
}

/* X6. */
STORY direct3d_8(void) {
    IDirect3D9 *d3d;
    IDirect3DStateBlock9 *block;
    ((void (*)(void *, void *))function_in("other\\d3d8.dll", "create_for_direct3d_8"))(
        AS_POINTER(Direct3DCreate9), &d3d);
    IDirect3DDevice9 *device = device_of(d3d, 0, window, window, WINDOWED);
    EXPECT(IDirect3DDevice9_CreateStateBlock(device, D3DSBT_ALL, &block), D3D_OK);
    EXPECT(reset(device, window, WINDOWED), D3D_OK);
    texture_in(device, D3DPOOL_DEFAULT, 0);
    EXPECT(reset(device, window, WINDOWED), D3DERR_DEVICELOST);
}

static IDirect3D9Ex *ex_object;

static IDirect3D9Ex *WINAPI create_upgraded(UINT version) {
    return version ? ex_object : NULL;
}

static FARPROC WINAPI upgrading(HMODULE module, const char *name) {
    const BOOL is_classic = strcmp(name, "Direct3DCreate9") == 0;
    return is_classic ? (FARPROC)(any_function)create_upgraded : GetProcAddress(module, name);
}

/* A mod gives the game a 9Ex object from Direct3DCreate9, so nothing blocks its Reset. */
STORY upgraded(void) {
    EXPECT(SYSTEMS(Direct3DCreate9Ex)(D3D_SDK_VERSION, &ex_object), D3D_OK);
    deceive_the_layer("kernel32.dll", "GetProcAddress", AS_POINTER(upgrading));
    IDirect3DDevice9 *device = device_of(object(), 0, window, window, WINDOWED);
    texture_in(device, D3DPOOL_DEFAULT, 0);
    EXPECT(reset(device, window, WINDOWED), D3D_OK);
}

int main(int argc, char **argv) {
    window = window_on(0, "game");
    return run_story(argc, argv);
}
