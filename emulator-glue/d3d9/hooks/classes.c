/* Patches the classes of the things that a device makes, with the hooks of children.c. */
#include "hooks.h"
#include "spin_lock.h"

child_class child_classes[MOST_CLASSES];
static _Atomic size_t class_count;
static spin_lock patch_lock;

/* One more than a method's place in its table, so that zero can mean that it is not patched. */
#define SLOT(Type, Name) (offsetof(IDirect3D##Type##9Vtbl, Name) / sizeof(void *) + 1)
/* The methods that a type needs if it can block a Reset. */
#define COUNTED(Type)                                                                              \
    [QUERY_INTERFACE] = SLOT(Type, QueryInterface), [ADD_REFERENCE] = SLOT(Type, AddRef),          \
    [RELEASE] = SLOT(Type, Release), [GET_DEVICE] = SLOT(Type, GetDevice)

static const unsigned char slots[CHILD_TYPES][PATCHES] = {
    [OTHER_CHILD] = {[GET_DEVICE] = SLOT(VertexShader, GetDevice)},
    [QUERY] = {[GET_DEVICE] = SLOT(Query, GetDevice), [GET_DATA] = SLOT(Query, GetData)},
    [STATE_BLOCK] = {COUNTED(StateBlock)},
    [BUFFER] = {COUNTED(Resource)},
    [SURFACE] = {COUNTED(Surface), [GET_CONTAINER] = SLOT(Surface, GetContainer)},
    [VOLUME] = {COUNTED(Volume), [GET_CONTAINER] = SLOT(Volume, GetContainer)},
    [TEXTURE] = {COUNTED(Texture), [GET_LEVEL] = SLOT(Texture, GetSurfaceLevel)},
    [CUBE_TEXTURE] = {COUNTED(CubeTexture), [GET_FACE] = SLOT(CubeTexture, GetCubeMapSurface)},
    [VOLUME_TEXTURE] = {COUNTED(VolumeTexture), [GET_LEVEL] = SLOT(VolumeTexture, GetVolumeLevel)},
    [SWAP_CHAIN] = {COUNTED(SwapChain), [PRESENT] = SLOT(SwapChain, Present),
                    [GET_FRONT_BUFFER] = SLOT(SwapChain, GetFrontBufferData),
                    [GET_BACK_BUFFER] = SLOT(SwapChain, GetBackBuffer)}};

/* Once a method has been patched, anything there but the runtime's own is the layer's hook or
 * calls it. The runtime's own means that an earlier hooker has put back what it saved. */
static BOOL needs_patch(const child_class *class, int method) {
    const int slot = slots[class->type][method];
    if (!slot)
        return FALSE;
    const any_method now = class->table[slot - 1];
    return now != child_hooks[class - child_classes][method] &&
           (!class->real[method] || is_runtimes((void *)(uintptr_t)now));
}

static void patch(child_class *class, int method) {
    any_method volatile *const place = &class->table[slots[class->type][method] - 1];
    DWORD protection;
    spin_acquire(&patch_lock);
    if (needs_patch(class, method) &&
        VirtualProtect((void *)place, sizeof *place, PAGE_EXECUTE_READWRITE, &protection)) {
        /* Another hooker undid this patch, so Releases may have been missed meanwhile. */
        if (method == RELEASE && class->real[RELEASE])
            stop_tracking(NULL);
        class->real[method] = *place;
        *place = child_hooks[class - child_classes][method];
        VirtualProtect((void *)place, sizeof *place, protection, &protection);
    }
    spin_release(&patch_lock);
}

static void patch_class(child_class *class) {
    for (int method = 0; method < PATCHES; method++)
        if (needs_patch(class, method))
            patch(class, method);
}

void restore_patches(void) {
    for (size_t index = 0; index < class_count; index++)
        patch_class(&child_classes[index]);
}

static child_class *class_of(const void *thing) {
    for (size_t index = 0, count = class_count; index < count; index++)
        if (child_classes[index].table == *(any_method *const *)thing)
            return &child_classes[index];
    return NULL;
}

child_type type_of_child(const void *thing) {
    const child_class *const class = class_of(thing);
    return class ? class->type : OTHER_CHILD;
}

static child_type type_of_texture(IDirect3DBaseTexture9 *texture) {
    const D3DRESOURCETYPE type = IDirect3DBaseTexture9_GetType(texture);
    return type == D3DRTYPE_TEXTURE       ? TEXTURE
           : type == D3DRTYPE_CUBETEXTURE ? CUBE_TEXTURE
                                          : VOLUME_TEXTURE;
}

static child_class *add_class(void *thing, child_type type) {
    any_method *const table = *(any_method **)thing;
    notice_systems_runtime();
    /* A table outside the runtime is another hooker's copy, which it may free. */
    if (!is_runtimes(table))
        return NULL;
    if (type == ANY_TEXTURE)
        type = type_of_texture(thing);
    spin_acquire(&patch_lock);
    child_class *class = class_of(thing);
    if (!class && class_count < MOST_CLASSES) {
        class = &child_classes[class_count];
        *class = (child_class){.table = table, .type = type};
        class_count++;
    }
    spin_release(&patch_lock);
    return class;
}

BOOL intercept_child(void *thing, child_type type) {
    child_class *class = class_of(thing);
    if (!class && !(class = add_class(thing, type)))
        return FALSE;
    patch_class(class);
    return class->real[RELEASE] != NULL;
}
