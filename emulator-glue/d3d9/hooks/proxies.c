/* The proxies' lifetimes.
 *
 * What always holds of a device's proxy, from its creation to the real device's end:
 *
 * 1. The layer has no reference of its own on the real device. Each reference to the proxy is one
 *    on the real device, so counts are the real ones, and the device ends when it would have.
 * 2. So the layer calls the real device only for a caller who has a reference to it.
 * 3. The proxy is live, which means that every way back to the device gives it and the arbiter has
 *    the device, while the program has a reference to it or the runtime keeps its end marker.
 * 4. The end marker is an IUnknown in the private data of the device's back buffer. The runtime
 *    releases it when it destroys the buffer, which is at a Reset or with the device, whoever had
 *    the last reference. After each Reset the end marker is given to the new buffer.
 * 5. A proxy that is not live never becomes so again, and passes calls through. Its place is used
 *    again only when neither the program nor the runtime has a reference into it.
 *
 * If the runtime takes no end marker, the proxy ends with the program's last reference. That is
 * early if something else keeps the device, which then merely goes without the rules.
 *
 * An object's proxy is live for as long as the program has a reference to it, or it has a live
 * device. Proxies are in arrays, so a program that calls one that it has released meets only what
 * it would have met without the layer. */
#include <stddef.h>

#include "hooks.h"
#include "spin_lock.h"

_Static_assert(sizeof object_methods == 22 * sizeof(void *), "forward.S has the count");
_Static_assert(sizeof device_methods == 134 * sizeof(void *), "forward.S has the count");
_Static_assert(offsetof(object_proxy, real) == sizeof(void *), "forward.S has the offset");
_Static_assert(offsetof(device_proxy, real) == sizeof(void *), "forward.S has the offset");

static object_proxy objects[2 * VIDARB_MAX_OBJECTS];
/* Null devices, and those that the arbiter has no room for, have proxies too. */
static device_proxy devices[4 * VIDARB_MAX_DEVICES];
/* For every count and is_live. Nothing is called while it is taken. */
static spin_lock lock;

#define EACH_PROXY(proxy, array)                                                                   \
    for (__typeof__(*array) *proxy = array; proxy < array + ARRAYSIZE(array); proxy++)

object_proxy *new_object_proxy(IDirect3D9Ex *real, vidarb_object object, uint32_t api) {
    object_proxy *made = NULL;
    spin_acquire(&lock);
    EACH_PROXY(proxy, objects) {
        if (!proxy->is_live) {
            *(made = proxy) = (object_proxy){&object_methods, real,           object, api,
                                             .is_live = TRUE, .references = 1};
            break;
        }
    }
    spin_release(&lock);
    return made;
}

/* Changes one of the proxy's counts, and ends the proxy if nothing keeps it any more. */
static void count_on_object(object_proxy *proxy, LONG *count, LONG step) {
    spin_acquire(&lock);
    *count += step;
    const vidarb_object object = proxy->object;
    const BOOL ends = proxy->is_live && proxy->references <= 0 && proxy->devices == 0;
    proxy->is_live &= !ends;
    spin_release(&lock);
    if (ends)
        forget_object(object);
}

void add_object_reference(object_proxy *proxy) {
    count_on_object(proxy, &proxy->references, 1);
}

/* Call it with the lock, which it gives back. */
static void end_and_unlock(device_proxy *proxy) {
    device_record *const record = proxy->record;
    object_proxy *const parent = proxy->parent;
    proxy->is_live = FALSE;
    proxy->record = NULL;
    spin_release(&lock);
    if (record)
        forget_device(record);
    count_on_object(parent, &parent->devices, -1);
}

/* Changes one of the proxy's counts, and ends the proxy if nothing keeps it any more. */
static LONG count_on_device(device_proxy *proxy, LONG *count, LONG step, BOOL real_has_gone) {
    spin_acquire(&lock);
    const LONG now = *count = real_has_gone ? 0 : *count + step;
    if (proxy->is_live &&
        (real_has_gone || (proxy->references <= 0 && proxy->marker_references == 0)))
        end_and_unlock(proxy);
    else
        spin_release(&lock);
    return now;
}

/* For a runtime that leaks a back buffer, and the end marker with it. `gone` is a real device, or
 * the proxy of a real object, that is known to be no more. */
