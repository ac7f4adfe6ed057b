/* Counts, for the drill, the draws that succeed and fail at each place in the program. */
#include <stdatomic.h>

#include "hooks.h"

/* Null if the table is full of other places. */
static draw_site *site_of(drilled_work *work, const void *caller) {
    const uint64_t address = (uintptr_t)caller;
    for (size_t probe = 0; probe < DRAW_SITES; probe++) {
        draw_site *const site = &work->sites[((size_t)address + probe) % DRAW_SITES];
        uint64_t found = site->caller;
        if (found == address ||
            (!found && atomic_compare_exchange_strong(&site->caller, &found, address)))
            return site;
    }
    return NULL;
}

static void publish_failing_place(drilled_work *work, const void *caller) {
    code_place place = locate_call(programs_call(caller));
    place.caller = (uintptr_t)caller;
    WITH_SESSION(locked) {
        code_place *vacant = work->failing;
        while (vacant < work->failing + PLACES - 1 && vacant->caller)
            vacant++;
        *vacant = place;
    }
}

static HRESULT count_draw(drilled_work *work, const void *caller, const char *method,
                          HRESULT result) {
    draw_site *const site = site_of(work, caller);
    if (SUCCEEDED(result)) {
        work->draws++;
        if (site)
            site->succeeded++;
        return result;
    }
    work->failed_draws++;
    if (site) {
        lstrcpynA(site->method, method, sizeof site->method);
        site->result = result;
        if (site->failed++ == 0)
            publish_failing_place(work, caller);
    }
    return result;
}

static void note_geometry(drilled_work *work) {
    work->drawn_since_clear = TRUE;
}

static void note_clear(drilled_work *work, DWORD flags, D3DCOLOR colour) {
    if (flags & D3DCLEAR_TARGET) {
        work->clear_colour = colour;
        work->drawn_since_clear = FALSE;
    }
}

/* Each row: the method, its parameters, those as arguments, and what else to note of it. */
/* clang-format off */
#define DRAWS(X) \
    X(DrawPrimitive, (D3DPRIMITIVETYPE a, UINT b, UINT c), (a, b, c), note_geometry(work)) \
    X(DrawIndexedPrimitive, (D3DPRIMITIVETYPE a, INT b, UINT c, UINT d, UINT e, UINT f), (a, b, c, d, e, f), note_geometry(work)) \
    X(DrawPrimitiveUP, (D3DPRIMITIVETYPE a, UINT b, const void *c, UINT d), (a, b, c, d), note_geometry(work)) \
    X(DrawIndexedPrimitiveUP, (D3DPRIMITIVETYPE a, UINT b, UINT c, UINT d, const void *e, D3DFORMAT f, const void *g, UINT h), (a, b, c, d, e, f, g, h), note_geometry(work)) \
    X(Clear, (DWORD a, const D3DRECT *b, DWORD flags, D3DCOLOR colour, float c, DWORD d), (a, b, flags, colour, c, d), note_clear(work, flags, colour)) \
    X(ColorFill, (IDirect3DSurface9 *a, const RECT *b, D3DCOLOR c), (a, b, c), (void)0) \
    X(StretchRect, (IDirect3DSurface9 *a, const RECT *b, IDirect3DSurface9 *c, const RECT *d, D3DTEXTUREFILTERTYPE e), (a, b, c, d, e), (void)0)
/* clang-format on */

#define LIST(...) __VA_ARGS__
#define DEFINE(Name, parameters, arguments, note)                                                  \
    static HRESULT WINAPI draw_##Name(IDirect3DDevice9Ex *self, LIST parameters) {                 \
        const device_proxy *const proxy = (device_proxy *)self;                                    \
        IDirect3DDevice9Ex *const real = proxy->real;                                              \
        drilled_work *const work = watched_work(proxy);                                            \
        if (!work)                                                                                 \
            return real->lpVtbl->Name(real, LIST arguments);                                       \
        note;                                                                                      \
        return count_draw(work, CALLER, #Name, real->lpVtbl->Name(real, LIST arguments));          \
    }
DRAWS(DEFINE)

static HRESULT WINAPI end_scene(IDirect3DDevice9Ex *self) {
    const device_proxy *const proxy = (device_proxy *)self;
    if (!watched_work(proxy))
        return IDirect3DDevice9Ex_EndScene(proxy->real);
    const HRESULT result = IDirect3DDevice9Ex_EndScene(proxy->real);
    look_after_scene(proxy);
    return result;
}

void install_drawing_methods(void) {
#define INSTALL(Name, ...) device_methods.Name = draw_##Name;
    DRAWS(INSTALL)
    device_methods.EndScene = end_scene;
}
