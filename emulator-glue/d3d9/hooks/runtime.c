/* The d3d9.dll underneath: the one in VIDARB_D3D9, or else the system's. */
#include <shlwapi.h>

#include "hooks.h"

static HMODULE runtime;
/* A chosen d3d9.dll may itself be a layer, which hands out the things of the system's. */
static HMODULE volatile systems;
static WCHAR systems_path[MAX_PATH + 16];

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
        found = systems = LoadLibraryW(systems_path);
    if (found && found != self)
        runtime = found;
    else
        say("cannot load the system's d3d9.dll: the layer belongs beside the program");
    return TRUE;
}

HMODULE runtime_module(void) {
    static INIT_ONCE once = INIT_ONCE_STATIC_INIT;
    InitOnceExecuteOnce(&once, load, NULL, NULL);
    return runtime;
}

any_method runtime_export(const char *name) {
    return runtime_module() ? (any_method)GetProcAddress(runtime, name) : NULL;
}

BOOL is_runtimes(const void *address) {
    return module_contains(runtime_module(), address) ||
           (systems && systems != runtime && module_contains(systems, address));
}

void notice_systems_runtime(void) {
    HMODULE found;
    if (!systems && GetModuleHandleExW(GET_MODULE_HANDLE_EX_FLAG_PIN, systems_path, &found))
        systems = found;
}
