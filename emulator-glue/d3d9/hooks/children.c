/* The hooks on the things that a device makes: so that the program's references to them are seen,
 * so that they lead back to the proxy, and so that they fail with a lost device.
 *
 * Each class has hooks of its own, which know the real methods without looking at the thing's
 * table. So they work from a copy of that table too. hooks.h says what a hook may call. */
#include "hooks.h"

#define REAL(method, Type, Name)                                                                   \
    ((__typeof__(((IDirect3D##Type##9Vtbl *)0)->Name))class->real[method])

static HRESULT query_interface(const child_class *class, const void *caller, void *thing, REFIID id,
                               void **out) {
    const HRESULT result = REAL(QUERY_INTERFACE, Resource, QueryInterface)(thing, id, out);
    if (SUCCEEDED(result) && *out == thing && is_programs(caller))
        track_shared(thing, thing, caller);
    return result;
}

static ULONG add_reference(const child_class *class, const void *caller, void *thing) {
    if (!is_programs(caller))
        return REAL(ADD_REFERENCE, Resource, AddRef)(thing);
    /* A level's AddRef may jump to its texture's. Were this a tail call, that would count too. */
    const ULONG count = REAL(ADD_REFERENCE, Resource, AddRef)(thing);
    track_shared(thing, thing, caller);
    return count;
}

static ULONG release(const child_class *class, const void *caller, void *thing) {
    const creation_count before = creations;
    const ULONG left = REAL(RELEASE, Resource, Release)(thing);
    if (left == 0 || is_programs(caller))
        track_released(thing, left == 0, before);
    return left;
}

static HRESULT get_device(const child_class *class, const void *caller, void *thing,
                          IDirect3DDevice9 **device) {
    const HRESULT result = REAL(GET_DEVICE, Resource, GetDevice)(thing, device);
    if (SUCCEEDED(result) && is_programs(caller))
        swap_for_proxy((void **)device);
    return result;
}

/* Null if the call must pass through: the caller is not the program, or the device has no proxy. */
static const device_proxy *parent_of(const child_class *class, const void *caller, void *thing) {
    IDirect3DDevice9 *device;
    if (!is_programs(caller) || FAILED(REAL(GET_DEVICE, Resource, GetDevice)(thing, &device)))
        return NULL;
    const device_proxy *const proxy = proxy_of(device);
    IUnknown_Release(device);
    return proxy;
}

static device_record *owner_of(const child_class *class, const void *caller, void *thing) {
    const device_proxy *const proxy = parent_of(class, caller, thing);
    return proxy ? proxy->record : NULL;
}

/* A container is a device, a swap chain, or the texture of which this is a level. */
static HRESULT get_container(const child_class *class, const void *caller, void *thing, REFIID id,
                             void **container) {
    const HRESULT result = REAL(GET_CONTAINER, Surface, GetContainer)(thing, id, container);
    if (FAILED(result) || !is_programs(caller) || swap_for_proxy(container))
        return result;
    const child_type type = type_of_child(*container);
    if (type == SWAP_CHAIN)
        follow_fetch(owner_of(class, caller, thing), *container, SWAP_CHAIN, caller);
    else if (type != OTHER_CHILD)
        track_shared(thing, *container, caller);
    return result;
}

static HRESULT gave_level(const child_class *class, const void *caller, void *texture,
                          HRESULT result, IDirect3DSurface9 **level) {
    if (SUCCEEDED(result) && is_programs(caller) &&
        intercept_child(*level, class->type == VOLUME_TEXTURE ? VOLUME : SURFACE))
        track_shared(texture, *level, caller);
    return result;
}

/* GetVolumeLevel has the same shape. */
static HRESULT get_level(const child_class *class, const void *caller, void *texture, UINT index,
                         IDirect3DSurface9 **level) {
    return gave_level(class, caller, texture,
                      REAL(GET_LEVEL, Texture, GetSurfaceLevel)(texture, index, level), level);
}

static HRESULT get_face(const child_class *class, const void *caller, void *texture,
                        D3DCUBEMAP_FACES face, UINT index, IDirect3DSurface9 **level) {
    return gave_level(class, caller, texture,
                      REAL(GET_FACE, CubeTexture, GetCubeMapSurface)(texture, face, index, level),
                      level);
}

static HRESULT get_data(const child_class *class, const void *caller, void *query, void *data,
                        DWORD size, DWORD flags) {
    if (flags & D3DGETDATA_FLUSH && is_unreadable(owner_of(class, caller, query)))
        return D3DERR_DEVICELOST;
    return REAL(GET_DATA, Query, GetData)(query, data, size, flags);
}

static HRESULT present(const child_class *class, const void *caller, IDirect3DSwapChain9 *chain,
                       const RECT *from, const RECT *to, HWND window, const RGNDATA *dirty,
                       DWORD flags) {
    const device_proxy *const proxy = parent_of(class, caller, chain);
    device_record *const record = proxy ? proxy->record : NULL;
    D3DPRESENT_PARAMETERS own = {0};
    if (record && record->ex && !window)
        IDirect3DSwapChain9_GetPresentParameters(chain, &own);
    const HRESULT ruled = rule_on_present(record, window ? window : own.hDeviceWindow);
    if (FAILED(ruled))
        return ruled;
    look_before_present(proxy, chain, from, window);
    const HRESULT real = REAL(PRESENT, SwapChain, Present)(chain, from, to, window, dirty, flags);
    return count_present(record, worse_present(record, ruled, real));
}

static HRESULT get_front_buffer(const child_class *class, const void *caller, void *chain,
                                IDirect3DSurface9 *copy) {
    if (is_unreadable(owner_of(class, caller, chain)))
        return D3DERR_DEVICELOST;
    return REAL(GET_FRONT_BUFFER, SwapChain, GetFrontBufferData)(chain, copy);
}

static HRESULT get_back_buffer(const child_class *class, const void *caller, void *chain,
                               UINT index, D3DBACKBUFFER_TYPE type, IDirect3DSurface9 **surface) {
    const HRESULT result =
        REAL(GET_BACK_BUFFER, SwapChain, GetBackBuffer)(chain, index, type, surface);
    if (SUCCEEDED(result) && is_programs(caller))
        follow_fetch(owner_of(class, caller, chain), *surface, SURFACE, caller);
    return result;
}

/* Each row: the method's place, its hook above, its result, its parameters and its arguments. */
/* clang-format off */
#define EACH_HOOK(X, n) \
    X(n, QUERY_INTERFACE, query_interface, HRESULT, (void *a, void *b, void *c), (a, b, c)) \
    X(n, ADD_REFERENCE, add_reference, ULONG, (void *a), (a)) \
    X(n, RELEASE, release, ULONG, (void *a), (a)) \
    X(n, GET_DEVICE, get_device, HRESULT, (void *a, void *b), (a, b)) \
    X(n, GET_CONTAINER, get_container, HRESULT, (void *a, void *b, void *c), (a, b, c)) \
    X(n, GET_LEVEL, get_level, HRESULT, (void *a, UINT b, void *c), (a, b, c)) \
    X(n, GET_FACE, get_face, HRESULT, (void *a, UINT b, UINT c, void *d), (a, b, c, d)) \
    X(n, GET_DATA, get_data, HRESULT, (void *a, void *b, DWORD c, DWORD d), (a, b, c, d)) \
    X(n, PRESENT, present, HRESULT, (void *a, void *b, void *c, HWND d, void *e, DWORD f), (a, b, c, d, e, f)) \
    X(n, GET_FRONT_BUFFER, get_front_buffer, HRESULT, (void *a, void *b), (a, b)) \
    X(n, GET_BACK_BUFFER, get_back_buffer, HRESULT, (void *a, UINT b, UINT c, void *d), (a, b, c, d))
#define EACH_CLASS(X) \
    X(0) X(1) X(2) X(3) X(4) X(5) X(6) X(7) X(8) X(9) X(10) X(11) X(12) X(13) X(14) X(15) X(16) \
    X(17) X(18) X(19) X(20) X(21) X(22) X(23) X(24) X(25) X(26) X(27) X(28) X(29) X(30) X(31)
#define LIST(...) __VA_ARGS__
#define DEFINE_HOOK(n, method, hook, Result, parameters, arguments) \
    static Result WINAPI hook##_##n parameters { return hook(&child_classes[n], CALLER, LIST arguments); }
#define LIST_HOOK(n, method, hook, ...) [method] = (any_method)hook##_##n,
#define DEFINE_HOOKS(n) EACH_HOOK(DEFINE_HOOK, n)
#define LIST_HOOKS(n) {EACH_HOOK(LIST_HOOK, n)},
EACH_CLASS(DEFINE_HOOKS)
const any_method child_hooks[MOST_CLASSES][PATCHES] = {EACH_CLASS(LIST_HOOKS)};
/* clang-format on */
