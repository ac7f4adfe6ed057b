/* The program's own list of its references, which owes nothing to the layer. */
#include <stdint.h>

#include "generator.h"

program_state program;
static reference references[MOST_REFERENCES];
static family families[16];
static HWND windows[256];
static size_t reference_count, family_count, window_count;
static unsigned names_given;
static uint64_t random_state;

void start_program(unsigned seed) {
    random_state = seed;
    family_count = names_given = 0;
    printf("seed %u\n", seed);
}

void end_program(void) {
    reference chosen;
    while (pick(&chosen, ANYTHING, NULL))
        release(&chosen);
    while (window_count)
        DestroyWindow(windows[--window_count]);
}

HWND new_window(UINT monitor) {
    CHECK(window_count < ARRAYSIZE(windows));
    return windows[window_count++] = window_on(monitor, "generated");
}

/* SplitMix64, which needs no warming up. */
unsigned roll(unsigned bound) {
    uint64_t bits = random_state += 0x9E3779B97F4A7C15u;
    bits = (bits ^ bits >> 30) * 0xBF58476D1CE4E5B9u;
    bits = (bits ^ bits >> 27) * 0x94D049BB133111EBu;
    return (unsigned)((bits ^ bits >> 31) % bound);
}

family *new_family(family facts) {
    CHECK(family_count < ARRAYSIZE(families));
    families[family_count] = facts;
    return &families[family_count++];
}

void mark_all_for_reset(void) {
    for (size_t index = 0; index < family_count; index++)
        families[index].needs_reset = TRUE;
}

/* Returns how many there were to choose from. */
static size_t choose(reference *chosen, unsigned kinds, const family *of, BOOL only_blockers) {
    unsigned found = 0;
    for (const reference *each = references; each < references + reference_count; each++)
        if (each->kind & kinds && (!of || each->family == of) &&
            (!only_blockers || each->blocks_reset) && roll(++found) == 0)
            *chosen = *each;
    return found;
}

BOOL pick(reference *chosen, unsigned kinds, const family *of) {
    return choose(chosen, kinds, of, FALSE) != 0;
}

BOOL pick_blocker(reference *chosen, const family *of) {
    return choose(chosen, ANY_CHILD, of, TRUE) != 0;
}

size_t count_blockers(const family *of) {
    return choose(&(reference){0}, ANY_CHILD, of, TRUE);
}

size_t count_references(void) {
    return reference_count;
}

/* It comes out before the call is made, in case that crashes. */
void print_call(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    vprintf(format, arguments);
    va_end(arguments);
    fflush(stdout);
}

void print_result(HRESULT result) {
    printf(" => 0x%lX\n", (unsigned long)result);
}

static BOOL is_additional(IDirect3DSwapChain9 *chain) {
    IDirect3DDevice9 *device;
    IDirect3DSwapChain9 *own;
    EXPECT(IDirect3DSwapChain9_GetDevice(chain, &device), D3D_OK);
    EXPECT(IDirect3DDevice9_GetSwapChain(device, 0, &own), D3D_OK);
    IUnknown_Release(own);
    IUnknown_Release(device);
    return own != chain;
}

/* Rule L4, with the thing itself asked for its pool. */
static BOOL blocks_reset(void *thing, kind what) {
    D3DSURFACE_DESC surface = {.Pool = D3DPOOL_SCRATCH};
    D3DVOLUME_DESC volume = {.Pool = D3DPOOL_SCRATCH};
    D3DVERTEXBUFFER_DESC vertices = {.Pool = D3DPOOL_SCRATCH};
    D3DINDEXBUFFER_DESC indices = {.Pool = D3DPOOL_SCRATCH};
    if (what == TEXTURE)
        IDirect3DTexture9_GetLevelDesc((IDirect3DTexture9 *)thing, 0, &surface);
    else if (what == CUBE_TEXTURE)
        IDirect3DCubeTexture9_GetLevelDesc((IDirect3DCubeTexture9 *)thing, 0, &surface);
    else if (what == VOLUME_TEXTURE)
        IDirect3DVolumeTexture9_GetLevelDesc((IDirect3DVolumeTexture9 *)thing, 0, &volume);
    else if (what == SURFACE)
        IDirect3DSurface9_GetDesc((IDirect3DSurface9 *)thing, &surface);
    else if (what == VOLUME)
        IDirect3DVolume9_GetDesc((IDirect3DVolume9 *)thing, &volume);
    else if (what == VERTEX_BUFFER)
        IDirect3DVertexBuffer9_GetDesc((IDirect3DVertexBuffer9 *)thing, &vertices);
    else if (what == INDEX_BUFFER)
        IDirect3DIndexBuffer9_GetDesc((IDirect3DIndexBuffer9 *)thing, &indices);
    return surface.Pool == D3DPOOL_DEFAULT || volume.Pool == D3DPOOL_DEFAULT ||
           vertices.Pool == D3DPOOL_DEFAULT || indices.Pool == D3DPOOL_DEFAULT ||
           what == STATE_BLOCK || (what == SWAP_CHAIN && is_additional(thing));
}

static reference *find(const void *pointer) {
    for (reference *each = references; each < references + reference_count; each++)
        if (each->pointer == pointer)
            return each;
    return NULL;
}

void receive(HRESULT result, void *pointer, kind what, family *of) {
    static const char *const nouns[] = {"object",       "device",      "texture", "cube",
                                        "volumes",      "surface",     "volume",  "vertices",
                                        "indices",      "chain",       "block",   "declaration",
                                        "vertexshader", "pixelshader", "query"};
    if (FAILED(result) || !pointer) {
        print_result(result);
        return;
    }
    /* Even if the program had let go of it, and has had it back from a child. */
    CHECK(what != DEVICE || pointer == of->device);
    CHECK(what != OBJECT || pointer == of->object);
    const reference *const same = find(pointer);
    reference added = {pointer, what, of, "", !of->ex && blocks_reset(pointer, what)};
    if (same)
        added = *same;
    else
        snprintf(added.name, sizeof added.name, "%s%u", nouns[__builtin_ctz(what)], ++names_given);
    CHECK(reference_count < MOST_REFERENCES && added.kind == what);
    references[reference_count++] = added;
    printf(" => %s%s\n", added.name, added.blocks_reset ? ", which blocks a Reset" : "");
}

void release(const reference *chosen) {
    *find(chosen->pointer) = references[reference_count - 1];
    reference_count--;
    print_call("%s.Release()", chosen->name);
    printf(" => %lu\n", IUnknown_Release((IUnknown *)chosen->pointer));
}
