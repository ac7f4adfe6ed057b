/* Tracks what a getter hands out. That may be a thing which was released while it was bound. */
#include "hooks.h"

uint32_t kind_in_pool(D3DPOOL pool) {
    return pool == D3DPOOL_DEFAULT ? VIDARB_KIND_DEFAULT_POOL : HARMLESS;
}

static description describe(IDirect3DResource9 *resource) {
    D3DSURFACE_DESC surface = {.Pool = D3DPOOL_SCRATCH};
    D3DVOLUME_DESC volume = {.Pool = D3DPOOL_SCRATCH};
    D3DVERTEXBUFFER_DESC vertices = {.Pool = D3DPOOL_SCRATCH};
    D3DINDEXBUFFER_DESC indices = {.Pool = D3DPOOL_SCRATCH};
    const char *noun = "surface";
    switch (IDirect3DResource9_GetType(resource)) {
    case D3DRTYPE_VERTEXBUFFER:
        IDirect3DVertexBuffer9_GetDesc((IDirect3DVertexBuffer9 *)resource, &vertices);
        return (description){"vertex buffer", kind_in_pool(vertices.Pool), {vertices.Size}};
    case D3DRTYPE_INDEXBUFFER:
        IDirect3DIndexBuffer9_GetDesc((IDirect3DIndexBuffer9 *)resource, &indices);
        return (description){"index buffer", kind_in_pool(indices.Pool), {indices.Size}};
    case D3DRTYPE_VOLUMETEXTURE:
        IDirect3DVolumeTexture9_GetLevelDesc((IDirect3DVolumeTexture9 *)resource, 0, &volume);
        return (description){"volume texture",
                             kind_in_pool(volume.Pool),
                             {volume.Width, volume.Height, volume.Depth}};
    case D3DRTYPE_CUBETEXTURE:
        IDirect3DCubeTexture9_GetLevelDesc((IDirect3DCubeTexture9 *)resource, 0, &surface);
        noun = "cube texture";
        break;
    case D3DRTYPE_TEXTURE:
        IDirect3DTexture9_GetLevelDesc((IDirect3DTexture9 *)resource, 0, &surface);
        noun = "texture";
        break;
    default:
        IDirect3DSurface9_GetDesc((IDirect3DSurface9 *)resource, &surface);
    }
    return (description){noun, kind_in_pool(surface.Pool), {surface.Width, surface.Height}};
}

static BOOL is_additional(IDirect3DSwapChain9 *chain) {
    IDirect3DDevice9 *device;
    IDirect3DSwapChain9 *own;
    BOOL additional = TRUE;
    if (FAILED(IDirect3DSwapChain9_GetDevice(chain, &device)))
        return FALSE;
    for (UINT index = 0; index < IDirect3DDevice9_GetNumberOfSwapChains(device); index++) {
        if (FAILED(IDirect3DDevice9_GetSwapChain(device, index, &own)))
            continue;
        additional &= own != chain;
        IUnknown_Release(own);
    }
    IUnknown_Release(device);
    return additional;
}

void follow_fetch(const device_record *owner, void *thing, child_type type, const void *caller) {
    IDirect3DResource9 *texture;
    /* Nothing that a 9Ex device keeps blocks it (X4). */
    const BOOL is_counted = owner && !owner->ex;
    /* A thing that is known is of a class that has been patched. */
    if ((is_counted && track_fetched(thing, caller)) || !intercept_child(thing, type) ||
        !is_counted)
        return;
    if (type == SURFACE &&
        SUCCEEDED(IDirect3DSurface9_GetContainer((IDirect3DSurface9 *)thing,
                                                 &IID_IDirect3DBaseTexture9, (void **)&texture))) {
        if (intercept_child(texture, ANY_TEXTURE))
            track_described(owner, thing, texture, describe(texture), caller);
        IUnknown_Release(texture);
    } else if (type == SWAP_CHAIN) {
        const uint32_t kind = is_additional(thing) ? VIDARB_KIND_SWAP_CHAIN : HARMLESS;
        track_described(owner, thing, NULL, (description){"additional swap chain", kind, {0}},
                        caller);
    } else {
        track_described(owner, thing, NULL, describe(thing), caller);
    }
}
