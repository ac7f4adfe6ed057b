/* Whose code an address is in. */
#include <string.h>

#include "process.h"
#include "spin_lock.h"

static const IMAGE_NT_HEADERS *headers_of(const void *module) {
    return (const void *)((const char *)module + ((const IMAGE_DOS_HEADER *)module)->e_lfanew);
}

BOOL module_contains(HMODULE module, const void *address) {
    return (uintptr_t)address - (uintptr_t)module < headers_of(module)->OptionalHeader.SizeOfImage;
}

/* A stretch of code, as VirtualQuery gave it. */
typedef struct region {
    uintptr_t start, size;
    BOOL is_wines;
} region;

static region query_region(const void *address) {
    static const char mark[] = "Wine builtin DLL";
    MEMORY_BASIC_INFORMATION memory = {0};
    VirtualQuery(address, &memory, sizeof memory);
    const char *const base = memory.AllocationBase;
    if (memory.Type != MEM_IMAGE)
        return (region){(uintptr_t)memory.BaseAddress, memory.RegionSize, FALSE};
    return (region){(uintptr_t)base, headers_of(base)->OptionalHeader.SizeOfImage,
                    memcmp(base + sizeof(IMAGE_DOS_HEADER), mark, sizeof mark) == 0};
}

/* Asking is a system call, so the last few answers are kept. */
static region region_of(const void *address) {
    static spin_lock lock;
    static region known[16];
    static size_t asked;
    spin_acquire(&lock);
    size_t index = 0;
    while (index < ARRAYSIZE(known) && (uintptr_t)address - known[index].start >= known[index].size)
        index++;
    if (index == ARRAYSIZE(known)) {
        index = asked++ % ARRAYSIZE(known);
        known[index] = query_region(address);
    }
    const region found = known[index];
    spin_release(&lock);
    return found;
}

BOOL is_wines_code(const void *address) {
    return region_of(address).is_wines;
}
