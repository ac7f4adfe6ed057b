/* Patches the classes of the things that a device makes: so that their last Release is seen, so
 * that they lead back to the proxy, and so that a swap chain presents by the rules.
 *
 * Each class has hooks of its own, which know the real methods without looking at the thing's
 * table. So they work from a copy of that table too. */
#include "watching.h"

typedef enum patched_method {
    RELEASE,
    GET_DEVICE,
    GET_CONTAINER,
    PRESENT,
    GET_BACK_BUFFER,
    PATCHES
} patched_method;

/* Entries are only ever added, so reading needs no lock. */
typedef struct child_class {
    any_method volatile *table;
    child_type type;
    any_method volatile real[PATCHES];
} child_class;

static child_class classes[32];
static _Atomic size_t class_count;

#define REAL(class, method, Table, Name) ((__typeof__(((Table *)0)->Name))(class)->real[method])

/* The runtime may ask a thing's parent, through the layer's hook, and so get the proxy. */
static HRESULT get_real_device(const child_class *class, void *thing, IDirect3DDevice9 **device) {
    const HRESULT result =
        REAL(class, GET_DEVICE, IDirect3DResource9Vtbl, GetDevice)(thing, device);
    if (SUCCEEDED(result))
        swap_for_real((void **)device);
    return result;
}

static ULONG release(const child_class *class, IUnknown *thing) {
    /* If this takes an orphaned device with it, the last reference is then one that the layer has.
     */
    IDirect3DDevice9 *real = NULL;
    if (any_orphans() && FAILED(get_real_device(class, thing, &real)))
        real = NULL;
    const ULONG left = REAL(class, RELEASE, IUnknownVtbl, Release)(thing);
    if (left == 0 && class->type != OTHER_CHILD)
        holding_released(thing);
    device_proxy *const proxy = real ? proxy_of(real) : NULL;
    if (proxy)
        release_real_device(proxy);
    else if (real)
        IUnknown_Release(real);
    return left;
}

static HRESULT get_device(const child_class *class, void *thing, IDirect3DDevice9 **device) {
    const HRESULT result = get_real_device(class, thing, device);
    if (SUCCEEDED(result))
        swap_for_proxy((void **)device);
    return result;
}

static HRESULT get_container(const child_class *class, IDirect3DSurface9 *surface, REFIID id,
                             void **container) {
    const HRESULT result =
        REAL(class, GET_CONTAINER, IDirect3DSurface9Vtbl, GetContainer)(surface, id, container);
    if (SUCCEEDED(result) && !IsEqualIID(id, &IID_IDirect3DBaseTexture9))
        swap_for_proxy(container);
    return result;
}

static const device_proxy *proxy_of_chain(const child_class *class, IDirect3DSwapChain9 *chain) {
    IDirect3DDevice9 *real;
    if (FAILED(get_real_device(class, chain, &real)))
        return NULL;
    const device_proxy *const proxy = proxy_of(real);
    IUnknown_Release(real);
    return proxy;
}

static device_record *record_of_chain(const child_class *class, IDirect3DSwapChain9 *chain) {
    const device_proxy *const proxy = proxy_of_chain(class, chain);
    return proxy ? proxy->record : NULL;
}

static HRESULT present(const child_class *class, IDirect3DSwapChain9 *chain, const RECT *from,
                       const RECT *to, HWND window, const RGNDATA *dirty, DWORD flags) {
    const device_proxy *const proxy = proxy_of_chain(class, chain);
    device_record *const record = proxy ? proxy->record : NULL;
    D3DPRESENT_PARAMETERS own = {0};
    if (record && record->ex && !window)
        IDirect3DSwapChain9_GetPresentParameters(chain, &own);
    const HRESULT ruled = rule_on_present(record, window ? window : own.hDeviceWindow);
    if (FAILED(ruled))
        return ruled;
    look_before_present(proxy, chain, from, window);
    const HRESULT real = REAL(class, PRESENT, IDirect3DSwapChain9Vtbl,
                              Present)(chain, from, to, window, dirty, flags);
    return count_present(record, worse_present(ruled, real));
}

static HRESULT get_back_buffer(const child_class *class, const void *caller,
                               IDirect3DSwapChain9 *chain, UINT index, D3DBACKBUFFER_TYPE type,
                               IDirect3DSurface9 **surface) {
    const HRESULT result = REAL(class, GET_BACK_BUFFER, IDirect3DSwapChain9Vtbl,
                                GetBackBuffer)(chain, index, type, surface);
    /* A runtime's device may ask its own swap chain. The program is then seen asking the device. */
    if (SUCCEEDED(result) && intercept_child(*surface, SURFACE) && !is_runtimes(caller))
        record_fetch(record_of_chain(class, chain), *surface, TRUE, caller);
    return result;
}

/* clang-format off */
#define EACH_CLASS(X) \
    X(0) X(1) X(2) X(3) X(4) X(5) X(6) X(7) X(8) X(9) X(10) X(11) X(12) X(13) X(14) X(15) X(16) \
    X(17) X(18) X(19) X(20) X(21) X(22) X(23) X(24) X(25) X(26) X(27) X(28) X(29) X(30) X(31)
