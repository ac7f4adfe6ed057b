/* What a getter hands the program. It can bring back a thing that was released while bound. */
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

void record_fetch(const device_record *owner, void *thing, BOOL is_surface, const void *caller) {
    /* Nothing that a 9Ex device holds blocks it (X4). */
    if (!owner || owner->ex || holding_fetched(thing, is_surface, caller))
        return;
    IDirect3DResource9 *texture = NULL;
    if (is_surface &&
        SUCCEEDED(IDirect3DSurface9_GetContainer((IDirect3DSurface9 *)thing,
                                                 &IID_IDirect3DBaseTexture9, (void **)&texture))) {
        holding_described(owner, texture, describe(texture));
        holding_is_part(thing, texture);
        IUnknown_Release(texture);
        /* Another thread may have made something, so the surface cannot be asked for again. */
        thing = texture;
    } else {
        holding_described(owner, thing, describe(thing));
    }
    holding_fetched(thing, FALSE, caller);
}
