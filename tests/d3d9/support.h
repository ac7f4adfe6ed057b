/* Windows and devices for the test programs, which are plain Direct3D 9 and know nothing of vidarb.
 */
#ifndef SUPPORT_H
#define SUPPORT_H

#define COBJMACROS
#include <windows.h>

#include <d3d9.h>
#include <string.h>

#include "../c/check.h"

static inline void expect_at(int line, const char *call, HRESULT result, HRESULT expected) {
    if (result == expected)
        return;
    fprintf(stderr, "line %d: %s gave 0x%08lX, not 0x%08lX\n", line, call, result, expected);
    exit(EXIT_FAILURE);
}
#define EXPECT(call, expected) expect_at(__LINE__, #call, call, expected)

#define TEST IDirect3DDevice9_TestCooperativeLevel
#define PRESENT(device) IDirect3DDevice9_Present(device, NULL, NULL, NULL, NULL)

#define SESSION_NAME "Local\\vidarb-d3d9-4"

enum { WINDOWED = TRUE, FULLSCREEN = FALSE };

static inline void dispatch_messages(void) {
    for (MSG message; PeekMessageA(&message, NULL, 0, 0, PM_REMOVE);)
        DispatchMessageA(&message);
}

static inline void pump(DWORD milliseconds) {
    for (const DWORD start = GetTickCount(); GetTickCount() - start < milliseconds; Sleep(5))
        dispatch_messages();
}

/* The limit is in tries, so that it stretches on a busy machine. */
#define EVENTUALLY(call, expected)                                                                 \
    for (HRESULT tries_ = 0, last_; (last_ = (call)) != (expected); pump(50))                      \
        if (++tries_ == 600)                                                                       \
    expect_at(__LINE__, "the limit of 600 tries ran out: " #call, last_, expected)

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

static inline LRESULT CALLBACK note_offer(int code, WPARAM w, LPARAM sent) {
    if (((CWPSTRUCT *)sent)->message == WM_MOUSEACTIVATE)
        SetPropA(((CWPSTRUCT *)sent)->hwnd, "offered", (HANDLE)TRUE);
    return CallNextHookEx(NULL, code, w, sent);
}

/* The window manager offers the focus to a window that has just appeared, and Wine then sends it
 * WM_MOUSEACTIVATE. An offer that came late would undo a later change of focus. */
static inline void await_offer(HWND window) {
    const HHOOK hook = SetWindowsHookExA(WH_CALLWNDPROC, note_offer, NULL, GetCurrentThreadId());
    EVENTUALLY(RemovePropA(window, "offered") != NULL, TRUE);
    UnhookWindowsHookEx(hook);
}

static inline HWND in_front(HWND window) {
    const BOOL was_visible = ShowWindow(window, IsIconic(window) ? SW_RESTORE : SW_SHOW);
    SetForegroundWindow(window);
    if (!was_visible)
        await_offer(window);
    return window;
}

/* Sets a monitor, or with null the primary one, to a mode of 4 by 3. Zero puts its own back. */
static inline void set_width(const char *monitor, DWORD width) {
    DEVMODEA mode = {.dmSize = sizeof mode,
                     .dmFields = DM_PELSWIDTH | DM_PELSHEIGHT,
                     .dmPelsWidth = width,
                     .dmPelsHeight = width * 3 / 4};
    CHECK(ChangeDisplaySettingsExA(monitor, width ? &mode : NULL, NULL, CDS_FULLSCREEN, NULL) == 0);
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

typedef void (*any_function)(void);

/* A null library is the program itself. */
static inline any_function function_in(const char *library, const char *name) {
    const FARPROC found =
        GetProcAddress(library ? LoadLibraryA(library) : GetModuleHandleA(NULL), name);
    CHECK(found);
    return (any_function)found;
}

/* The d3d9.dll beneath the layer. */
#define SYSTEMS(Name) ((__typeof__(&Name))function_in("C:\\windows\\system32\\d3d9.dll", #Name))
#define systems_object() SYSTEMS(Direct3DCreate9)(D3D_SDK_VERSION)

static inline IDirect3DDevice9Ex *ex_device(HWND focus, HWND window, BOOL windowed, DWORD flags) {
    IDirect3D9Ex *d3d;
    IDirect3DDevice9Ex *device;
    D3DPRESENT_PARAMETERS wanted = parameters(window, windowed);
    EXPECT(Direct3DCreate9Ex(D3D_SDK_VERSION, &d3d), D3D_OK);
    flags |= D3DCREATE_SOFTWARE_VERTEXPROCESSING;
    EXPECT(
        IDirect3D9Ex_CreateDevice(d3d, 0, D3DDEVTYPE_HAL, focus, flags, &wanted, (void *)&device),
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

/* The layer looks at the monitors every tenth of a second, so this gives it two looks. */
static inline void expect_no_mode_change(IDirect3DDevice9 *device) {
    for (int look = 0; look < 2; look++) {
        pump(120);
        EXPECT(TEST(device), D3D_OK);
    }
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

static inline HANDLE start_process(const char *path, const char *arguments) {
    char command[2 * MAX_PATH];
    PROCESS_INFORMATION started;
    snprintf(command, sizeof command, "\"%s\" %s", path, arguments);
    CHECK(CreateProcessA(NULL, command, NULL, NULL, FALSE, 0, NULL, NULL,
                         &(STARTUPINFOA){.cb = sizeof(STARTUPINFOA)}, &started));
    return started.hProcess;
}

static inline void await_success(HANDLE process) {
    DWORD status;
    await(process);
    CHECK(GetExitCodeProcess(process, &status) && status == EXIT_SUCCESS);
}

/* Runs a story of this program in another process, or of the program in PARTNER. */
static inline HANDLE start_partner(const char *story_name) {
    char path[MAX_PATH];
    if (!GetEnvironmentVariableA("PARTNER", path, sizeof path))
        GetModuleFileNameA(NULL, path, sizeof path);
    return start_process(path, story_name);
}

/* vidarb-screens.exe is beside the program. */
static inline void screens(const char *arguments) {
    await_success(start_process("vidarb-screens.exe", arguments));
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

/* A story is a function that the command line can name, with hyphens for its underscores. */
#define STORY __declspec(dllexport) void

static inline int run_story(int argc, char **argv) {
    CHECK(argc == 2);
    for (char *hyphen; (hyphen = strchr(argv[1], '-'));)
        *hyphen = '_';
    function_in(NULL, argv[1])();
    return finish();
}

#endif
