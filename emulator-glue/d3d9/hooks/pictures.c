/* Looks at a device's picture several times a second, while a drill runs. */
#include <stdio.h>
#include <stdlib.h>

#include "watching.h"

enum { LOOK_EVERY_MS = 80 };
/* Out of 255. Dithering and 16-bit formats move a colour by up to this much. */
enum { SAME_COLOUR = 8 };

typedef struct picture {
    UINT width, height;
    D3DLOCKED_RECT memory;
} picture;

static uint32_t pixel_at(const picture *seen, UINT x, UINT y) {
    return ((const uint32_t *)((const char *)seen->memory.pBits + y * seen->memory.Pitch))[x];
}

static BOOL is_same_colour(uint32_t colour, uint32_t other) {
    for (int shift = 0; colour != other && shift < 24; shift += 8)
        if (abs((int)(colour >> shift & 255) - (int)(other >> shift & 255)) > SAME_COLOUR)
            return FALSE;
    return TRUE;
}

static content content_of(const picture *seen, const drilled_work *work) {
    const uint32_t first = pixel_at(seen, 0, 0);
    for (UINT y = 0; y < seen->height; y++)
        for (UINT x = 0; x < seen->width; x++)
            if (!is_same_colour(pixel_at(seen, x, y), first))
                return VARIED;
    if (is_same_colour(first, 0))
        return BLACK;
    return work->drawn_since_clear && !is_same_colour(first, work->clear_colour) ? PAINTED
                                                                                 : CLEARED;
}

/* Does nothing unless vidarb-screens has asked for this view's picture. */
static void keep_picture(session *locked, const device_record *record, size_t view_index,
                         const picture *seen, content shown) {
    char name[48];
    UINT step = 1;
    snprintf(name, sizeof name, KEPT_PICTURE_NAME, (unsigned)(record - own_records(locked)),
             (unsigned)view_index);
    const HANDLE memory = OpenFileMappingA(FILE_MAP_WRITE, FALSE, name);
    if (!memory)
        return;
    while ((seen->width / step) * (seen->height / step) > MOST_PIXELS)
        step++;
    const UINT width = seen->width / step, height = seen->height / step;
    kept_picture *const kept = MapViewOfFile(memory, FILE_MAP_WRITE, 0, 0,
                                             sizeof *kept + width * height * sizeof *kept->pixels);
    if (kept && shown >= kept->content) {
        *kept = (kept_picture){shown, width, height};
        for (UINT y = 0; y < height; y++)
            for (UINT x = 0; x < width; x++)
                kept->pixels[y * width + x] = pixel_at(seen, x * step, y * step);
    }
    if (kept)
        UnmapViewOfFile(kept);
    CloseHandle(memory);
}

/* Gives a copy in system memory, or null. The way through a render target resolves multisampling,
 * and brings every format to one. */
static IDirect3DSurface9 *copy_of(IDirect3DDevice9Ex *real, IDirect3DSurface9 *source,
                                  const RECT *part, const picture *size) {
    IDirect3DSurface9 *target, *copy = NULL;
    if (FAILED(IDirect3DDevice9Ex_CreateRenderTarget(real, size->width, size->height,
                                                     D3DFMT_X8R8G8B8, D3DMULTISAMPLE_NONE, 0, FALSE,
                                                     &target, NULL)))
        return NULL;
    if (SUCCEEDED(IDirect3DDevice9Ex_StretchRect(real, source, part, target, NULL, D3DTEXF_NONE)) &&
        SUCCEEDED(IDirect3DDevice9Ex_CreateOffscreenPlainSurface(
            real, size->width, size->height, D3DFMT_X8R8G8B8, D3DPOOL_SYSTEMMEM, &copy, NULL)) &&
        FAILED(IDirect3DDevice9Ex_GetRenderTargetData(real, target, copy))) {
        IUnknown_Release(copy);
        copy = NULL;
    }
    IUnknown_Release(target);
    return copy;
}

/* The window's view, or else the one that has gone longest without a look. */
static view *view_for(drilled_work *work, HWND window) {
    const DWORD now = GetTickCount();
    view *stalest = &work->views[OFFSCREEN_VIEW + 1];
    if (!window)
        return &work->views[OFFSCREEN_VIEW];
    for (view *known = stalest; known < work->views + VIEWS; known++) {
        if (known->window == (uint32_t)(uintptr_t)window)
            return known;
        if (stalest->window &&
            (!known->window || now - known->looked_at > now - stalest->looked_at))
            stalest = known;
    }
    return stalest;
}

