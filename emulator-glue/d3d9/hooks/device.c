/* The methods of a device that the rules bear on. */
#include "hooks.h"

static device_proxy *proxy_from(IDirect3DDevice9Ex *self) {
    return (device_proxy *)self;
}

static HRESULT WINAPI query_interface(IDirect3DDevice9Ex *self, REFIID id, void **out) {
    const HRESULT result = IUnknown_QueryInterface(proxy_from(self)->real, id, out);
    if (SUCCEEDED(result))
        swap_for_proxy(out);
    return result;
}

static ULONG WINAPI add_reference(IDirect3DDevice9Ex *self) {
    add_device_reference(proxy_from(self));
    return IUnknown_AddRef(proxy_from(self)->real);
}

static HRESULT WINAPI get_direct3d(IDirect3DDevice9Ex *self, IDirect3D9 **out) {
    object_proxy *const parent = proxy_from(self)->parent;
    const HRESULT result = IDirect3DDevice9Ex_GetDirect3D(proxy_from(self)->real, out);
    if (SUCCEEDED(result) && *out == (IDirect3D9 *)parent->real) {
        add_object_reference(parent);
        *out = (IDirect3D9 *)parent;
    }
    return result;
}

void read_presentation(IDirect3DDevice9Ex *real, D3DPRESENT_PARAMETERS *presentation) {
    IDirect3DSwapChain9 *chain;
    if (FAILED(IDirect3DDevice9Ex_GetSwapChain(real, 0, &chain)))
        return;
    /* The program can get this swap chain from a back buffer's GetContainer, so patch it now. */
    intercept_child(chain, SWAP_CHAIN);
    IDirect3DSwapChain9_GetPresentParameters(chain, presentation);
    IUnknown_Release(chain);
}

static void aim_reset(reset_request *request, const D3DPRESENT_PARAMETERS *presentation) {
    request->mode = presentation->Windowed ? VIDARB_WINDOWED : VIDARB_FULLSCREEN;
    request->window = presentation->hDeviceWindow;
}

static HRESULT reset_either(device_proxy *proxy, D3DPRESENT_PARAMETERS *parameters, BOOL ex,
                            D3DDISPLAYMODEEX *mode) {
    IDirect3DDevice9Ex *const device = proxy->real;
    reset_request request = {.record = parameters ? proxy->record : NULL,
                             .may_be_hooked = may_be_hooked((any_method)device->lpVtbl->Reset)};
    if (parameters)
        aim_reset(&request, parameters);
    restore_patches();
    const HRESULT refusal = ask_reset(&request);
    if (FAILED(refusal))
        return refusal;
    const HRESULT real = ex ? IDirect3DDevice9Ex_ResetEx(device, parameters, mode)
                            : IDirect3DDevice9Ex_Reset(device, parameters);
    ++creations;
    /* The program may have released the device from a window message. */
    if (SUCCEEDED(real) && parameters && proxy->is_live && proxy->real == device) {
        D3DPRESENT_PARAMETERS presentation = *parameters;
        read_presentation(device, &presentation);
        aim_reset(&request, &presentation);
        place_end_marker(proxy);
    }
    return commit_reset(&request, real);
}

static HRESULT WINAPI reset(IDirect3DDevice9Ex *self, D3DPRESENT_PARAMETERS *parameters) {
    return reset_either(proxy_from(self), parameters, FALSE, NULL);
}

static HRESULT WINAPI reset_ex(IDirect3DDevice9Ex *self, D3DPRESENT_PARAMETERS *parameters,
                               D3DDISPLAYMODEEX *mode) {
    return reset_either(proxy_from(self), parameters, TRUE, mode);
}

static HRESULT WINAPI test(IDirect3DDevice9Ex *self) {
    const device_proxy *const proxy = proxy_from(self);
    return rule_on_test(proxy->record, IDirect3DDevice9Ex_TestCooperativeLevel(proxy->real));
}

static HRESULT WINAPI present(IDirect3DDevice9Ex *self, const RECT *from, const RECT *to,
                              HWND window, const RGNDATA *dirty) {
    const device_proxy *const proxy = proxy_from(self);
    const HRESULT ruled = rule_on_present(proxy->record, window);
    if (FAILED(ruled))
        return ruled;
    look_before_present(proxy, NULL, from, window);
    const HRESULT real = IDirect3DDevice9Ex_Present(proxy->real, from, to, window, dirty);
    return count_present(proxy->record, worse_present(proxy->record, ruled, real));
}

static HRESULT WINAPI present_ex(IDirect3DDevice9Ex *self, const RECT *from, const RECT *to,
                                 HWND window, const RGNDATA *dirty, DWORD flags) {
    const device_proxy *const proxy = proxy_from(self);
    const HRESULT ruled = rule_on_present(proxy->record, window);
    if (FAILED(ruled))
        return ruled;
    look_before_present(proxy, NULL, from, window);
    const HRESULT real = IDirect3DDevice9Ex_PresentEx(proxy->real, from, to, window, dirty, flags);
    return count_present(proxy->record, worse_present(proxy->record, ruled, real));
}

static HRESULT WINAPI check_state(IDirect3DDevice9Ex *self, HWND window) {
    const device_proxy *const proxy = proxy_from(self);
    const HRESULT ruled = rule_on_window(proxy->record, window);
    if (FAILED(ruled))
        return ruled;
    return worse_present(proxy->record, ruled,
                         IDirect3DDevice9Ex_CheckDeviceState(proxy->real, window));
}

/* Where a denial of video memory shows. Creating a resource still succeeds, as L3 has it. */
static UINT WINAPI available_memory(IDirect3DDevice9Ex *self) {
    const device_proxy *const proxy = proxy_from(self);
    if (is_denied_memory(proxy->record))
        return 0;
    return IDirect3DDevice9Ex_GetAvailableTextureMem(proxy->real);
}

/* The calls that read something back, which fail while a classic device cannot draw (D5). */
#define READ(proxy, Method, ...)                                                                   \
    (is_unreadable(proxy->record) ? D3DERR_DEVICELOST                                              \
                                  : proxy->real->lpVtbl->Method(proxy->real, __VA_ARGS__))

static HRESULT WINAPI validate(IDirect3DDevice9Ex *self, DWORD *passes) {
    return READ(proxy_from(self), ValidateDevice, passes);
}

static HRESULT WINAPI read_render_target(IDirect3DDevice9Ex *self, IDirect3DSurface9 *target,
                                         IDirect3DSurface9 *copy) {
    return READ(proxy_from(self), GetRenderTargetData, target, copy);
}

static HRESULT WINAPI read_front_buffer(IDirect3DDevice9Ex *self, UINT chain,
                                        IDirect3DSurface9 *copy) {
    return READ(proxy_from(self), GetFrontBufferData, chain, copy);
}

void install_device_methods(void) {
    device_methods.QueryInterface = query_interface;
    device_methods.AddRef = add_reference;
    device_methods.Release = release_device_proxy;
    device_methods.GetDirect3D = get_direct3d;
    device_methods.Reset = reset;
    device_methods.ResetEx = reset_ex;
    device_methods.TestCooperativeLevel = test;
    device_methods.Present = present;
    device_methods.PresentEx = present_ex;
    device_methods.CheckDeviceState = check_state;
    device_methods.GetAvailableTextureMem = available_memory;
    install_drawing_methods();
    device_methods.ValidateDevice = validate;
    device_methods.GetRenderTargetData = read_render_target;
    device_methods.GetFrontBufferData = read_front_buffer;
}
