/* The proxies' lifetimes. They are in arrays, so a program that calls one it has released meets
 * only what it would have met without the layer.
 *
 * A device can outlast the program's references to it, and go with the last thing that it made. The
 * runtime tells nobody of that, so children.c looks out for it while there are such orphans. */
#include <stdatomic.h>
#include <stddef.h>

#include "hooks.h"

_Static_assert(sizeof object_methods == 22 * sizeof(void *), "forward.S has the count");
_Static_assert(sizeof device_methods == 134 * sizeof(void *), "forward.S has the count");
_Static_assert(offsetof(object_proxy, real) == sizeof(void *), "forward.S has the offset");
_Static_assert(offsetof(device_proxy, real) == sizeof(void *), "forward.S has the offset");

static object_proxy objects[2 * VIDARB_MAX_OBJECTS];
/* Null devices, and those that the arbiter has no room for, have proxies too. */
static device_proxy devices[4 * VIDARB_MAX_DEVICES];
/* How many devices the program has let go of that are not yet destroyed. */
static _Atomic int orphan_count;

object_proxy *new_object_proxy(IDirect3D9Ex *real, vidarb_object object, BOOL ex) {
    for (object_proxy *proxy = objects; proxy < objects + ARRAYSIZE(objects); proxy++) {
        if (!atomic_compare_exchange_strong(&proxy->references, &(LONG){0}, 1))
            continue;
        proxy->methods = &object_methods;
        proxy->real = real;
        proxy->object = object;
        proxy->ex = ex;
        return proxy;
    }
    return NULL;
}

void release_object_proxy(object_proxy *proxy) {
    const vidarb_object object = proxy->object;
    LONG references = proxy->references;
    while (references > 0 &&
           !atomic_compare_exchange_weak(&proxy->references, &references, references - 1))
        continue;
    if (references == 1)
        forget_object(object);
}

/* The real device has gone. */
static void retire(device_proxy *proxy) {
    proxy_stage stage = proxy->stage;
    while (stage >= ALIVE && !atomic_compare_exchange_weak(&proxy->stage, &stage, CLAIMED))
        continue;
    if (stage < ALIVE)
        return;
    device_record *const record = proxy->record;
    proxy->record = NULL;
    if (record)
        forget_device(record);
    orphan_count -= stage == ORPHANED;
    release_object_proxy(proxy->parent);
    proxy->stage = VACANT;
}

void retire_devices_of(const object_proxy *parent) {
    for (device_proxy *proxy = devices; proxy < devices + ARRAYSIZE(devices); proxy++)
        if (proxy->stage == ORPHANED && proxy->parent == parent)
            retire(proxy);
}

device_proxy *new_device_proxy(object_proxy *parent, IDirect3DDevice9Ex *real,
                               device_record *record) {
    device_proxy *const gone_unseen = proxy_of(real);
    if (gone_unseen)
        retire(gone_unseen);
    for (device_proxy *proxy = devices; proxy < devices + ARRAYSIZE(devices); proxy++) {
        if (!atomic_compare_exchange_strong(&proxy->stage, &(proxy_stage){VACANT}, CLAIMED))
            continue;
        parent->references++;
        proxy->methods = &device_methods;
        proxy->real = real;
        proxy->parent = parent;
        proxy->record = record;
        proxy->references = 1;
        proxy->lifetime++;
        proxy->stage = ALIVE;
        return proxy;
    }
    return NULL;
}

static BOOL is_last_reference(IDirect3DDevice9Ex *real) {
    IUnknown_AddRef(real);
    return IUnknown_Release(real) == 1;
}

ULONG release_real_device(device_proxy *proxy) {
    const uint32_t lifetime = proxy->lifetime;
    const BOOL may_be_last = proxy->stage == ORPHANED && is_last_reference(proxy->real);
    /* The last Release puts the desktop's mode back. */
    if (may_be_last)
        begin_mode_set();
    const ULONG left = IUnknown_Release(proxy->real);
    if (left == 0 && proxy->lifetime == lifetime)
        retire(proxy);
    if (may_be_last)
        end_mode_set();
    return left;
}

ULONG release_device_proxy(device_proxy *proxy) {
    if (--proxy->references <= 0 &&
        atomic_compare_exchange_strong(&proxy->stage, &(proxy_stage){ALIVE}, ORPHANED))
        orphan_count++;
    return release_real_device(proxy);
}

BOOL any_orphans(void) {
    return orphan_count != 0;
}

device_proxy *proxy_of(const void *real) {
    for (device_proxy *proxy = devices; proxy < devices + ARRAYSIZE(devices); proxy++)
        if (proxy->stage >= ALIVE && proxy->real == real)
            return proxy;
    return NULL;
}

void swap_for_proxy(void **reference) {
    device_proxy *const proxy = proxy_of(*reference);
    if (proxy) {
        proxy->references++;
        *reference = proxy;
    }
}

void swap_for_real(void **reference) {
    device_proxy *const proxy = *reference;
    if ((uintptr_t)proxy - (uintptr_t)devices < sizeof devices) {
        proxy->references--;
        *reference = proxy->real;
    }
}
