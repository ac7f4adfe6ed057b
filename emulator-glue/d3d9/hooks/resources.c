/* Every method of a device that hands the program something which the device made. */
#include "hooks.h"

/* `out` is where a method that gave `result` put a thing. */
static void *handed_out(HRESULT result, void *out) {
    return SUCCEEDED(result) && out ? *(void **)out : NULL;
}

static void follow_making(const device_proxy *proxy, void *thing, child_type type, description what,
                          const void *caller) {
    /* Nothing that a 9Ex device keeps blocks it (X4). */
    if (intercept_child(thing, type) && what.kind != HARMLESS && proxy->record &&
        !proxy->record->ex)
        track_made(proxy->record, thing, what, programs_call(caller));
    else
        ++creations;
}

/* State blocks never block under Direct3D 8 (X6). Nor do those of Wine's D3DX, which keeps them
 * through OnLostDevice and gives the program no way to release them. */
static uint32_t kind_of_state_block(const device_proxy *proxy, const void *caller) {
    return proxy->parent->api == VIDARB_API_D3D8 || is_wines_code(caller) ? HARMLESS
                                                                          : VIDARB_KIND_STATE_BLOCK;
}

/* Each row: the method, what it gives, its parameters, and those as arguments. What it gives is
 * always `out`. A maker's row ends with the description. */
/* clang-format off */
#define MAKERS(X) \
    X(CreateTexture, TEXTURE, (UINT w, UINT h, UINT a, DWORD b, D3DFORMAT c, D3DPOOL pool, IDirect3DTexture9 **out, HANDLE *d), (w, h, a, b, c, pool, out, d), "texture", kind_in_pool(pool), {w, h}) \
    X(CreateVolumeTexture, VOLUME_TEXTURE, (UINT w, UINT h, UINT depth, UINT a, DWORD b, D3DFORMAT c, D3DPOOL pool, IDirect3DVolumeTexture9 **out, HANDLE *d), (w, h, depth, a, b, c, pool, out, d), "volume texture", kind_in_pool(pool), {w, h, depth}) \
    X(CreateCubeTexture, CUBE_TEXTURE, (UINT edge, UINT a, DWORD b, D3DFORMAT c, D3DPOOL pool, IDirect3DCubeTexture9 **out, HANDLE *d), (edge, a, b, c, pool, out, d), "cube texture", kind_in_pool(pool), {edge, edge}) \
    X(CreateVertexBuffer, BUFFER, (UINT bytes, DWORD a, DWORD b, D3DPOOL pool, IDirect3DVertexBuffer9 **out, HANDLE *c), (bytes, a, b, pool, out, c), "vertex buffer", kind_in_pool(pool), {bytes}) \
    X(CreateIndexBuffer, BUFFER, (UINT bytes, DWORD a, D3DFORMAT b, D3DPOOL pool, IDirect3DIndexBuffer9 **out, HANDLE *c), (bytes, a, b, pool, out, c), "index buffer", kind_in_pool(pool), {bytes}) \
    X(CreateRenderTarget, SURFACE, (UINT w, UINT h, D3DFORMAT a, D3DMULTISAMPLE_TYPE b, DWORD c, BOOL d, IDirect3DSurface9 **out, HANDLE *e), (w, h, a, b, c, d, out, e), "render target", VIDARB_KIND_DEFAULT_POOL, {w, h}) \
    X(CreateDepthStencilSurface, SURFACE, (UINT w, UINT h, D3DFORMAT a, D3DMULTISAMPLE_TYPE b, DWORD c, BOOL d, IDirect3DSurface9 **out, HANDLE *e), (w, h, a, b, c, d, out, e), "depth buffer", VIDARB_KIND_DEFAULT_POOL, {w, h}) \
    X(CreateOffscreenPlainSurface, SURFACE, (UINT w, UINT h, D3DFORMAT a, D3DPOOL pool, IDirect3DSurface9 **out, HANDLE *b), (w, h, a, pool, out, b), "surface", kind_in_pool(pool), {w, h}) \
    X(CreateStateBlock, STATE_BLOCK, (D3DSTATEBLOCKTYPE a, IDirect3DStateBlock9 **out), (a, out), "state block", kind_of_state_block(proxy, CALLER), {0}) \
    X(EndStateBlock, STATE_BLOCK, (IDirect3DStateBlock9 **out), (out), "state block", kind_of_state_block(proxy, CALLER), {0})