/* With more windows than views, the windows that came first keep theirs while they are in use. */
static BOOL is_due(drilled_work *work, HWND window) {
    const view *const chosen = view_for(work, window);
    const BOOL is_anothers = chosen->window && chosen->window != (uint32_t)(uintptr_t)window;
    return GetTickCount() - chosen->looked_at >= (is_anothers ? 60 : 1) * LOOK_EVERY_MS;
}

/* `from` is the part of the surface that is shown, or null for all of it. */
static void look(const device_proxy *proxy, IDirect3DSurface9 *surface, const RECT *from,
                 HWND window) {
    const device_record *const record = proxy->record;
    drilled_work *const work = &record->activity->work;
    D3DSURFACE_DESC whole = {0};
    IDirect3DSurface9_GetDesc(surface, &whole);
    RECT part = {0, 0, (LONG)whole.Width, (LONG)whole.Height};
    if (from && !IntersectRect(&part, &part, from))
        return;
    picture seen = {.width = (UINT)(part.right - part.left),
                    .height = (UINT)(part.bottom - part.top)};
    IDirect3DSurface9 *const copy = copy_of(proxy->real, surface, &part, &seen);
    const BOOL is_readable =
        copy && SUCCEEDED(IDirect3DSurface9_LockRect(copy, &seen.memory, NULL, D3DLOCK_READONLY));
    const content shown = is_readable ? content_of(&seen, work) : UNREADABLE;
    WITH_SESSION(locked) {
        view *const chosen = view_for(work, window);
        if (chosen->window != (uint32_t)(uintptr_t)window)
            *chosen = (view){.window = (uint32_t)(uintptr_t)window};
        chosen->looks[shown]++;
        chosen->looked_at = GetTickCount();
        if (is_readable)
            keep_picture(locked, record, (size_t)(chosen - work->views), &seen, shown);
    }
    if (is_readable)
        IDirect3DSurface9_UnlockRect(copy);
    if (copy)
        IUnknown_Release(copy);
}

static void look_at_chain(const device_proxy *proxy, IDirect3DSwapChain9 *chain, const RECT *from,
                          HWND window) {
    D3DPRESENT_PARAMETERS parameters = {0};
    IDirect3DSurface9 *back_buffer;
    if (!window && SUCCEEDED(IDirect3DSwapChain9_GetPresentParameters(chain, &parameters)))
        window = parameters.hDeviceWindow ? parameters.hDeviceWindow : proxy->record->window;
    if (is_due(&proxy->record->activity->work, window) &&
        SUCCEEDED(
            IDirect3DSwapChain9_GetBackBuffer(chain, 0, D3DBACKBUFFER_TYPE_MONO, &back_buffer))) {
        look(proxy, back_buffer, from, window);
        IUnknown_Release(back_buffer);
    }
}

static __attribute__((noinline)) void look_at_own_chains(const device_proxy *proxy,
                                                         const RECT *from, HWND window) {
    IDirect3DSwapChain9 *chain;
    for (UINT head = 0; head < IDirect3DDevice9Ex_GetNumberOfSwapChains(proxy->real); head++) {
        if (SUCCEEDED(IDirect3DDevice9Ex_GetSwapChain(proxy->real, head, &chain))) {
            look_at_chain(proxy, chain, from, window);
            IUnknown_Release(chain);
        }
    }
}

void look_before_present(const device_proxy *proxy, IDirect3DSwapChain9 *chain, const RECT *from,
                         HWND window) {
    if (!watched_work(proxy))
        return;
    if (chain)
        look_at_chain(proxy, chain, from, window);
    else
        look_at_own_chains(proxy, from, window);
}

void look_after_scene(const device_proxy *proxy) {
    static _Atomic unsigned looks, skipped;
    drilled_work *const work = watched_work(proxy);
    IDirect3DSurface9 *target;
    if (!work || proxy->record->activity->frames || !is_due(work, NULL))
        return;
    /* A frame may have several scenes, and the looks must not always fall on the same one. */
    if (skipped++ < looks % 4)
        return;
    skipped = 0;
    looks++;
    if (SUCCEEDED(IDirect3DDevice9Ex_GetRenderTarget(proxy->real, 0, &target))) {
        look(proxy, target, NULL, NULL);
        IUnknown_Release(target);
    }
}
