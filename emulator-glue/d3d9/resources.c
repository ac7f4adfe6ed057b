/* Every method that hands the program something which can block a Reset. */
#include <stdio.h>

#include "layer.h"

/* Describes a resource, and says which pool it is in. */
static D3DPOOL describe(IDirect3DResource9 *it, char *what, size_t size) {
    D3DSURFACE_DESC surface = {.Pool = D3DPOOL_SCRATCH};
    D3DVOLUME_DESC volume = {.Pool = D3DPOOL_SCRATCH};
    D3DVERTEXBUFFER_DESC vertices = {.Pool = D3DPOOL_SCRATCH};
    D3DINDEXBUFFER_DESC indices = {.Pool = D3DPOOL_SCRATCH};
    const char *name = "surface";
    switch (IDirect3DResource9_GetType(it)) {
    case D3DRTYPE_VERTEXBUFFER:
        IDirect3DVertexBuffer9_GetDesc((IDirect3DVertexBuffer9 *)it, &vertices);
        snprintf(what, size, "vertex buffer of %u bytes", vertices.Size);
        return vertices.Pool;
    case D3DRTYPE_INDEXBUFFER:
        IDirect3DIndexBuffer9_GetDesc((IDirect3DIndexBuffer9 *)it, &indices);
        snprintf(what, size, "index buffer of %u bytes", indices.Size);
        return indices.Pool;
    case D3DRTYPE_VOLUMETEXTURE:
        IDirect3DVolumeTexture9_GetLevelDesc((IDirect3DVolumeTexture9 *)it, 0, &volume);
        snprintf(what, size, "volume texture %ux%ux%u", volume.Width, volume.Height, volume.Depth);
        return volume.Pool;
    case D3DRTYPE_CUBETEXTURE:
        IDirect3DCubeTexture9_GetLevelDesc((IDirect3DCubeTexture9 *)it, 0, &surface);
        name = "cube texture";
        break;
    case D3DRTYPE_TEXTURE:
        IDirect3DTexture9_GetLevelDesc((IDirect3DTexture9 *)it, 0, &surface);
        name = "texture";
        break;
    default:
        IDirect3DSurface9_GetDesc((IDirect3DSurface9 *)it, &surface);
    }
    snprintf(what, size, "%s %ux%u", name, surface.Width, surface.Height);
    return surface.Pool;
}

/* `out` is where a method that gave `result` put a resource. */
static HRESULT got(IDirect3DDevice9 *device, HRESULT result, void *out, BOOL fresh) {
    IDirect3DResource9 *it = SUCCEEDED(result) && out ? *(IDirect3DResource9 **)out : NULL;
    IUnknown *texture = NULL;
    char what[48];
    if (!it || !handle_of(device))
        return result;
    /* A texture's surface shares the texture's reference count. */
    if (IDirect3DResource9_GetType(it) == D3DRTYPE_SURFACE &&
        SUCCEEDED(IDirect3DSurface9_GetContainer((IDirect3DSurface9 *)it,
                                                 &IID_IDirect3DBaseTexture9, (void **)&texture)))
        it = (IDirect3DResource9 *)texture;
    if (describe(it, what, sizeof what) == D3DPOOL_DEFAULT)
        count(handle_of(device), it, VIDARB_KIND_DEFAULT_POOL, fresh, what);
    if (texture)
        IUnknown_Release(texture);
    return result;
}

/* Each row: the method, whether what it gives is new, its parameters, and those as arguments.
 * The resource is always `out`. The getters can bring back one that was released while bound. */
