/* Patches methods in place, and remembers the real ones. */
#include "layer.h"

/* Entries are only ever added, so reading needs no lock. */
static struct {
    const void *slot;
    method real;
} patches[1024];
static volatile LONG patch_count;
static SRWLOCK lock = SRWLOCK_INIT;

method unpatched(const void *slot) {
    for (LONG i = 0; i < patch_count; i++)
        if (patches[i].slot == slot)
            return patches[i].real;
    return *(const method *)slot;
}

void patch(const void *slot, method hook) {
    method volatile *const place = (method *)slot;
    DWORD protection;
    if (*place == hook)
        return;
    AcquireSRWLockExclusive(&lock);
    const method real = unpatched(slot);
    /* If it is neither, someone has patched over ours and will call it: leave that chain alone. */
    if (*place == real && real != hook) {
        if (patch_count < (LONG)ARRAYSIZE(patches) &&
            VirtualProtect((void *)slot, sizeof hook, PAGE_EXECUTE_READWRITE, &protection)) {
            patches[patch_count].slot = slot;
            patches[patch_count].real = real;
            InterlockedIncrement(&patch_count);
            *place = hook;
            VirtualProtect((void *)slot, sizeof hook, protection, &protection);
        } else {
            say("cannot intercept a method", "it passes through");
        }
    }
    ReleaseSRWLockExclusive(&lock);
}