#define DEFINE_HOOKS(n) \
    static ULONG WINAPI release_##n(void *a) { return release(&classes[n], a); } \
    static HRESULT WINAPI get_device_##n(void *a, void *b) { return get_device(&classes[n], a, b); } \
    static HRESULT WINAPI get_container_##n(void *a, void *b, void *c) { \
        return get_container(&classes[n], a, b, c); } \
    static HRESULT WINAPI present_##n(void *a, void *b, void *c, HWND d, void *e, DWORD f) { \
        return present(&classes[n], a, b, c, d, e, f); } \
    static HRESULT WINAPI get_back_buffer_##n(void *a, UINT b, UINT c, void *d) { \
        return get_back_buffer(&classes[n], CALLER, a, b, c, d); }
#define LIST_HOOKS(n) {(any_method)release_##n, (any_method)get_device_##n, \
    (any_method)get_container_##n, (any_method)present_##n, (any_method)get_back_buffer_##n},
EACH_CLASS(DEFINE_HOOKS)
static const any_method hooks[ARRAYSIZE(classes)][PATCHES] = {EACH_CLASS(LIST_HOOKS)};
/* clang-format on */

#define SLOT(Table, Name) (offsetof(Table, Name) / sizeof(void *))

/* Where each patch goes in a class's table, or zero if it has none. */
static const unsigned char *slots_of(child_type type) {
    static const unsigned char usual[PATCHES] = {SLOT(IUnknownVtbl, Release),
                                                 SLOT(IDirect3DResource9Vtbl, GetDevice)},
                               surface[PATCHES] = {SLOT(IUnknownVtbl, Release),
                                                   SLOT(IDirect3DSurface9Vtbl, GetDevice),
                                                   SLOT(IDirect3DSurface9Vtbl, GetContainer)},
                               chain[PATCHES] = {SLOT(IUnknownVtbl, Release),
                                                 SLOT(IDirect3DSwapChain9Vtbl, GetDevice), 0,
                                                 SLOT(IDirect3DSwapChain9Vtbl, Present),
                                                 SLOT(IDirect3DSwapChain9Vtbl, GetBackBuffer)};
    return type == SURFACE ? surface : type == SWAP_CHAIN ? chain : usual;
}

static SRWLOCK patch_lock = SRWLOCK_INIT;

/* Once a method has been patched, anything there but the runtime's own is the layer's hook or
 * calls it. The runtime's own means that an earlier hooker has put back what it saved. */
static BOOL needs_patch(const child_class *class, int method, int slot) {
    const any_method now = class->table[slot];
    return now != hooks[class - classes][method] &&
           (!class->real[method] || is_runtimes((void *)(uintptr_t)now));
}

static void patch(child_class *class, int method, int slot) {
    void *const place = (void *)&class->table[slot];
    DWORD protection;
    AcquireSRWLockExclusive(&patch_lock);
    if (needs_patch(class, method, slot) &&
        VirtualProtect(place, sizeof(void *), PAGE_EXECUTE_READWRITE, &protection)) {
        /* Releases have been missed. */
        if (method == RELEASE && class->real[RELEASE])
            forget_holdings(NULL);
        class->real[method] = class->table[slot];
        class->table[slot] = hooks[class - classes][method];
        VirtualProtect(place, sizeof(void *), protection, &protection);
    }
    ReleaseSRWLockExclusive(&patch_lock);
}

static void patch_class(child_class *class) {
    const unsigned char *const slots = slots_of(class->type);
    for (int method = 0; method < PATCHES; method++)
        if (slots[method] && needs_patch(class, method, slots[method]))
            patch(class, method, slots[method]);
}

void restore_patches(void) {
    for (size_t index = 0; index < class_count; index++)
        patch_class(&classes[index]);
}

static child_class *find_class(any_method *table) {
    for (size_t index = 0, count = class_count; index < count; index++)
        if (classes[index].table == table)
            return &classes[index];
    return NULL;
}

static child_class *add_class(any_method *table, child_type type) {
    AcquireSRWLockExclusive(&patch_lock);
    child_class *class = find_class(table);
    if (!class && class_count < ARRAYSIZE(classes)) {
        class = &classes[class_count];
        *class = (child_class){.table = table, .type = type};
        class_count++;
    }
    ReleaseSRWLockExclusive(&patch_lock);
    return class;
}

/* A texture's levels are of a class that no method of the device need ever hand out. */
static void intercept_levels(IDirect3DBaseTexture9 *texture) {
    IDirect3DSurface9 *surface = NULL;
    IDirect3DVolume9 *volume = NULL;
    const D3DRESOURCETYPE type = IDirect3DBaseTexture9_GetType(texture);
    if (type == D3DRTYPE_TEXTURE)
        IDirect3DTexture9_GetSurfaceLevel((IDirect3DTexture9 *)texture, 0, &surface);
    else if (type == D3DRTYPE_CUBETEXTURE)
        IDirect3DCubeTexture9_GetCubeMapSurface((IDirect3DCubeTexture9 *)texture, 0, 0, &surface);
    else
        IDirect3DVolumeTexture9_GetVolumeLevel((IDirect3DVolumeTexture9 *)texture, 0, &volume);
    IUnknown *const level = surface ? (IUnknown *)surface : (IUnknown *)volume;
    if (level) {
        intercept_child(level, surface ? SURFACE : OTHER_CHILD);
        IUnknown_Release(level);
    }
}

BOOL intercept_child(void *thing, child_type type) {
    any_method *const table = *(any_method **)thing;
    child_class *class = find_class(table);
    if (!class) {
        notice_systems_runtime();
        /* A table outside the runtime is another hooker's copy, which it may free. */
        if (!is_runtimes(table) || !(class = add_class(table, type)))
            return FALSE;
        if (type == TEXTURE)
            intercept_levels(thing);
    }
    patch_class(class);
    return class->real[RELEASE] != NULL;
}
