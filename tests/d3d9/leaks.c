/* What blocks a Reset, who is blamed for it, and what fails until there has been one. */
#include "support.h"

#include <d3dx9.h>

static HWND window;
static IDirect3DDevice9 *device;

static void start(DWORD flags) {
    D3DPRESENT_PARAMETERS wanted = parameters(window = window_on(0, "leaks"), WINDOWED);
    EXPECT(IDirect3D9_CreateDevice(object(), 0, D3DDEVTYPE_HAL, window,
                                   D3DCREATE_SOFTWARE_VERTEXPROCESSING | flags, &wanted, &device),
           D3D_OK);
}

static void blocks_until_released(void *thing) {
    EXPECT(reset(device, window, WINDOWED), D3DERR_INVALIDCALL);
    EXPECT(TEST(device), D3DERR_DEVICENOTRESET);
    CHECK(IUnknown_Release((IUnknown *)thing) == 0);
    EXPECT(reset(device, window, WINDOWED), D3D_OK);
}

/* The generator tries every way of keeping a thing. This is for the messages and the rare ways. */
STORY leak(void) {
    IDirect3DStateBlock9 *block;
    IDirect3DSwapChain9 *chain;
    start(0);
    D3DPRESENT_PARAMETERS extra = parameters(window, WINDOWED);
    EXPECT(IDirect3DDevice9_CreateStateBlock(device, D3DSBT_ALL, &block), D3D_OK);
    blocks_until_released(block);
    EXPECT(IDirect3DDevice9_CreateAdditionalSwapChain(device, &extra, &chain), D3D_OK);
    blocks_until_released(chain);

    /* The real Reset fails: the arbiter hears of it, and the program gets the real answer. */
    extra.BackBufferCount = 99;
    EXPECT(IDirect3DDevice9_Reset(device, &extra), D3DERR_INVALIDCALL);
    EXPECT(TEST(device), D3DERR_DEVICENOTRESET);
    EXPECT(IDirect3DDevice9_GetSwapChain(device, 0, &chain), D3D_OK);
    EXPECT(IDirect3DSwapChain9_Present(chain, NULL, NULL, NULL, NULL, 0), D3DERR_DEVICELOST);
    extra = parameters(window, WINDOWED);
    EXPECT(IDirect3DDevice9_CreateAdditionalSwapChain(device, &extra, &chain), D3DERR_DEVICELOST);
}

STORY d3dx(void) {
    /* clang-format off */
    static const DWORD compiled[] = {
        0xFEFF0901, 16,        /* An effect, and the length of its strings: */
        0, 5, 0x6E69616D, 0,   /* an empty one, and "main". */
        0, 1, 0, 0,            /* No parameter, one technique, no object. */
        4, 0, 1,               /* The technique has one pass, */
        4, 0, 0,               /* which sets no state. */
        0, 0};
    /* clang-format on */
    ID3DXEffect *effect;
    IDirect3DTexture9 *texture;
    UINT passes;
    start(0);
    EXPECT(D3DXCreateEffect(device, compiled, sizeof compiled, NULL, NULL, 0, NULL, &effect, NULL),
           D3D_OK);
    EXPECT(effect->lpVtbl->Begin(effect, &passes, 0) | effect->lpVtbl->End(effect), D3D_OK);
    EXPECT(effect->lpVtbl->OnLostDevice(effect), D3D_OK);
    EXPECT(reset(device, window, WINDOWED), D3D_OK);

    /* What D3DX makes for the program is the program's. */
    EXPECT(D3DXCreateTexture(device, 32, 16, 1, 0, D3DFMT_A8R8G8B8, D3DPOOL_DEFAULT, &texture),
           D3D_OK);
    blocks_until_released(texture);
    expect_the_layer(device, window);
}

enum { THREADS = 4, ROUNDS = 3000 };

/* Returns the one state block that it keeps. */
static DWORD WINAPI churn(void *kept) {
    IDirect3DVertexBuffer9 *buffers[ROUNDS / 2];
    for (int round = 0; round < ROUNDS; round++) {
        IDirect3DVertexBuffer9 *buffer;
        IDirect3DSurface9 *target;
        IDirect3DStateBlock9 *block;
        const D3DPOOL pool = round % 3 ? D3DPOOL_DEFAULT : D3DPOOL_MANAGED;
        EXPECT(IDirect3DDevice9_CreateVertexBuffer(device, 64, 0, 0, pool, &buffer, NULL), D3D_OK);
        EXPECT(IDirect3DDevice9_GetRenderTarget(device, 0, &target), D3D_OK);
        EXPECT(IDirect3DDevice9_CreateStateBlock(device, D3DSBT_VERTEXSTATE, &block), D3D_OK);
        IDirect3DSurface9_Release(target);
        if (round == ROUNDS / 2)
            *(IDirect3DStateBlock9 **)kept = block;
        else
            IDirect3DStateBlock9_Release(block);
        if (round % 2)
            buffers[round / 2] = buffer;
        else
            IDirect3DVertexBuffer9_Release(buffer);
    }
    for (int index = 0; index < ROUNDS / 2; index++)
        IDirect3DVertexBuffer9_Release(buffers[index]);
    return 0;
}

