/* Devices that outlive the program's references to them, and processes that end untidily. */
#include "support.h"

static HWND window;
static IDirect3DDevice9 *bystander;

static IDirect3DDevice9 *fullscreen_game(IDirect3D9 *d3d) {
    window = in_front(window_on(0, "game"));
    return device_of(d3d, 0, window, window, FULLSCREEN);
}

/* A device that goes with the last thing it made ends exclusive mode then. */
STORY orphan(void) {
    IDirect3DQuery9 *query;
    IDirect3D9 *d3d = object();
    IDirect3DDevice9 *device = fullscreen_game(d3d);
    /* Some runtimes make new back buffers here. */
    EXPECT(reset(device, window, FULLSCREEN), D3D_OK);
    EXPECT(IDirect3DDevice9_CreateQuery(device, D3DQUERYTYPE_EVENT, &query), D3D_OK);
    CHECK(IDirect3D9_Release(d3d) == 1 && IDirect3DDevice9_Release(device) == 1);
    EXPECT(TEST(bystander), D3DERR_DEVICELOST);
    CHECK(IDirect3DQuery9_Release(query) == 0);
    EXPECT(TEST(bystander), D3DERR_DEVICENOTRESET);
}

static __typeof__(((IDirect3D9Vtbl *)0)->CreateDevice) saved_create;
static IDirect3DDevice9 *overlays_device;

static HRESULT WINAPI keeping_create(IDirect3D9 *d3d, UINT adapter, D3DDEVTYPE type, HWND focus,
                                     DWORD flags, D3DPRESENT_PARAMETERS *wanted,
                                     IDirect3DDevice9 **device) {
    EXPECT(saved_create(d3d, adapter, type, focus, flags, wanted, device), D3D_OK);
    overlays_device = *device;
    IDirect3DDevice9_AddRef(overlays_device);
    return D3D_OK;
}

/* The last Release is one that the layer cannot see. */
STORY kept_underneath(void) {
    const IDirect3D9Vtbl *const table = systems_object()->lpVtbl;
    saved_create = table->CreateDevice;
    overwrite(&table->CreateDevice, AS_POINTER(keeping_create));
    IDirect3DDevice9 *device = fullscreen_game(object());
    CHECK(IDirect3DDevice9_Release(device) == 1);
    EXPECT(TEST(bystander), D3DERR_DEVICELOST);
    CHECK(IDirect3DDevice9_Release(overlays_device) == 0);
    EXPECT(TEST(bystander), D3DERR_DEVICENOTRESET);
}

static IDirect3DTexture9 *busy_texture;
static volatile LONG rounds_done;

/* These calls take the layer's locks, and none of Wine's. */
static void use_the_locks(void) {
    IDirect3DTexture9_AddRef(busy_texture);
    IDirect3DTexture9_Release(busy_texture);
    IDirect3DDevice9_AddRef(bystander);
    IDirect3DDevice9_Release(bystander);
}

static DWORD WINAPI render(void *unused) {
    for ((void)unused; rounds_done >= 0; rounds_done = 1)
        use_the_locks();
    return 0;
}

static HANDLE start_rendering(void) {
    rounds_done = 0;
    const HANDLE thread = CreateThread(NULL, 0, render, NULL, 0, NULL);
    while (!rounds_done)
        Sleep(1);
    return thread;
}

static void WINAPI clean_up(void *unused) {
    (void)unused;
    use_the_locks();
    announce("cleaned up");
    finish();
}

/* ExitProcess ends the other threads as TerminateThread does, which can be tried many times. */
STORY untidy_exit(void) {
    busy_texture = texture_in(bystander, D3DPOOL_DEFAULT, 0);
    for (int round = 0; round < 60; round++) {
        const HANDLE thread = start_rendering();
        CHECK(TerminateThread(thread, 0) && WaitForSingleObject(thread, INFINITE) == 0);
        use_the_locks();
    }
    FlsSetValue(FlsAlloc(clean_up), busy_texture);
    start_rendering();
    ExitProcess(EXIT_SUCCESS);
}

int main(int argc, char **argv) {
    bystander = device_of(object(), 1, NULL, window_on(1, "bystander"), WINDOWED);
    return run_story(argc, argv);
}
