/* The arbiter between processes, and when it is full or cannot be had. */
#include "support.h"

/* As a process does that is stopped in a debugger. */
static DWORD WINAPI keep_the_lock(void *until) {
    const HANDLE lock = CreateMutexA(NULL, FALSE, SESSION_NAME "-lock");
    CHECK(WaitForSingleObject(lock, INFINITE) == 0);
    SignalObjectAndWait(event("lock-is-kept"), until, INFINITE, FALSE);
    return ReleaseMutex(lock);
}

STORY owner(void) {
    const HWND window = in_front(window_on(0, "owner"));
    IDirect3DDevice9 *device = device_of(object(), 0, window, window, FULLSCREEN);
    EXPECT(TEST(device), D3D_OK);
    SetEvent(event("owner-is-full-screen"));
    await(event("owner-takes-the-lock"));
    keep_the_lock(event(NULL));
}

/* The owner is killed while it has the lock. */
STORY killed(void) {
    const HANDLE ready = event("owner-is-full-screen"), locked = event("lock-is-kept");
    const HWND window = window_on(1, "survivor");
    IDirect3D9 *d3d = object();
    IDirect3DDevice9 *device = device_of(d3d, 1, window, window, WINDOWED), *refused;

    const HANDLE first = start_partner("owner");
    await(ready);
    EXPECT(TEST(device), D3DERR_DEVICELOST);
    EXPECT(reset(device, window, FULLSCREEN), D3DERR_DEVICELOST);
    EXPECT(create(d3d, 1, window, window, WINDOWED, &refused), D3DERR_DEVICELOST);

    SetEvent(event("owner-takes-the-lock"));
    await(locked);
    CHECK(TerminateProcess(first, 1));
    EVENTUALLY(TEST(device), D3DERR_DEVICENOTRESET);
    EXPECT(reset(device, window, FULLSCREEN), D3D_OK);
}

static BOOL WINAPI last_write(HANDLE file, const void *bytes, DWORD size, DWORD *written,
                              OVERLAPPED *overlapped) {
    CHECK(WriteFile(file, bytes, size, written, overlapped));
    return TerminateProcess(GetCurrentProcess(), EXIT_SUCCESS);
}

STORY dies_in_a_call(void) {
    IDirect3D9 *d3d = object();
    deceive_the_layer("kernel32.dll", "WriteFile", AS_POINTER(last_write));
    IDirect3D9_Release(d3d);
    exit(EXIT_FAILURE);
}

/* The other's call reaches the trace but never the arbiter, and the trace must still replay. */
STORY killed_in_a_call(void) {
    const HWND window = window_on(0, "survivor");
    IDirect3DDevice9 *device = device_of(object(), 0, window, window, WINDOWED);
    await_success(start_partner("dies-in-a-call"));
    EXPECT(reset(device, window, WINDOWED), D3D_OK);
}

static DWORD WINAPI impatient_wait(HANDLE thing, DWORD milliseconds) {
    return WaitForSingleObject(thing, milliseconds == 10000 ? 1 : milliseconds);
}

/* The arbiter hears of a Reset and of Releases that came while its lock could not be had. */
STORY stalled(void) {
    const HANDLE kept = event("lock-is-kept"), freed = event(NULL);
    const HWND window = in_front(window_on(0, "stalled"));
    IDirect3D9 *first = object(), *second = object();
    IDirect3DDevice9 *bystander = device_of(object(), 1, NULL, window_on(1, "aside"), WINDOWED);
    IDirect3DDevice9 *next = device_of(second, 0, window, window, WINDOWED);
    IDirect3DDevice9 *game = device_of(first, 0, window, window, FULLSCREEN);
    CreateThread(NULL, 0, keep_the_lock, freed, 0, NULL);
    await(kept);
    deceive_the_layer("kernel32.dll", "WaitForSingleObject", AS_POINTER(impatient_wait));
    CHECK(IDirect3DDevice9_Release(game) == 0 && IDirect3D9_Release(first) == 0);
    EXPECT(reset(next, window, FULLSCREEN) | TEST(bystander), D3D_OK);
    SetEvent(freed);
    EVENTUALLY(TEST(bystander), D3DERR_DEVICELOST);
    EXPECT(TEST(next), D3D_OK);
}

STORY idler(void) {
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
STORY crowd(void) {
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
    CHECK(WaitForMultipleObjects(ARRAYSIZE(idlers), idlers, TRUE, INFINITE) == WAIT_OBJECT_0);
    EXPECT(reset(device, window, WINDOWED), D3DERR_INVALIDCALL);
}

static void draws(IDirect3D9 *d3d) {
    const HWND window = window_on(0, "passing through");
    IDirect3DDevice9 *device = device_of(d3d, 0, window, window, WINDOWED);
    EXPECT(reset(device, window, WINDOWED) | TEST(device) | PRESENT(device), D3D_OK);
}

STORY full(void) {
    IDirect3D9 *first = object();
    for (int i = 1; i < 32; i++)
        object();
    draws(object());
    /* A released object frees its slot, so this says nothing. */
    IDirect3D9_Release(first);
    draws(object());
}

/* For a runtime like DXVK, whose adapters are in no group. */
STORY ungrouped(void) {
    const HWND window = window_on(0, "ungrouped");
    const DWORD flags = D3DCREATE_SOFTWARE_VERTEXPROCESSING | D3DCREATE_ADAPTERGROUP_DEVICE;
    D3DPRESENT_PARAMETERS wanted = parameters(window, WINDOWED);
    IDirect3DDevice9 *device;
    EXPECT(IDirect3D9_CreateDevice(object(), 1, D3DDEVTYPE_HAL, window, flags, &wanted, &device),
           D3D_OK);
    expect_the_layer(device, window);
}

STORY unavailable(void) {
    CHECK(event(SESSION_NAME));
    draws(object());
}

int main(int argc, char **argv) {
    return run_story(argc, argv);
}
