/* Whose code an address is in. */
#include <stdio.h>
#include <string.h>

#include "process.h"
#include "spin_lock.h"

const IMAGE_NT_HEADERS *headers_of(const void *module) {
    return (const void *)((const char *)module + ((const IMAGE_DOS_HEADER *)module)->e_lfanew);
}

/* A stretch of code, as VirtualQuery gave it. */
typedef struct region {
    uintptr_t start, size;
    BOOL is_wines, is_library; /* A library is Wine or D3DX, which make things for the program. */
} region;

static region query_region(const void *address) {
    static const char mark[] = "Wine builtin DLL";
    MEMORY_BASIC_INFORMATION memory = {0};
    VirtualQuery(address, &memory, sizeof memory);
    const char *const base = memory.AllocationBase;
    if (memory.Type != MEM_IMAGE)
        return (region){(uintptr_t)memory.BaseAddress, memory.RegionSize, FALSE, FALSE};
    const BOOL is_wines = memcmp(base + sizeof(IMAGE_DOS_HEADER), mark, sizeof mark) == 0;
    return (region){(uintptr_t)base, headers_of(base)->OptionalHeader.SizeOfImage, is_wines,
                    is_wines || _strnicmp(module_name((HMODULE)base).text, "d3dx9", 5) == 0};
}

/* Asking is a system call, so the last few answers are kept. */
static region region_of(const void *address) {
    static spin_lock lock;
    static region known[16];
    static size_t asked;
    region found = {0};
    if (!spin_acquire(&lock))
        memset(known, 0, sizeof known);
    for (size_t index = 0; index < ARRAYSIZE(known) && !found.size; index++)
        if ((uintptr_t)address - known[index].start < known[index].size)
            found = known[index];
    spin_release(&lock);
    if (!found.size) {
        found = query_region(address);
        if (!spin_acquire(&lock))
            memset(known, 0, sizeof known);
        known[asked++ % ARRAYSIZE(known)] = found;
        spin_release(&lock);
    }
    return found;
}

BOOL is_wines_code(const void *address) {
    return region_of(address).is_wines;
}

/* Null if the address is in none. */
static HMODULE module_at(const void *address) {
    HMODULE module = NULL;
    GetModuleHandleExW(GET_MODULE_HANDLE_EX_FLAG_FROM_ADDRESS |
                           GET_MODULE_HANDLE_EX_FLAG_UNCHANGED_REFCOUNT,
                       address, &module);
    return module;
}

BOOL is_in_d3d8(const void *address) {
    return lstrcmpiA(module_name(module_at(address)).text, "d3d8.dll") == 0;
}

BOOL is_systems_code(const void *address) {
    WCHAR windows[MAX_PATH + 1], path[MAX_PATH] = L"";
    const HMODULE module = module_at(address);
    const UINT length = GetSystemWindowsDirectoryW(windows, MAX_PATH);
    /* A d3d8.dll that is built on Direct3D 9 makes its objects for the program. */
    if (length == 0 || length >= MAX_PATH || !module || module == GetModuleHandleW(NULL) ||
        is_in_d3d8(address))
        return FALSE;
    GetModuleFileNameW(module, path, MAX_PATH - 1);
    return query_region(address).is_wines ||
           _wcsnicmp(path, lstrcatW(windows, L"\\"), length + 1) == 0;
}

const void *programs_call(const void *caller) {
    void *frames[24];
    if (!region_of(caller).is_library)
        return caller;
    const WORD count = CaptureStackBackTrace(0, ARRAYSIZE(frames), frames, NULL);
    WORD index = 0;
    while (index < count && frames[index] != caller)
        index++;
    while (index < count && region_of(frames[index]).is_library)
        index++;
    return index < count ? frames[index] : caller;
}

/* The address that it was linked for, which addr2line needs. The loader may change it in memory. */
static uintptr_t linked_base(HMODULE module, const WCHAR *path) {
    uintptr_t base = headers_of(module)->OptionalHeader.ImageBase;
    OVERLAPPED place = {.Offset =
                            (DWORD)((const char *)&headers_of(module)->OptionalHeader.ImageBase -
                                    (const char *)module)};
    DWORD length;
    const HANDLE file = CreateFileW(path, GENERIC_READ, FILE_SHARE_READ | FILE_SHARE_DELETE, NULL,
                                    OPEN_EXISTING, 0, NULL);
    if (file != INVALID_HANDLE_VALUE) {
        ReadFile(file, &base, sizeof base, &length, &place);
        CloseHandle(file);
    }
    return base;
}

code_place locate_call(const void *caller) {
    /* The return address may be on the next line of the source. */
    const char *const call = (const char *)caller - 1;
    code_place place = {.caller = (uintptr_t)caller};
    HMODULE module;
    if (!GetModuleHandleExA(GET_MODULE_HANDLE_EX_FLAG_FROM_ADDRESS, call, &module)) {
        snprintf(place.words, sizeof place.words, "0x%llx, which is in no module now",
                 (unsigned long long)(uintptr_t)call);
        return place;
    }
    const short_text name = module_name(module);
    place.offset = (uint32_t)((uintptr_t)call - (uintptr_t)module);
    GetModuleFileNameW(module, place.module, ARRAYSIZE(place.module) - 1);
    snprintf(place.words, sizeof place.words, "%.72s+0x%x (addr2line -e %.72s 0x%llx)", name.text,
             (unsigned)place.offset, name.text,
             (unsigned long long)linked_base(module, place.module) + place.offset);
    FreeLibrary(module);
    return place;
}
