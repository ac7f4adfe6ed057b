/* The d3d9.dll underneath: the one in VIDARB_D3D9, or else the system's. */
#include <shlwapi.h>

#include "hooks.h"

/* Where a module is in memory. It is empty until `size` is set. */
typedef struct image {
    HMODULE module;
    _Atomic size_t size;
} image;

/* The one in VIDARB_D3D9 may itself be a wrapper, which hands out the system's resources. */
static image layer, runtime, systems;
static WCHAR systems_path[MAX_PATH + 16];

static void locate(image *place, HMODULE module) {
    place->module = module;
    place->size = headers_of(module)->OptionalHeader.SizeOfImage;
}

static BOOL is_in(const image *place, const void *address) {
    const size_t size = place->size;
    return (uintptr_t)address - (uintptr_t)place->module < size;
}

/* A relative path starts from the layer's folder, which is the program's. */
static HMODULE load_chosen(HMODULE self) {
    WCHAR chosen[MAX_PATH], path[2 * MAX_PATH] = L"";
    const DWORD length = GetEnvironmentVariableW(L"VIDARB_D3D9", chosen, MAX_PATH);
    HMODULE found = NULL;
    if (length == 0)
        return NULL;
    if (length < MAX_PATH) {
        if (chosen[0] != L'/' && PathIsRelativeW(chosen) &&
            GetModuleFileNameW(self, path, MAX_PATH))
            *PathFindFileNameW(path) = 0;
        found = LoadLibraryW(lstrcatW(path, chosen));
    }
    if (found && found != self && GetProcAddress(found, "Direct3DCreate9"))
        return found;
    say("VIDARB_D3D9 is ignored: it must name another d3d9.dll, of the program's %d bits",
        (int)(8 * sizeof(void *)));
    return NULL;
}

static BOOL CALLBACK load(INIT_ONCE *once, void *unused, void **context) {
    HMODULE self = NULL;
    (void)once, (void)unused, (void)context;
    /* Both stay loaded for good, because patched methods and hooks point into them. */
    GetModuleHandleExW(GET_MODULE_HANDLE_EX_FLAG_PIN | GET_MODULE_HANDLE_EX_FLAG_FROM_ADDRESS,
                       (LPCWSTR)&runtime, &self);
    HMODULE found = load_chosen(self);
    if (GetSystemDirectoryW(systems_path, MAX_PATH))
        lstrcatW(systems_path, L"\\d3d9.dll");
    if (!found)
        found = LoadLibraryW(systems_path);
    locate(&layer, self);
    if (found && found != self)
        locate(&runtime, found);
    else
        say("cannot load the system's d3d9.dll: the layer belongs beside the program");
    return TRUE;
}

any_method runtime_export(const char *name) {
    static INIT_ONCE once = INIT_ONCE_STATIC_INIT;
    InitOnceExecuteOnce(&once, load, NULL, NULL);
    return runtime.module ? (any_method)GetProcAddress(runtime.module, name) : NULL;
}

BOOL is_runtimes(const void *address) {
    return is_in(&runtime, address) || is_in(&systems, address);
}

BOOL is_programs(const void *caller) {
    return !is_runtimes(caller) && !is_in(&layer, caller);
}

void notice_systems_runtime(void) {
    HMODULE found;
    if (!systems.size && GetModuleHandleExW(GET_MODULE_HANDLE_EX_FLAG_PIN, systems_path, &found))
        locate(&systems, found);
}

/* Hookers replace a method in its table, or write a jump over the start of its code. A wrong yes
 * does no harm, so anything that may begin a jump counts. */
BOOL may_be_hooked(any_method method) {
    const unsigned char *const code = (const void *)(uintptr_t)method;
    if (!is_in(&runtime, code) || (systems.size && systems.module != runtime.module))
        return TRUE;
    const unsigned char opcode = code[(code[0] & 0xF0) == 0x40 && sizeof(void *) == 8];
    return opcode == 0xE9 || opcode == 0xEB || opcode == 0xFF /* jmp */ ||
           opcode == 0x68 /* push, to return there */ || opcode == 0xCC /* int3 */ ||
           (opcode & 0xF8) == 0xB8 /* mov to a register, to jump there */;
}