#define GETTERS(X) \
    X(GetBackBuffer, SURFACE, (UINT a, UINT b, D3DBACKBUFFER_TYPE c, IDirect3DSurface9 **out), (a, b, c, out)) \
    X(GetRenderTarget, SURFACE, (DWORD a, IDirect3DSurface9 **out), (a, out)) \
    X(GetDepthStencilSurface, SURFACE, (IDirect3DSurface9 **out), (out)) \
    X(GetTexture, ANY_TEXTURE, (DWORD a, IDirect3DBaseTexture9 **out), (a, out)) \
    X(GetStreamSource, BUFFER, (UINT a, IDirect3DVertexBuffer9 **out, UINT *b, UINT *c), (a, out, b, c)) \
    X(GetIndices, BUFFER, (IDirect3DIndexBuffer9 **out), (out))
/* These block no Reset, but must lead back to the proxy. */
#define OTHERS(X) \
    X(GetSwapChain, SWAP_CHAIN, (UINT a, IDirect3DSwapChain9 **out), (a, out)) \
    X(CreateVertexDeclaration, OTHER_CHILD, (const D3DVERTEXELEMENT9 *a, IDirect3DVertexDeclaration9 **out), (a, out)) \
    X(GetVertexDeclaration, OTHER_CHILD, (IDirect3DVertexDeclaration9 **out), (out)) \
    X(CreateVertexShader, OTHER_CHILD, (const DWORD *a, IDirect3DVertexShader9 **out), (a, out)) \
    X(CreatePixelShader, OTHER_CHILD, (const DWORD *a, IDirect3DPixelShader9 **out), (a, out)) \
    X(CreateQuery, QUERY, (D3DQUERYTYPE a, IDirect3DQuery9 **out), (a, out)) \
    X(CreateRenderTargetEx, SURFACE, (UINT a, UINT b, D3DFORMAT c, D3DMULTISAMPLE_TYPE d, DWORD e, BOOL f, IDirect3DSurface9 **out, HANDLE *g, DWORD h), (a, b, c, d, e, f, out, g, h)) \
    X(CreateDepthStencilSurfaceEx, SURFACE, (UINT a, UINT b, D3DFORMAT c, D3DMULTISAMPLE_TYPE d, DWORD e, BOOL f, IDirect3DSurface9 **out, HANDLE *g, DWORD h), (a, b, c, d, e, f, out, g, h)) \
    X(CreateOffscreenPlainSurfaceEx, SURFACE, (UINT a, UINT b, D3DFORMAT c, D3DPOOL d, IDirect3DSurface9 **out, HANDLE *e, DWORD f), (a, b, c, d, out, e, f))
/* clang-format on */

#define LIST(...) __VA_ARGS__
#define DEFINE(Name, type, parameters, arguments, afterwards)                                      \
    static HRESULT WINAPI hook_##Name(IDirect3DDevice9Ex *self, LIST parameters) {                 \
        const device_proxy *const proxy = (device_proxy *)self;                                    \
        const HRESULT result = proxy->real->lpVtbl->Name(proxy->real, LIST arguments);             \
        void *const thing = handed_out(result, out);                                               \
        if (thing)                                                                                 \
            afterwards;                                                                            \
        return result;                                                                             \
    }
#define DEFINE_MAKER(Name, type, parameters, arguments, ...)                                       \
    DEFINE(Name, type, parameters, arguments,                                                      \
           follow_making(proxy, thing, type, ((description){__VA_ARGS__}), CALLER))
#define DEFINE_GETTER(Name, type, parameters, arguments)                                           \
    DEFINE(Name, type, parameters, arguments, follow_fetch(proxy->record, thing, type, CALLER))
#define DEFINE_OTHER(Name, type, parameters, arguments)                                            \
    DEFINE(Name, type, parameters, arguments, intercept_child(thing, type))
MAKERS(DEFINE_MAKER)
GETTERS(DEFINE_GETTER)
OTHERS(DEFINE_OTHER)

static HRESULT WINAPI create_swap_chain(IDirect3DDevice9Ex *self, D3DPRESENT_PARAMETERS *parameters,
                                        IDirect3DSwapChain9 **out) {
    const device_proxy *const proxy = (device_proxy *)self;
    const HRESULT result =
        IDirect3DDevice9Ex_CreateAdditionalSwapChain(proxy->real, parameters, out);
    IDirect3DSwapChain9 *const chain = handed_out(result, out);
    if (!chain)
        return result;
    const HRESULT ruled = proxy->record ? rule_on_swap_chain(proxy->record) : D3D_OK;
    if (FAILED(ruled)) {
        IUnknown_Release(chain);
        *out = NULL;
        return ruled;
    }
    follow_making(proxy, chain, SWAP_CHAIN,
                  (description){"additional swap chain", VIDARB_KIND_SWAP_CHAIN, {0}}, CALLER);
    return result;
}

void install_resource_methods(void) {
#define INSTALL(Name, ...) device_methods.Name = hook_##Name;
    MAKERS(INSTALL)
    GETTERS(INSTALL)
    OTHERS(INSTALL)
    device_methods.CreateAdditionalSwapChain = create_swap_chain;
}