STORY threads(void) {
    HANDLE workers[THREADS];
    IDirect3DStateBlock9 *kept[THREADS];
    start(D3DCREATE_MULTITHREADED);
    for (int index = 0; index < THREADS; index++)
        workers[index] = CreateThread(NULL, 0, churn, &kept[index], 0, NULL);
    while (WaitForMultipleObjects(THREADS, workers, TRUE, 10) == WAIT_TIMEOUT)
        EXPECT(TEST(device) | PRESENT(device), D3D_OK);
    for (int index = 1; index < THREADS; index++) {
        EXPECT(reset(device, window, WINDOWED), D3DERR_INVALIDCALL);
        IDirect3DStateBlock9_Release(kept[index]);
    }
    blocks_until_released(kept[0]);
}

/* The script checks that the layer names the marked lines, and no others. */
STORY blame(void) {
    IDirect3DTexture9 *texture;
    IDirect3DCubeTexture9 *cube;
    IDirect3DSurface9 *level, *target;
    start(0);
    texture = texture_in(device, D3DPOOL_DEFAULT, 0);
    IDirect3DTexture9_GetSurfaceLevel(texture, 0, &level); /* Blamed. */
    IDirect3DTexture9_Release(texture);
    blocks_until_released(level);

    /* This level is given back. */
    const D3DFORMAT format = D3DFMT_A8R8G8B8;
    IDirect3DDevice9_CreateCubeTexture(device, 8, 1, 0, format, 0, &cube, NULL); /* Blamed. */
    IDirect3DCubeTexture9_GetCubeMapSurface(cube, D3DCUBEMAP_FACE_POSITIVE_Z, 0, &level);
    IDirect3DSurface9_Release(level);
    blocks_until_released(cube);

    /* An earlier fetch has been given back. */
    IDirect3DDevice9_GetBackBuffer(device, 0, 0, D3DBACKBUFFER_TYPE_MONO, &target);
    IDirect3DSurface9_Release(target);
    IDirect3DDevice9_GetRenderTarget(device, 0, &target); /* Blamed. */
    blocks_until_released(target);

    /* Nothing shows which of two references a Release was meant for. */
    IDirect3DDevice9_GetRenderTarget(device, 0, &target); /* Blamed. */
    IDirect3DSurface9_AddRef(target);                     /* Blamed. */
    IDirect3DSurface9_Release(target);
    blocks_until_released(target);
}

/* D5. */
STORY lost_calls(void) {
    IDirect3DQuery9 *query;
    IDirect3DSwapChain9 *chain;
    IDirect3DSurface9 *target, *copy, *screen;
    DWORD passes;
    start(0);
    EXPECT(IDirect3DDevice9_CreateQuery(device, D3DQUERYTYPE_EVENT, &query), D3D_OK);
    EXPECT(IDirect3DDevice9_CreateOffscreenPlainSurface(device, 64, 64, D3DFMT_X8R8G8B8,
                                                        D3DPOOL_SYSTEMMEM, &copy, NULL),
           D3D_OK);
    EXPECT(IDirect3DDevice9_CreateOffscreenPlainSurface(device, 1024, 768, D3DFMT_A8R8G8B8,
                                                        D3DPOOL_SYSTEMMEM, &screen, NULL),
           D3D_OK);
    /* Lost, then needing a reset, then operational. */
    for (int state = 0; state < 3; state++) {
        const HRESULT expected = state < 2 ? D3DERR_DEVICELOST : D3D_OK;
        if (state < 2)
            screens(state == 0 ? "lock" : "unlock");
        else
            EXPECT(reset(device, window, WINDOWED), D3D_OK);
        EXPECT(IDirect3DDevice9_GetRenderTarget(device, 0, &target), D3D_OK);
        EXPECT(IDirect3DDevice9_GetSwapChain(device, 0, &chain), D3D_OK);
        EXPECT(IDirect3DQuery9_Issue(query, D3DISSUE_END), D3D_OK);
        CHECK(SUCCEEDED(IDirect3DQuery9_GetData(query, NULL, 0, 0)));
        EVENTUALLY(IDirect3DQuery9_GetData(query, NULL, 0, D3DGETDATA_FLUSH), expected);
        EXPECT(IDirect3DDevice9_ValidateDevice(device, &passes), expected);
        EXPECT(IDirect3DDevice9_GetRenderTargetData(device, target, copy), expected);
        EXPECT(IDirect3DDevice9_GetFrontBufferData(device, 0, screen), expected);
        EXPECT(IDirect3DSwapChain9_GetFrontBufferData(chain, screen), expected);
        IDirect3DSurface9_Release(target);
        IDirect3DSwapChain9_Release(chain);
    }
}

int main(int argc, char **argv) {
    return run_story(argc, argv);
}
