/* The steps that make a device's children, fetch them, and go from them back to their parents. */
#include "generator.h"

/* Calls a method of the reference `on`, whose last argument is where it puts a new reference. */
#define OBTAIN(what, on, Type, Method, ...)                                                        \
    do {                                                                                           \
        void *thing = NULL;                                                                        \
        void *const out = &thing;                                                                  \
        print_call("%s." #Method "()", (on).name);                                                 \
        const HRESULT result =                                                                     \
            IDirect3D##Type##_##Method((IDirect3D##Type *)(on).pointer, __VA_ARGS__);              \
        receive(result, thing, what, (on).family);                                                 \
    } while (0)
#define MAKE(what, Method, ...) OBTAIN(what, device, Device9Ex, Method, __VA_ARGS__)

static void make_resource(reference device) {
    static const D3DPOOL pools[] = {D3DPOOL_DEFAULT, D3DPOOL_DEFAULT, D3DPOOL_MANAGED,
                                    D3DPOOL_SYSTEMMEM};
    const D3DPOOL pool = pools[roll(ARRAYSIZE(pools))];
    const BOOL is_special = roll(2) && pool == D3DPOOL_DEFAULT;
    const DWORD target = is_special ? D3DUSAGE_RENDERTARGET : 0;
    const DWORD dynamic = is_special ? D3DUSAGE_DYNAMIC : 0;
    const D3DFORMAT format = D3DFMT_A8R8G8B8;
    switch (roll(8)) {
    case 0:
        MAKE(CUBE_TEXTURE, CreateCubeTexture, 8, 2, target, format, pool, out, NULL);
        break;
    case 1:
        MAKE(VOLUME_TEXTURE, CreateVolumeTexture, 4, 4, 4, 2, dynamic, format, pool, out, NULL);
        break;
    case 2:
        MAKE(VERTEX_BUFFER, CreateVertexBuffer, 64, dynamic, 0, pool, out, NULL);
        break;
    case 3:
        MAKE(INDEX_BUFFER, CreateIndexBuffer, 64, dynamic, D3DFMT_INDEX16, pool, out, NULL);
        break;
    case 4:
        if (device.family->ex && roll(2))
            MAKE(SURFACE, CreateOffscreenPlainSurfaceEx, 8, 8, format, pool, out, NULL, 0);
        else
            MAKE(SURFACE, CreateOffscreenPlainSurface, 8, 8, format, pool, out, NULL);
        break;
    default:
        MAKE(TEXTURE, CreateTexture, 8, 8, 2, target, format, pool, out, NULL);
    }
}

static void make_target(reference device) {
    const BOOL is_depth = roll(2), ex = device.family->ex && roll(2);
    if (is_depth && ex)
        MAKE(SURFACE, CreateDepthStencilSurfaceEx, 64, 64, D3DFMT_D16, 0, 0, FALSE, out, NULL, 0);
    else if (is_depth)
        MAKE(SURFACE, CreateDepthStencilSurface, 64, 64, D3DFMT_D16, 0, 0, FALSE, out, NULL);
    else if (ex)
        MAKE(SURFACE, CreateRenderTargetEx, 8, 8, D3DFMT_X8R8G8B8, 0, 0, FALSE, out, NULL, 0);
    else
        MAKE(SURFACE, CreateRenderTarget, 8, 8, D3DFMT_X8R8G8B8, 0, 0, FALSE, out, NULL);
}

void make_child(void) {
    static const DWORD vertex_code[] = {0xFFFE0101, 0x0000FFFF},
                       pixel_code[] = {0xFFFF0101, 0x0000FFFF};
    static const D3DVERTEXELEMENT9 elements[] = {
        {0, 0, D3DDECLTYPE_FLOAT3, 0, D3DDECLUSAGE_POSITION, 0}, D3DDECL_END()};
    reference device;
    if (!pick(&device, DEVICE, NULL))
        return;
    D3DPRESENT_PARAMETERS wanted = parameters(NULL, WINDOWED);
    switch (roll(16)) {
    case 0:
        wanted.hDeviceWindow = new_window(0);
        MAKE(SWAP_CHAIN, CreateAdditionalSwapChain, &wanted, out);
        break;
    case 1:
        MAKE(STATE_BLOCK, CreateStateBlock, D3DSBT_ALL, out);
        break;
    case 2:
        EXPECT(IDirect3DDevice9Ex_BeginStateBlock(device.family->device), D3D_OK);
        MAKE(STATE_BLOCK, EndStateBlock, out);
        break;
    case 3:
        MAKE(DECLARATION, CreateVertexDeclaration, elements, out);
        break;
    case 4:
        MAKE(VERTEX_SHADER, CreateVertexShader, vertex_code, out);
        break;
    case 5:
        MAKE(PIXEL_SHADER, CreatePixelShader, pixel_code, out);
        break;
    case 6:
        MAKE(QUERY, CreateQuery, D3DQUERYTYPE_EVENT, out);
        break;
    case 7:
    case 8:
        make_target(device);
        break;
    default:
        make_resource(device);
    }
}

static kind kind_of_texture(IDirect3DBaseTexture9 *texture) {
    const D3DRESOURCETYPE type = texture ? IDirect3DBaseTexture9_GetType(texture) : 0;
    return type == D3DRTYPE_CUBETEXTURE     ? CUBE_TEXTURE
           : type == D3DRTYPE_VOLUMETEXTURE ? VOLUME_TEXTURE
                                            : TEXTURE;
}

void fetch_child(void) {
    reference device;
    UINT offset, stride;
    if (!pick(&device, DEVICE, NULL))
        return;
    switch (roll(12)) {
    case 0:
        MAKE(SURFACE, GetBackBuffer, 0, 0, D3DBACKBUFFER_TYPE_MONO, out);
        break;
    case 1:
    case 2:
        MAKE(SURFACE, GetRenderTarget, 0, out);
        break;
    case 3:
        MAKE(SURFACE, GetDepthStencilSurface, out);
        break;
    case 4:
        MAKE(VERTEX_BUFFER, GetStreamSource, 0, out, &offset, &stride);
        break;
    case 5:
        MAKE(INDEX_BUFFER, GetIndices, out);
        break;
    case 6:
        MAKE(SWAP_CHAIN, GetSwapChain, 0, out);
        break;
    case 7:
        MAKE(DECLARATION, GetVertexDeclaration, out);
        break;
    case 8:
        MAKE(VERTEX_SHADER, GetVertexShader, out);
        break;
    case 9:
        MAKE(PIXEL_SHADER, GetPixelShader, out);
        break;
    default:
        MAKE(kind_of_texture(thing), GetTexture, 0, out);
    }
}

static HRESULT bind_surface(IDirect3DDevice9Ex *device, IDirect3DSurface9 *surface) {
    D3DSURFACE_DESC about;
    EXPECT(IDirect3DSurface9_GetDesc(surface, &about), D3D_OK);
    if (about.Usage & D3DUSAGE_DEPTHSTENCIL)
        return IDirect3DDevice9Ex_SetDepthStencilSurface(device, surface);
    return about.Usage & D3DUSAGE_RENDERTARGET
               ? IDirect3DDevice9Ex_SetRenderTarget(device, 0, surface)
               : S_FALSE;
}

/* A thing that is bound outlives its last Release, and a getter can bring it back. */
void bind_child(void) {
    reference owner, child;
    if (!pick(&owner, DEVICE, NULL) ||
        !pick(&child, ANY_CHILD & ~(VOLUME | SWAP_CHAIN | STATE_BLOCK | QUERY), owner.family))
        return;
    IDirect3DDevice9Ex *const device = owner.pointer;
    void *const thing = child.pointer;
    print_call("%s binds %s", owner.name, child.name);
    print_result(
        child.kind & ANY_TEXTURE      ? IDirect3DDevice9Ex_SetTexture(device, 0, thing)
        : child.kind == SURFACE       ? bind_surface(device, thing)
        : child.kind == VERTEX_BUFFER ? IDirect3DDevice9Ex_SetStreamSource(device, 0, thing, 0, 16)
        : child.kind == INDEX_BUFFER  ? IDirect3DDevice9Ex_SetIndices(device, thing)
        : child.kind == DECLARATION   ? IDirect3DDevice9Ex_SetVertexDeclaration(device, thing)
        : child.kind == VERTEX_SHADER ? IDirect3DDevice9Ex_SetVertexShader(device, thing)
                                      : IDirect3DDevice9Ex_SetPixelShader(device, thing));
}

void fetch_level(void) {
    reference whole;
    const UINT level = roll(2);
    if (!pick(&whole, ANY_TEXTURE | SWAP_CHAIN, NULL))
        return;
    if (whole.kind == TEXTURE)
        OBTAIN(SURFACE, whole, Texture9, GetSurfaceLevel, level, out);
    else if (whole.kind == CUBE_TEXTURE)
        OBTAIN(SURFACE, whole, CubeTexture9, GetCubeMapSurface, roll(6), level, out);
    else if (whole.kind == VOLUME_TEXTURE)
        OBTAIN(VOLUME, whole, VolumeTexture9, GetVolumeLevel, level, out);
    else
        OBTAIN(SURFACE, whole, SwapChain9, GetBackBuffer, 0, D3DBACKBUFFER_TYPE_MONO, out);
}

static BOOL is_a(void *thing, REFIID id) {
    IUnknown *same;
    if (FAILED(IUnknown_QueryInterface((IUnknown *)thing, id, (void **)&same)))
        return FALSE;
    IUnknown_Release(same);
    return TRUE;
}

static kind kind_of_container(void *container) {
    return !container || is_a(container, &IID_IDirect3DDevice9) ? DEVICE
           : is_a(container, &IID_IDirect3DSwapChain9)          ? SWAP_CHAIN
                                                                : kind_of_texture(container);
}

void fetch_container(void) {
    static const IID *const ids[] = {&IID_IUnknown, &IID_IUnknown, &IID_IDirect3DDevice9,
                                     &IID_IDirect3DSwapChain9, &IID_IDirect3DBaseTexture9};
    const IID *const id = ids[roll(ARRAYSIZE(ids))];
    reference part;
    if (!pick(&part, SURFACE | VOLUME, NULL))
        return;
    if (part.kind == SURFACE)
        OBTAIN(kind_of_container(thing), part, Surface9, GetContainer, id, out);
    else
        OBTAIN(kind_of_container(thing), part, Volume9, GetContainer, id, out);
}

void fetch_parent(void) {
    reference child;
    if (!pick(&child, ANYTHING & ~OBJECT, NULL))
        return;
    if (child.kind == DEVICE)
        OBTAIN(OBJECT, child, Device9Ex, GetDirect3D, out);
    else if (child.kind == SWAP_CHAIN)
        OBTAIN(DEVICE, child, SwapChain9, GetDevice, out);
    else /* Every other child has the method in the same place. */
        OBTAIN(DEVICE, child, Resource9, GetDevice, out);
}

void share_reference(void) {
    reference chosen;
    if (!pick(&chosen, ANYTHING, NULL))
        return;
    if (roll(2)) {
        OBTAIN(chosen.kind, chosen, Resource9, QueryInterface, &IID_IUnknown, out);
        return;
    }
    print_call("%s.AddRef()", chosen.name);
    printf(" => %lu", IUnknown_AddRef((IUnknown *)chosen.pointer));
    receive(S_OK, chosen.pointer, chosen.kind, chosen.family);
}

void use_state_block(void) {
    reference chosen;
    const BOOL applies = roll(2);
    if (!pick(&chosen, STATE_BLOCK, NULL))
        return;
    IDirect3DStateBlock9 *const block = chosen.pointer;
    print_call("%s.%s()", chosen.name, applies ? "Apply" : "Capture");
    print_result(applies ? IDirect3DStateBlock9_Apply(block) : IDirect3DStateBlock9_Capture(block));
}
