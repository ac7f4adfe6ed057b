/* The top floor: how the program's calls reach the layer.
 *
 * The program gets a proxy for each IDirect3D9 and each device. Their real method tables are never
 * written, and are read afresh for each call, so other hookers can patch, copy or restore either
 * side's. What a device makes (a child) is not wrapped, because the runtime must recognise it when
 * it comes back. There the layer patches a few methods of each class.
 *
 * The top of proxies.c says what always holds of a proxy. This is what a hook may call:
 *
 * 1. A patched method is also called by the runtime, on children that it is still building or is
 *    taking apart. For such a caller a hook calls the real method and nothing else.
 * 2. A hook of AddRef, Release or QueryInterface calls nothing else of Direct3D for any caller.
 *    Another hooker can hide the runtime behind it, and a Release may come while the process is
 *    ending, when a dead thread has the runtime's lock. After a Release the thing is only an
 *    address.
 * 3. Any other hook may also call the thing that it was called on, and what that has just given.
 * 4. No lock of the layer's is taken during a call of Direct3D. */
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

/* A function of the d3d9.dll underneath, or null if it has none. `name` may be an ordinal. */
any_method runtime_export(const char *name);
/* Whether an address is in that, or in the system's once it has been noticed underneath that. */
BOOL is_runtimes(const void *address);
void notice_systems_runtime(void);
/* Whether a caller is neither the runtime nor the layer. */
BOOL is_programs(const void *caller);
/* Whether someone else's code may run when the layer calls this method of a real object. */
BOOL may_be_hooked(any_method method);

/* proxies.c. Lifetimes. Only that file changes the fields after `api` and `record`. */

typedef struct object_proxy {
    const IDirect3D9ExVtbl *methods;
    IDirect3D9Ex *real;
    vidarb_object object;
    uint32_t api;
    BOOL is_live;
    LONG references; /* The program's. */
    LONG devices;    /* How many of its devices' proxies are live. */
} object_proxy;

typedef struct device_proxy {
    const IDirect3DDevice9ExVtbl *methods;
    IDirect3DDevice9Ex *real;
    object_proxy *parent;
    device_record *record; /* Null if its calls pass through. */
    IUnknown end_marker;
    BOOL is_live;
    LONG references;        /* The program's. Children have theirs on the real device alone. */
    LONG marker_references; /* The runtime's, to the end marker. */
} device_proxy;

/* Each takes over the caller's reference to the real one. They give null if there is no room. */
object_proxy *new_object_proxy(IDirect3D9Ex *real, vidarb_object object, uint32_t api);
device_proxy *new_device_proxy(object_proxy *parent, IDirect3DDevice9Ex *real,
                               device_record *record);
/* The program has been given a reference, which the real one has counted already. */
void add_object_reference(object_proxy *proxy);
void add_device_reference(device_proxy *proxy);
/* The proxies' Release methods. They give the real one's count. */
ULONG WINAPI release_object_proxy(IDirect3D9Ex *self);
ULONG WINAPI release_device_proxy(IDirect3DDevice9Ex *self);
/* After each real Reset. */
void place_end_marker(device_proxy *proxy);
/* `device` is a real device or a proxy. Null if it has no live proxy. */
const device_proxy *proxy_of(const void *device);
/* If `*reference` is a device with a live proxy, makes it a reference to that and gives TRUE. */
BOOL swap_for_proxy(void **reference);

/* classes.c. Patching the children's classes. */

typedef enum child_type {
    OTHER_CHILD,
    QUERY,
    STATE_BLOCK,
    BUFFER,
    SURFACE,
    VOLUME,
    TEXTURE,
    CUBE_TEXTURE,
    VOLUME_TEXTURE,
    SWAP_CHAIN,
    CHILD_TYPES,
    ANY_TEXTURE /* For intercept_child, which then asks the texture. */
} child_type;

typedef enum patched_method {
    QUERY_INTERFACE,
    ADD_REFERENCE,
    RELEASE,
    GET_DEVICE,
    GET_CONTAINER,
    GET_LEVEL,
    GET_FACE,
    GET_DATA,
    PRESENT,
    GET_FRONT_BUFFER,
    GET_BACK_BUFFER,
    PATCHES
} patched_method;

typedef struct child_class {
    any_method volatile *table;
    child_type type;
    any_method volatile real[PATCHES];
} child_class;

/* Entries are only ever added, so reading needs no lock. */
#define MOST_CLASSES 32
extern child_class child_classes[MOST_CLASSES];
/* Patches the thing's class if that is needed. Returns whether its last Release will be seen. */
BOOL intercept_child(void *thing, child_type type);
/* OTHER_CHILD unless its class has been patched as another. */
child_type type_of_child(const void *thing);
/* Puts back any patch that another hooker has undone. */
void restore_patches(void);

/* children.c */

/* What goes in the table of each of child_classes. */
extern const any_method child_hooks[MOST_CLASSES][PATCHES];

/* fetches.c */

/* A getter of the device that has this record gave `thing` to the code at `caller`. */
void follow_fetch(const device_record *owner, void *thing, child_type type, const void *caller);
uint32_t kind_in_pool(D3DPOOL pool);

/* drawing.c watches a device for the drill. While none runs, each hook only tests for one. */

/* Where to count what the device does. Null if no drill is watching it. */
static inline drilled_work *watched_work(const device_proxy *proxy) {
    const device_record *const record = proxy ? proxy->record : NULL;
    return record && is_drill_running() ? &record->activity->work : NULL;
}

/* pictures.c. Both release all that they get from the real device, and change none of its state. */

/* Call it just before a real Present, with that call's arguments. `chain` is null for the device's
 * own Present. `proxy` is null for a device that the layer does not know. */
void look_before_present(const device_proxy *proxy, IDirect3DSwapChain9 *chain, const RECT *from,
                         HWND window);
void look_after_scene(const device_proxy *proxy);

/* device.c, drawing.c, resources.c and object.c. Each puts its methods in the tables. */

void install_drawing_methods(void);
void install_resource_methods(void);
void install_device_methods(void);
/* Fills in what the device really has, whatever was asked for (D4). Leaves it if that fails. */
void read_presentation(IDirect3DDevice9Ex *real, D3DPRESENT_PARAMETERS *presentation);
/* Returns what the code at `caller` should have in place of a new real object, or null. */
void *adopt_object(void *real, const void *caller);

#endif
