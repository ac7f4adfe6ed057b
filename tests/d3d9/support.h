/* Windows and devices for the test programs, which are plain Direct3D 9 and know nothing of vidarb.
 */
#ifndef SUPPORT_H
#define SUPPORT_H

#define COBJMACROS
#include <windows.h>

#include <d3d9.h>
#include <string.h>

#include "../c/check.h"

#define EXPECT(call, expected)                                                                     \
    do {                                                                                           \
        const HRESULT result_ = (call);                                                            \
        if (result_ != (expected)) {                                                               \
            fprintf(stderr, "line %d: %s gave 0x%08lX, not %s\n", __LINE__, #call,                 \
                    (unsigned long)result_, #expected);                                            \
            exit(EXIT_FAILURE);                                                                    \
        }                                                                                          \
    } while (0)

#define TEST IDirect3DDevice9_TestCooperativeLevel
#define PRESENT(device) IDirect3DDevice9_Present(device, NULL, NULL, NULL, NULL)

#define SESSION_NAME "Local\\vidarb-d3d9-3"

enum { WINDOWED = TRUE, FULLSCREEN = FALSE };

static inline void dispatch_messages(void) {
    for (MSG message; PeekMessageA(&message, NULL, 0, 0, PM_REMOVE);)
        DispatchMessageA(&message);
}

static inline void pump(DWORD milliseconds) {
    for (const DWORD start = GetTickCount(); GetTickCount() - start < milliseconds; Sleep(5))
        dispatch_messages();
}

#define EVENTUALLY(call, expected)                                                                 \
    do {                                                                                           \
        for (int tries_ = 0; tries_ < 600 && (call) != (expected); tries_++)                       \
            pump(50);                                                                              \
        EXPECT(call, expected);                                                                    \
    } while (0)

/* Tells the script that is driving the program where it has got to. */
static inline void announce(const char *text) {
    puts(text);
    fflush(stdout);
}

/* It starts hidden, so that it takes nobody's focus. */
static inline HWND window_on(UINT monitor, const char *title) {
    const WNDCLASSA class = {.lpfnWndProc = DefWindowProcA, .lpszClassName = "test"};
    RegisterClassA(&class);
    return CreateWindowA("test", title, WS_OVERLAPPEDWINDOW, 100 + 1024 * (int)monitor, 100, 300,
                         200, NULL, NULL, NULL, NULL);
}

static inline HWND in_front(HWND window) {
    ShowWindow(window, SW_SHOW);
    SetForegroundWindow(window);
    pump(500);
    return window;
}

static inline D3DPRESENT_PARAMETERS parameters(HWND window, BOOL windowed) {
    return (D3DPRESENT_PARAMETERS){.BackBufferWidth = windowed ? 64 : 1024,
                                   .BackBufferHeight = windowed ? 64 : 768,
                                   .BackBufferFormat = D3DFMT_X8R8G8B8,
                                   .SwapEffect = D3DSWAPEFFECT_DISCARD,
                                   .hDeviceWindow = window,
                                   .Windowed = windowed};
}

static inline HRESULT create(IDirect3D9 *d3d, UINT adapter, HWND focus, HWND window, BOOL windowed,
                             IDirect3DDevice9 **device) {
    D3DPRESENT_PARAMETERS wanted = parameters(window, windowed);
    return IDirect3D9_CreateDevice(d3d, adapter, D3DDEVTYPE_HAL, focus,
                                   D3DCREATE_SOFTWARE_VERTEXPROCESSING, &wanted, device);
}

static inline IDirect3DDevice9 *device_of(IDirect3D9 *d3d, UINT adapter, HWND focus, HWND window,
                                          BOOL windowed) {
    IDirect3DDevice9 *device;
    EXPECT(create(d3d, adapter, focus, window, windowed, &device), D3D_OK);
    return device;
}

static inline HRESULT reset(IDirect3DDevice9 *device, HWND window, BOOL windowed) {
    D3DPRESENT_PARAMETERS wanted = parameters(window, windowed);
    return IDirect3DDevice9_Reset(device, &wanted);
}

static inline IDirect3D9 *object(void) {
    IDirect3D9 *d3d = Direct3DCreate9(D3D_SDK_VERSION);
    CHECK(d3d && IDirect3D9_GetAdapterCount(d3d) == 2);
    return d3d;
}

/* From the d3d9.dll beneath the layer. */
static inline IDirect3D9 *systems_object(void) {
    char path[MAX_PATH + 16];
    GetSystemDirectoryA(path, MAX_PATH);
    const FARPROC found =
        GetProcAddress(LoadLibraryA(strcat(path, "\\d3d9.dll")), "Direct3DCreate9");
    CHECK(found);
    return ((__typeof__(&Direct3DCreate9))(void (*)(void))found)(D3D_SDK_VERSION);
}

static inline IDirect3DDevice9Ex *ex_device(HWND focus, HWND window, BOOL windowed, DWORD flags) {
    IDirect3D9Ex *d3d;
    IDirect3DDevice9Ex *device;
    D3DPRESENT_PARAMETERS wanted = parameters(window, windowed);
    D3DDISPLAYMODEEX mode = {
        sizeof mode, 1024, 768, 0, D3DFMT_X8R8G8B8, D3DSCANLINEORDERING_PROGRESSIVE};
    EXPECT(Direct3DCreate9Ex(D3D_SDK_VERSION, &d3d), D3D_OK);
    EXPECT(IDirect3D9Ex_CreateDeviceEx(d3d, 0, D3DDEVTYPE_HAL, focus,
                                       D3DCREATE_SOFTWARE_VERTEXPROCESSING | flags, &wanted,
                                       windowed ? NULL : &mode, &device),
           D3D_OK);
    IDirect3D9Ex_Release(d3d);
    return device;
}

static inline IDirect3DTexture9 *texture_in(IDirect3DDevice9 *device, D3DPOOL pool, DWORD usage) {
    IDirect3DTexture9 *texture;
    EXPECT(IDirect3DDevice9_CreateTexture(device, 123, 45, 1, usage, D3DFMT_A8R8G8B8, pool,
                                          &texture, NULL),
           D3D_OK);
    return texture;
}

/* Wine lets a state block survive a Reset, so only the layer refuses here. */
static inline void expect_the_layer(IDirect3DDevice9 *device, HWND window) {
    IDirect3DStateBlock9 *block;
    EXPECT(IDirect3DDevice9_CreateStateBlock(device, D3DSBT_ALL, &block), D3D_OK);
    EXPECT(reset(device, window, WINDOWED), D3DERR_INVALIDCALL);
    EXPECT(TEST(device), D3DERR_DEVICENOTRESET);
    IDirect3DStateBlock9_Release(block);
    EXPECT(reset(device, window, WINDOWED), D3D_OK);
    EXPECT(TEST(device) | PRESENT(device), D3D_OK);
}

static inline HANDLE event(const char *name) {
    return CreateEventA(NULL, TRUE, FALSE, name);
}

static inline void await(HANDLE signal) {
    EVENTUALLY((HRESULT)WaitForSingleObject(signal, 0), WAIT_OBJECT_0);
}

/* Runs a story of this program in another process, or of the program in PARTNER. */
static inline HANDLE start_partner(const char *story_name) {
    char path[MAX_PATH], command[64];
    STARTUPINFOA startup = {.cb = sizeof startup};
    PROCESS_INFORMATION started;
    if (!GetEnvironmentVariableA("PARTNER", path, sizeof path))
        GetModuleFileNameA(NULL, path, sizeof path);
    snprintf(command, sizeof command, "partner %s", story_name);
    CHECK(CreateProcessA(path, command, NULL, NULL, FALSE, 0, NULL, NULL, &startup, &started));
    return started.hProcess;
}

/* Runs vidarb-screens.exe, which is beside the program, and expects it to succeed. */
static inline void screens(const char *arguments) {
    char command[64];
    STARTUPINFOA startup = {.cb = sizeof startup};
    PROCESS_INFORMATION started;
    DWORD status = 1;
    snprintf(command, sizeof command, "vidarb-screens.exe %s", arguments);
    CHECK(CreateProcessA(NULL, command, NULL, NULL, FALSE, 0, NULL, NULL, &startup, &started));
    await(started.hProcess);
    CHECK(GetExitCodeProcess(started.hProcess, &status) && status == 0);
    CloseHandle(started.hProcess);
    CloseHandle(started.hThread);
}

/* Writes a pointer in read-only memory, as a hooker does, and returns what was there. */
static inline void *overwrite(const void *place, void *value) {
    DWORD protection;
    void *const old = *(void *const *)place;
    CHECK(VirtualProtect((void *)place, sizeof value, PAGE_EXECUTE_READWRITE, &protection));
    *(void *volatile *)place = value;
    VirtualProtect((void *)place, sizeof value, protection, &protection);
    return old;
}
#define AS_POINTER(function) ((void *)(uintptr_t)(function))

/* Only the layer is deceived: its own import of the function is replaced. */
static inline void deceive_the_layer(const char *module, const char *function, void *liar) {
    const char *const base = (const char *)GetModuleHandleA("d3d9.dll");
    const IMAGE_NT_HEADERS *headers =
        (const void *)(base + ((const IMAGE_DOS_HEADER *)base)->e_lfanew);
    const IMAGE_DATA_DIRECTORY imports =
        headers->OptionalHeader.DataDirectory[IMAGE_DIRECTORY_ENTRY_IAT];
    void *const real = AS_POINTER(GetProcAddress(GetModuleHandleA(module), function));
    void *const *place = (const void *)(base + imports.VirtualAddress);
    while (*place != real)
        CHECK((const char *)++place < base + imports.VirtualAddress + imports.Size);
    overwrite(place, liar);
}

/* Returning from main with devices alive lets OpenGL's clean-up race Wine's rendering thread. */
static inline int finish(void) {
    fflush(stdout);
    return !TerminateProcess(GetCurrentProcess(), EXIT_SUCCESS);
}

typedef struct story {
    const char *name;
    void (*run)(void);
} story;

/* Runs the story that the command line names. The list ends with a null name. */
static inline int run_story(const story *stories, int argc, char **argv) {
    while (stories->name && (argc != 2 || strcmp(stories->name, argv[1]) != 0))
        stories++;
    CHECK(stories->name);
    stories->run();
    return finish();
}

#endif
