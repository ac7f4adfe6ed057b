/* The arbiter between processes, and when it is full or cannot be had. */
#include "support.h"

static void owner(void) {
    const HWND window = in_front(window_on(0, "owner"));
    IDirect3DDevice9 *device = device_of(object(), 0, window, window, FULLSCREEN);
    pump(500);
    EXPECT(TEST(device), D3D_OK);
    SetEvent(event("owner-is-full-screen"));
    const HANDLE cue = event("owner-takes-the-lock");
    while (WaitForSingleObject(cue, 0) != WAIT_OBJECT_0)
        pump(50);
    CHECK(WaitForSingleObject(CreateMutexA(NULL, FALSE, SESSION_NAME "-lock"), INFINITE) == 0);
    SetEvent(event("owner-has-the-lock"));
    Sleep(INFINITE);
}

static void outlive_an_owner(BOOL holding_the_lock) {
    const HANDLE ready = event("owner-is-full-screen");
    const HANDLE cue = event("owner-takes-the-lock");
    const HANDLE locked = event("owner-has-the-lock");
    const HWND window = window_on(1, "survivor");
    IDirect3D9 *d3d = object();
    IDirect3DDevice9 *device = device_of(d3d, 1, window, window, WINDOWED), *refused;

    const HANDLE first = start_partner("owner");
    await(ready);
    EXPECT(TEST(device), D3DERR_DEVICELOST);
    EXPECT(reset(device, window, FULLSCREEN), D3DERR_DEVICELOST);
    EXPECT(create(d3d, 1, window, window, WINDOWED, &refused), D3DERR_DEVICELOST);

    if (holding_the_lock) {
        SetEvent(cue);
        CHECK(WaitForSingleObject(locked, 30000) == WAIT_OBJECT_0);
    }
    CHECK(TerminateProcess(first, 1));
    EVENTUALLY(TEST(device), D3DERR_DEVICENOTRESET);
    EXPECT(reset(device, window, FULLSCREEN), D3D_OK);
}

static void killed(void) {
    outlive_an_owner(FALSE);
}

static void killed_with_the_lock(void) {
    outlive_an_owner(TRUE);
}

static BOOL WINAPI last_write(HANDLE file, const void *bytes, DWORD size, DWORD *written,
                              OVERLAPPED *overlapped) {
    CHECK(WriteFile(file, bytes, size, written, overlapped));
    return TerminateProcess(GetCurrentProcess(), EXIT_SUCCESS);
}

static void dies_in_a_call(void) {
    IDirect3D9 *d3d = object();
    deceive_the_layer("kernel32.dll", "WriteFile", AS_POINTER(last_write));
    IDirect3D9_Release(d3d);
    exit(EXIT_FAILURE);
}

/* The other's call reaches the trace but never the arbiter, and the trace must still replay. */
static void killed_in_a_call(void) {
    const HWND window = window_on(0, "survivor");
    IDirect3DDevice9 *device = device_of(object(), 0, window, window, WINDOWED);
    const HANDLE other = start_partner("dies-in-a-call");
    DWORD status = EXIT_FAILURE;
    await(other);
    CHECK(GetExitCodeProcess(other, &status) && status == EXIT_SUCCESS);
    EXPECT(reset(device, window, WINDOWED), D3D_OK);
}

static void idler(void) {
    object();
    SetEvent(event("idler-has-an-object"));
    Sleep(INFINITE);
}

/* A Reset that is blocked takes the lock, and does little else. The first meets the newcomers. */
static void take_the_lock_between_marks(IDirect3DDevice9 *device, HWND window) {
    EXPECT(reset(device, window, WINDOWED), D3DERR_INVALIDCALL);
    announce("mark");
    for (int round = 0; round < 100; round++)
        EXPECT(reset(device, window, WINDOWED), D3DERR_INVALIDCALL);
    announce("mark");
}

/* The script counts the system calls between marks: beside one other process, and beside twelve. */
static void crowd(void) {
    const HANDLE ready = event("idler-has-an-object");
    const HWND window = window_on(0, "crowd");
    IDirect3DDevice9 *device = device_of(object(), 0, window, window, WINDOWED);
    IDirect3DStateBlock9 *block;
    HANDLE idlers[12];
    EXPECT(IDirect3DDevice9_CreateStateBlock(device, D3DSBT_ALL, &block), D3D_OK);
    for (size_t index = 0; index < ARRAYSIZE(idlers); index++) {
        idlers[index] = start_partner("idler");
        await(ready);
        ResetEvent(ready);
        if (index == 0 || index == ARRAYSIZE(idlers) - 1)
            take_the_lock_between_marks(device, window);
    }
    for (size_t index = 0; index < ARRAYSIZE(idlers); index++)
        CHECK(TerminateProcess(idlers[index], 1));
    CHECK(WaitForMultipleObjects(ARRAYSIZE(idlers), idlers, TRUE, 30000) == WAIT_OBJECT_0);
    EXPECT(reset(device, window, WINDOWED), D3DERR_INVALIDCALL);
}

static void draws(IDirect3D9 *d3d) {
    const HWND window = window_on(0, "passing through");
    IDirect3DDevice9 *device = device_of(d3d, 0, window, window, WINDOWED);
    EXPECT(reset(device, window, WINDOWED) | TEST(device) | PRESENT(device), D3D_OK);
}

static void full(void) {
    IDirect3D9 *first = object();
    for (int i = 1; i < 32; i++)
        object();
    draws(object());
    /* A released object frees its slot, so this says nothing. */
    IDirect3D9_Release(first);
    draws(object());
}

/* For a runtime like DXVK. Each object goes with its device, so the arbiter never fills. */
static void ungrouped(void) {
    const HWND window = in_front(window_on(0, "ungrouped"));
    D3DPRESENT_PARAMETERS wanted = parameters(window, WINDOWED);
    for (int round = 0; round < 34; round++) {
        IDirect3D9 *d3d = object();
        IDirect3DDevice9 *device;
        CHECK(IDirect3D9_GetAdapterMonitor(d3d, 1) == IDirect3D9_GetAdapterMonitor(d3d, 0));
        EXPECT(IDirect3D9_CreateDevice(d3d, 1, D3DDEVTYPE_HAL, window,
                                       D3DCREATE_SOFTWARE_VERTEXPROCESSING |
                                           D3DCREATE_ADAPTERGROUP_DEVICE,
                                       &wanted, &device),
               D3D_OK);
        IDirect3D9_Release(d3d);
        if (round == 33)
            expect_the_layer(device, window);
        CHECK(IDirect3DDevice9_Release(device) == 0);
    }
}

static void unavailable(void) {
    CHECK(event(SESSION_NAME));
    draws(object());
}

int main(int argc, char **argv) {
    static const story stories[] = {{"owner", owner},
                                    {"killed", killed},
                                    {"killed-with-the-lock", killed_with_the_lock},
                                    {"full", full},
                                    {"ungrouped", ungrouped},
                                    {"unavailable", unavailable},
                                    {"dies-in-a-call", dies_in_a_call},
                                    {"killed-in-a-call", killed_in_a_call},
                                    {"idler", idler},
                                    {"crowd", crowd},
                                    {NULL, NULL}};
    return run_story(stories, argc, argv);
}