static void end_devices_of(const void *gone) {
    spin_acquire(&lock);
    EACH_PROXY(proxy, devices) {
        if (proxy->is_live && (gone == proxy->real || gone == proxy->parent)) {
            end_and_unlock(proxy);
            spin_acquire(&lock);
        }
    }
    spin_release(&lock);
}

ULONG WINAPI release_object_proxy(IDirect3D9Ex *self) {
    object_proxy *const proxy = (object_proxy *)self;
    const ULONG left = IUnknown_Release(proxy->real);
    if (left == 0)
        end_devices_of(proxy);
    count_on_object(proxy, &proxy->references, -1);
    return left;
}

static HRESULT WINAPI query_marker(IUnknown *end_marker, REFIID id, void **out) {
    *out = IsEqualIID(id, &IID_IUnknown) ? end_marker : NULL;
    if (!*out)
        return E_NOINTERFACE;
    IUnknown_AddRef(end_marker);
    return S_OK;
}

static ULONG WINAPI keep_marker(IUnknown *end_marker) {
    device_proxy *const proxy = CONTAINING_RECORD(end_marker, device_proxy, end_marker);
    return (ULONG)count_on_device(proxy, &proxy->marker_references, 1, FALSE);
}

static ULONG WINAPI release_marker(IUnknown *end_marker) {
    device_proxy *const proxy = CONTAINING_RECORD(end_marker, device_proxy, end_marker);
    return (ULONG)count_on_device(proxy, &proxy->marker_references, -1, FALSE);
}

void place_end_marker(device_proxy *proxy) {
    static const GUID key = {
        0x7a1c62d4, 0x35be, 0x4f09, {0x9d, 0x47, 0x76, 0x69, 0x64, 0x61, 0x72, 0x62}};
    IDirect3DSurface9 *buffer;
    if (FAILED(
            IDirect3DDevice9Ex_GetBackBuffer(proxy->real, 0, 0, D3DBACKBUFFER_TYPE_MONO, &buffer)))
        return;
    IDirect3DSurface9_SetPrivateData(buffer, &key, &proxy->end_marker, sizeof(IUnknown *),
                                     D3DSPD_IUNKNOWN);
    IUnknown_Release(buffer);
}

device_proxy *new_device_proxy(object_proxy *parent, IDirect3DDevice9Ex *real,
                               device_record *record) {
    static IUnknownVtbl marker_methods = {query_marker, keep_marker, release_marker};
    device_proxy *made = NULL;
    end_devices_of(real); /* An earlier device at this address must have gone. */
    spin_acquire(&lock);
    EACH_PROXY(proxy, devices) {
        if (!proxy->is_live && proxy->references <= 0 && proxy->marker_references == 0) {
            *(made = proxy) =
                (device_proxy){&device_methods, real,           parent, record, {&marker_methods},
                               .is_live = TRUE, .references = 1};
            parent->devices++;
            break;
        }
    }
    spin_release(&lock);
    if (made)
        place_end_marker(made);
    return made;
}

void add_device_reference(device_proxy *proxy) {
    count_on_device(proxy, &proxy->references, 1, FALSE);
}

ULONG WINAPI release_device_proxy(IDirect3DDevice9Ex *self) {
    device_proxy *const proxy = (device_proxy *)self;
    const ULONG left = IUnknown_Release(proxy->real);
    count_on_device(proxy, &proxy->references, -1, left == 0);
    return left;
}

/* Call it with the lock. */
static device_proxy *live_proxy_of(const void *device) {
    EACH_PROXY(proxy, devices)
        if (proxy->is_live && (device == proxy->real || device == proxy))
            return proxy;
    return NULL;
}

const device_proxy *proxy_of(const void *device) {
    spin_acquire(&lock);
    const device_proxy *const proxy = live_proxy_of(device);
    spin_release(&lock);
    return proxy;
}

BOOL swap_for_proxy(void **reference) {
    spin_acquire(&lock);
    device_proxy *const proxy = live_proxy_of(*reference);
    if (proxy && *reference != proxy) {
        proxy->references++;
        *reference = proxy;
    }
    spin_release(&lock);
    return proxy != NULL;
}
