/* The questions that a program asks each frame. While nothing changes they take no lock. */
#include "layer.h"

static HRESULT WINAPI test(IDirect3DDevice9 *device) {
    const device_record *record = current_record(device);
    if (!record)
        return REAL(device, TestCooperativeLevel)(device);
    const HRESULT real = record->real_test(device), ruled = record->test;
    /* The worse of the two: the real device's loss is never hidden. */
    return ruled == D3D_OK || (FAILED(real) && real != D3DERR_DEVICENOTRESET) ? real : ruled;
}

static HRESULT ruling(IDirect3DDevice9 *device) {
    const device_record *record = current_record(device);
    return record ? record->present : D3D_OK;
}

/* A lost device shows nothing. An occluded one still presents, and the real failure comes first. */
static HRESULT worse(HRESULT ruled, HRESULT real) {
    return FAILED(real) || ruled == D3D_OK || real == S_PRESENT_OCCLUDED ? real : ruled;
}

static HRESULT WINAPI present(IDirect3DDevice9 *device, const RECT *from, const RECT *to,
                              HWND window, const RGNDATA *dirty) {
    const HRESULT ruled = ruling(device);
    return FAILED(ruled) ? ruled
                         : worse(ruled, REAL(device, Present)(device, from, to, window, dirty));
}

static HRESULT WINAPI present_ex(IDirect3DDevice9Ex *device, const RECT *from, const RECT *to,
                                 HWND window, const RGNDATA *dirty, DWORD flags) {
    const HRESULT ruled = ruling((IDirect3DDevice9 *)device);
    return FAILED(ruled)
               ? ruled
               : worse(ruled, REAL(device, PresentEx)(device, from, to, window, dirty, flags));
}

static HRESULT WINAPI check_state(IDirect3DDevice9Ex *device, HWND window) {
    const HRESULT ruled = ruling((IDirect3DDevice9 *)device);
    return FAILED(ruled) ? ruled : worse(ruled, REAL(device, CheckDeviceState)(device, window));
}

static HRESULT WINAPI present_chain(IDirect3DSwapChain9 *chain, const RECT *from, const RECT *to,
                                    HWND window, const RGNDATA *dirty, DWORD flags) {
    IDirect3DDevice9 *device;
    HRESULT ruled = D3D_OK;
    if (SUCCEEDED(IDirect3DSwapChain9_GetDevice(chain, &device))) {
        ruled = ruling(device);
        IDirect3DDevice9_Release(device);
    }
    return FAILED(ruled)
               ? ruled
               : worse(ruled, REAL(chain, Present)(chain, from, to, window, dirty, flags));
}

/* Where a denial of video memory shows. Creating a resource still succeeds, as L3 has it. */
static UINT WINAPI available_memory(IDirect3DDevice9 *device) {
    const device_record *record = current_record(device);
    return record && record->denied ? 0 : REAL(device, GetAvailableTextureMem)(device);
}

void hook_swap_chain(IDirect3DSwapChain9 *chain) {
    HOOK(chain, Present, present_chain);
    hook_back_buffers(chain);
}

static HRESULT WINAPI get_swap_chain(IDirect3DDevice9 *device, UINT index,
                                     IDirect3DSwapChain9 **chain) {
    const HRESULT result = REAL(device, GetSwapChain)(device, index, chain);
    if (SUCCEEDED(result))
        hook_swap_chain(*chain);
    return result;
}

void hook_presenting(IDirect3DDevice9 *real, BOOL ex) {
    HOOK(real, TestCooperativeLevel, test);
    HOOK(real, Present, present);
    HOOK(real, GetAvailableTextureMem, available_memory);
    HOOK(real, GetSwapChain, get_swap_chain);
    if (ex) {
        HOOK((IDirect3DDevice9Ex *)real, PresentEx, present_ex);
        HOOK((IDirect3DDevice9Ex *)real, CheckDeviceState, check_state);
    }
}