/* clang-format off */
#define METHODS(X) \
    X(CreateTexture, TRUE, (UINT a, UINT b, UINT c, DWORD d, D3DFORMAT e, D3DPOOL f, IDirect3DTexture9 **out, HANDLE *s), (a, b, c, d, e, f, out, s)) \
    X(CreateVolumeTexture, TRUE, (UINT a, UINT b, UINT c, UINT d, DWORD e, D3DFORMAT f, D3DPOOL g, IDirect3DVolumeTexture9 **out, HANDLE *s), (a, b, c, d, e, f, g, out, s)) \
    X(CreateCubeTexture, TRUE, (UINT a, UINT b, DWORD c, D3DFORMAT d, D3DPOOL e, IDirect3DCubeTexture9 **out, HANDLE *s), (a, b, c, d, e, out, s)) \
    X(CreateVertexBuffer, TRUE, (UINT a, DWORD b, DWORD c, D3DPOOL d, IDirect3DVertexBuffer9 **out, HANDLE *s), (a, b, c, d, out, s)) \
    X(CreateIndexBuffer, TRUE, (UINT a, DWORD b, D3DFORMAT c, D3DPOOL d, IDirect3DIndexBuffer9 **out, HANDLE *s), (a, b, c, d, out, s)) \
    X(CreateRenderTarget, TRUE, (UINT a, UINT b, D3DFORMAT c, D3DMULTISAMPLE_TYPE d, DWORD e, BOOL f, IDirect3DSurface9 **out, HANDLE *s), (a, b, c, d, e, f, out, s)) \
    X(CreateDepthStencilSurface, TRUE, (UINT a, UINT b, D3DFORMAT c, D3DMULTISAMPLE_TYPE d, DWORD e, BOOL f, IDirect3DSurface9 **out, HANDLE *s), (a, b, c, d, e, f, out, s)) \
    X(CreateOffscreenPlainSurface, TRUE, (UINT a, UINT b, D3DFORMAT c, D3DPOOL d, IDirect3DSurface9 **out, HANDLE *s), (a, b, c, d, out, s)) \
    X(GetBackBuffer, FALSE, (UINT a, UINT b, D3DBACKBUFFER_TYPE c, IDirect3DSurface9 **out), (a, b, c, out)) \
    X(GetRenderTarget, FALSE, (DWORD a, IDirect3DSurface9 **out), (a, out)) \
    X(GetDepthStencilSurface, FALSE, (IDirect3DSurface9 **out), (out)) \
    X(GetTexture, FALSE, (DWORD a, IDirect3DBaseTexture9 **out), (a, out)) \
    X(GetStreamSource, FALSE, (UINT a, IDirect3DVertexBuffer9 **out, UINT *b, UINT *c), (a, out, b, c)) \
    X(GetIndices, FALSE, (IDirect3DIndexBuffer9 **out), (out))
/* clang-format on */

#define LIST(...) __VA_ARGS__
#define DEFINE(Name, fresh, parameters, arguments)                                                 \
    static HRESULT WINAPI hook_##Name(IDirect3DDevice9 *device, LIST parameters) {                 \
        return got(device, REAL(device, Name)(device, LIST arguments), out, fresh);                \
    }
METHODS(DEFINE)

static HRESULT WINAPI get_back_buffer(IDirect3DSwapChain9 *chain, UINT index,
                                      D3DBACKBUFFER_TYPE type, IDirect3DSurface9 **out) {
    const HRESULT result = REAL(chain, GetBackBuffer)(chain, index, type, out);
    IDirect3DDevice9 *device;
    if (SUCCEEDED(IDirect3DSwapChain9_GetDevice(chain, &device))) {
        got(device, result, out, FALSE);
        IDirect3DDevice9_Release(device);
    }
    return result;
}

void hook_back_buffers(IDirect3DSwapChain9 *chain) {
    HOOK(chain, GetBackBuffer, get_back_buffer);
}

static HRESULT WINAPI create_swap_chain(IDirect3DDevice9 *device, D3DPRESENT_PARAMETERS *parameters,
                                        IDirect3DSwapChain9 **out) {
    const HRESULT result = REAL(device, CreateAdditionalSwapChain)(device, parameters, out);
    if (FAILED(result))
        return result;
    hook_swap_chain(*out);
    const vidarb_status status =
        count(handle_of(device), *out, VIDARB_KIND_SWAP_CHAIN, TRUE, "additional swap chain");
    if (status == VIDARB_OK)
        return result;
    /* L6. */
    IDirect3DSwapChain9_Release(*out);
    *out = NULL;
    return vidarb_hresult(status);
}

static HRESULT got_state_block(IDirect3DDevice9 *device, HRESULT result,
                               IDirect3DStateBlock9 **out) {
    if (SUCCEEDED(result))
        count(handle_of(device), *out, VIDARB_KIND_STATE_BLOCK, TRUE, "state block");
    return result;
}

static HRESULT WINAPI create_state_block(IDirect3DDevice9 *device, D3DSTATEBLOCKTYPE type,
                                         IDirect3DStateBlock9 **out) {
    return got_state_block(device, REAL(device, CreateStateBlock)(device, type, out), out);
}

static HRESULT WINAPI end_state_block(IDirect3DDevice9 *device, IDirect3DStateBlock9 **out) {
    return got_state_block(device, REAL(device, EndStateBlock)(device, out), out);
}

/* The Ex creation methods are left alone: nothing that a 9Ex device holds blocks it (X4). */
void hook_resources(IDirect3DDevice9 *real) {
#define INSTALL(Name, ...) HOOK(real, Name, hook_##Name);
    METHODS(INSTALL)
    HOOK(real, CreateAdditionalSwapChain, create_swap_chain);
    HOOK(real, CreateStateBlock, create_state_block);
    HOOK(real, EndStateBlock, end_state_block);
}
