/* The arbiter between processes, and when it is full or cannot be had. */
#include "support.h"

#define SHARED_NAME "Local\\vidarb-d3d9-1"

static void owner(void) {
    const HWND window = in_front(window_on(0, "owner"));
    IDirect3DDevice9 *device = device_of(object(), 0, window, window, FULLSCREEN);
    pump(500);
    EXPECT(TEST(device), D3D_OK);
    SetEvent(CreateEventA(NULL, TRUE, FALSE, "owner-is-full-screen"));
    const HANDLE cue = CreateEventA(NULL, TRUE, FALSE, "owner-takes-the-lock");
    while (WaitForSingleObject(cue, 0) != WAIT_OBJECT_0)
        pump(50);
    CHECK(WaitForSingleObject(CreateMutexA(NULL, FALSE, SHARED_NAME "-lock"), INFINITE) == 0);
    SetEvent(CreateEventA(NULL, TRUE, FALSE, "owner-has-the-lock"));
    Sleep(INFINITE);
}

static void await(HANDLE event) {
    EVENTUALLY((HRESULT)WaitForSingleObject(event, 0), WAIT_OBJECT_0);
}

static void outlive_an_owner(BOOL holding_the_lock) {
    const HANDLE ready = CreateEventA(NULL, TRUE, FALSE, "owner-is-full-screen");
    const HANDLE cue = CreateEventA(NULL, TRUE, FALSE, "owner-takes-the-lock");
    const HANDLE locked = CreateEventA(NULL, TRUE, FALSE, "owner-has-the-lock");
    const HWND window = window_on(1, "survivor");
    IDirect3D9 *d3d = object();
    IDirect3DDevice9 *device = device_of(d3d, 1, window, window, WINDOWED), *refused;

    char path[MAX_PATH], command[] = "processes owner";
    STARTUPINFOA startup = {.cb = sizeof startup};
    PROCESS_INFORMATION first;
    GetModuleFileNameA(NULL, path, sizeof path);
    CHECK(CreateProcessA(path, command, NULL, NULL, FALSE, 0, NULL, NULL, &startup, &first));
    await(ready);
    EXPECT(TEST(device), D3DERR_DEVICELOST);
    EXPECT(reset(device, window, FULLSCREEN), D3DERR_DEVICELOST);
    EXPECT(create(d3d, 1, window, window, WINDOWED, &refused), D3DERR_DEVICELOST);

    if (holding_the_lock) {
        SetEvent(cue);
        CHECK(WaitForSingleObject(locked, 30000) == WAIT_OBJECT_0);
    }
    CHECK(TerminateProcess(first.hProcess, 1));
    EVENTUALLY(TEST(device), D3DERR_DEVICENOTRESET);
    EXPECT(reset(device, window, FULLSCREEN), D3D_OK);
}

static void killed(void) {
    outlive_an_owner(FALSE);
}

static void killed_with_the_lock(void) {
    outlive_an_owner(TRUE);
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

static void unavailable(void) {
    CHECK(CreateEventA(NULL, TRUE, FALSE, SHARED_NAME));
    draws(object());
}

int main(int argc, char **argv) {
    static const story stories[] = {{"owner", owner},
                                    {"killed", killed},
                                    {"killed-with-the-lock", killed_with_the_lock},
                                    {"full", full},
                                    {"unavailable", unavailable},
                                    {NULL, NULL}};
    return run_story(stories, argc, argv);
}
