/* The top floor: how the program's calls reach the layer.
 *
 * The program gets a proxy for each IDirect3D9 and each device. Their real method tables are never
 * written, and are read afresh for each call, so other hookers can patch, copy or restore either
 * side's. What a device makes is not wrapped, because the runtime must recognise it when it comes
 * back. There the layer patches a few methods of each class. */
#ifndef HOOKS_H
#define HOOKS_H

#define COBJMACROS
#include "process.h"

/* The code that called the method in which this stands. */
#define CALLER __builtin_return_address(0)

typedef void (*any_method)(void);

/* forward.S. Each method calls the same one of the real object, which is a proxy's second word.
 * The files below put their own in some places before the first proxy is made. */
extern IDirect3D9ExVtbl object_methods;
extern IDirect3DDevice9ExVtbl device_methods;

/* runtime.c */

/* The d3d9.dll underneath, or null. */
HMODULE runtime_module(void);
/* Whether an address is in that, or in the system's once it has been noticed underneath that. */
BOOL is_runtimes(const void *address);
void notice_systems_runtime(void);
/* `name` may be an ordinal. Null if there is no such function. */
any_method runtime_export(const char *name);

/* proxies.c. Lifetimes. */

typedef struct object_proxy {
    const IDirect3D9ExVtbl *methods;
    IDirect3D9Ex *real;
    /* The program's, and one for each device. The runtime's own count cannot be used, because it
     * need not release through the method table. Zero if the proxy is vacant. */
    _Atomic LONG references;
    vidarb_object object;
    BOOL ex;
} object_proxy;

/* A proxy is claimed while it is made or destroyed, and orphaned once the program lets go. */
typedef enum proxy_stage { VACANT, CLAIMED, ALIVE, ORPHANED } proxy_stage;

typedef struct device_proxy {
    const IDirect3DDevice9ExVtbl *methods;
    IDirect3DDevice9Ex *real;
    object_proxy *parent;
    device_record *record; /* Null if its calls pass through. */
    /* The program's references. Things that it made have theirs on the real device alone. */
    _Atomic LONG references;
    _Atomic proxy_stage stage;
    _Atomic uint32_t lifetime; /* Counts the devices that have had this proxy. */
} device_proxy;

/* These give null if there is no room. */
object_proxy *new_object_proxy(IDirect3D9Ex *real, vidarb_object object, BOOL ex);
device_proxy *new_device_proxy(object_proxy *parent, IDirect3DDevice9Ex *real,
                               device_record *record);
void release_object_proxy(object_proxy *proxy);
/* The real object has gone, and so its devices have. */
void retire_devices_of(const object_proxy *parent);
/* These give up one of the program's references, and one of the layer's. */
ULONG release_device_proxy(device_proxy *proxy);
ULONG release_real_device(device_proxy *proxy);
/* Whether any device that the program has let go of still exists. */
BOOL any_orphans(void);
device_proxy *proxy_of(const void *real);
/* If `*reference` is a real device, turns it into a reference to its proxy; and back. */
void swap_for_proxy(void **reference);
void swap_for_real(void **reference);

/* fetches.c */

/* A getter gave `thing` to the code at `caller`. */
void record_fetch(const device_record *owner, void *thing, BOOL is_surface, const void *caller);
uint32_t kind_in_pool(D3DPOOL pool);

/* children.c */

typedef enum child_type { OTHER_CHILD, RESOURCE, SURFACE, SWAP_CHAIN, TEXTURE } child_type;
/* Patches the thing's class if that is needed. Returns whether its last Release will be seen. */
BOOL intercept_child(void *thing, child_type type);
/* Puts back any patch that another hooker has undone. */
void restore_patches(void);

/* messages.c */

void watch_window(HWND window);

/* resources.c, device.c and object.c. Each puts its methods in the tables. */

void install_resource_methods(void);
void install_device_methods(void);
/* Returns what the program should have in place of a new real object. */
IDirect3D9Ex *adopt_object(IDirect3D9Ex *real, BOOL ex);

#endif
