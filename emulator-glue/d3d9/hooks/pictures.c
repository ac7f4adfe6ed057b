/* Copies a device's picture for vidarb-screens several times a second, while a drill runs. */
#include <stdio.h>

#include "hooks.h"

enum { SAMPLE_EVERY_MS = 80 };

/* Gives a copy in system memory, or null. The way through a render target resolves multisampling,
 * brings every format to one, and scales to the picture's size. */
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

/* Gives null until vidarb-screens has noticed the view, and made its memory. Otherwise, unmap it.
 */
static picture *map_picture(const device_activity *activity, const view_entry *view,
                            const picture *size) {
    char name[48];
    snprintf(name, sizeof name, KEPT_PICTURE_NAME, (unsigned)(activity - session_activity(0)),
             (unsigned)(view - activity->work.views));
    const HANDLE memory = OpenFileMappingA(FILE_MAP_WRITE, FALSE, name);
    if (!memory)
        return NULL;
    picture *const kept =
        MapViewOfFile(memory, FILE_MAP_WRITE, 0, 0, sizeof *kept + 4 * size->width * size->height);
    CloseHandle(memory);
    return kept;
}

/* The window's view, or else the first whose window has gone. Null if none is due a sample. */
static view_entry *due_view(drilled_work *work, HWND window) {
    view_entry *found = window ? NULL : &work->views[OFFSCREEN_VIEW];
    for (view_entry *each = work->views + OFFSCREEN_VIEW + 1; window && each < work->views + VIEWS;
         each++)
        if (each->window == (uint32_t)(uintptr_t)window ||
            (!found && !IsWindow((HWND)(uintptr_t)each->window)))
            found = each;
    return found && GetTickCount() - found->sampled_at >= SAMPLE_EVERY_MS ? found : NULL;
}

/* `from` is the part of the surface that is shown, or null for all of it. */
static void take_sample(const device_proxy *proxy, IDirect3DSurface9 *surface, const RECT *from,
                        HWND window, view_entry *chosen) {
    drilled_work *const work = &proxy->record->activity->work;
    D3DSURFACE_DESC whole = {0};
    IDirect3DSurface9_GetDesc(surface, &whole);
    RECT part = {0, 0, (LONG)whole.Width, (LONG)whole.Height};
    if (from && !IntersectRect(&part, &part, from))
        return;
    picture seen = {(UINT)(part.right - part.left), (UINT)(part.bottom - part.top),
                    work->clear_colour, work->drawn_since_clear};
    while (seen.width * seen.height > MOST_PIXELS)
        seen.width /= 2, seen.height /= 2;
    IDirect3DSurface9 *const copy = copy_of(proxy->real, surface, &part, &seen);
    D3DLOCKED_RECT rows = {0};
    if (!copy || FAILED(IDirect3DSurface9_LockRect(copy, &rows, NULL, D3DLOCK_READONLY)))
        seen.width = seen.height = 0;
    picture *const kept = map_picture(proxy->record->activity, chosen, &seen);
    WITH_SESSION(locked) {
        *chosen = (view_entry){(uint32_t)(uintptr_t)window, GetTickCount()};
        if (kept)
            *kept = seen;
        for (UINT y = 0; kept && y < seen.height; y++)
            memcpy(&kept->pixels[y * seen.width], (char *)rows.pBits + y * rows.Pitch,
                   4 * seen.width);
    }
    UnmapViewOfFile(kept);
    if (seen.width)
        IDirect3DSurface9_UnlockRect(copy);
    if (copy)
        IUnknown_Release(copy);
}

static void look_at_chain(const device_proxy *proxy, IDirect3DSwapChain9 *chain, const RECT *from,
                          HWND window) {
    D3DPRESENT_PARAMETERS parameters = {0};
    IDirect3DSurface9 *back;
    if (!window && SUCCEEDED(IDirect3DSwapChain9_GetPresentParameters(chain, &parameters)))
        window = parameters.hDeviceWindow ? parameters.hDeviceWindow : proxy->record->window;
    view_entry *const due = due_view(&proxy->record->activity->work, window);
    if (due &&
        SUCCEEDED(IDirect3DSwapChain9_GetBackBuffer(chain, 0, D3DBACKBUFFER_TYPE_MONO, &back))) {
        take_sample(proxy, back, from, window, due);
        IUnknown_Release(back);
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
    static _Atomic unsigned taken, skipped;
    drilled_work *const work = watched_work(proxy);
    IDirect3DSurface9 *target;
    if (!work || proxy->record->activity->frames || !due_view(work, NULL))
        return;
    /* A frame may have several scenes, and the samples must not always fall on the same one. */
    if (skipped++ < taken % 4)
        return;
    skipped = 0;
    taken++;
    if (SUCCEEDED(IDirect3DDevice9Ex_GetRenderTarget(proxy->real, 0, &target))) {
        take_sample(proxy, target, NULL, NULL, &work->views[OFFSCREEN_VIEW]);
        IUnknown_Release(target);
    }
}
