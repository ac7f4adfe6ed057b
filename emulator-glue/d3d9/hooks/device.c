/* The methods of a device that the rules bear on. */
#include "watching.h"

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
    proxy_from(self)->references++;
    return IUnknown_AddRef(proxy_from(self)->real);
}

static ULONG WINAPI release(IDirect3DDevice9Ex *self) {
    return release_device_proxy(proxy_from(self));
}

static HRESULT WINAPI get_direct3d(IDirect3DDevice9Ex *self, IDirect3D9 **out) {
    object_proxy *const parent = proxy_from(self)->parent;
    const HRESULT result = IDirect3DDevice9Ex_GetDirect3D(proxy_from(self)->real, out);
    if (SUCCEEDED(result) && *out == (IDirect3D9 *)parent->real) {
        parent->references++;
        *out = (IDirect3D9 *)parent;
    }
    return result;
}

static HRESULT reset_either(device_proxy *proxy, D3DPRESENT_PARAMETERS *parameters, BOOL ex,
                            D3DDISPLAYMODEEX *mode) {
    reset_request request = {0};
    if (parameters)
        request =
            (reset_request){.record = proxy->record,
                            .mode = parameters->Windowed ? VIDARB_WINDOWED : VIDARB_FULLSCREEN,
                            .window = parameters->hDeviceWindow};
    restore_patches();
    const HRESULT refusal = ask_reset(&request);
    if (FAILED(refusal))
        return refusal;
    if (request.record)
        watch_window(request.window);
    return commit_reset(&request, ex ? IDirect3DDevice9Ex_ResetEx(proxy->real, parameters, mode)
                                     : IDirect3DDevice9Ex_Reset(proxy->real, parameters));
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
    return count_present(proxy->record, worse_present(ruled, real));
}

static HRESULT WINAPI present_ex(IDirect3DDevice9Ex *self, const RECT *from, const RECT *to,
                                 HWND window, const RGNDATA *dirty, DWORD flags) {
    const device_proxy *const proxy = proxy_from(self);
    const HRESULT ruled = rule_on_present(proxy->record, window);
    if (FAILED(ruled))
        return ruled;
    look_before_present(proxy, NULL, from, window);
    const HRESULT real = IDirect3DDevice9Ex_PresentEx(proxy->real, from, to, window, dirty, flags);
    return count_present(proxy->record, worse_present(ruled, real));
}

static HRESULT WINAPI check_state(IDirect3DDevice9Ex *self, HWND window) {
    const device_proxy *const proxy = proxy_from(self);
    const HRESULT ruled = rule_on_window(proxy->record, window);
    if (FAILED(ruled))
        return ruled;
    return worse_present(ruled, IDirect3DDevice9Ex_CheckDeviceState(proxy->real, window));
}

/* Where a denial of video memory shows. Creating a resource still succeeds, as L3 has it. */
static UINT WINAPI available_memory(IDirect3DDevice9Ex *self) {
    const device_proxy *const proxy = proxy_from(self);
    if (is_denied_memory(proxy->record))
        return 0;
    return IDirect3DDevice9Ex_GetAvailableTextureMem(proxy->real);
}

void install_device_methods(void) {
    device_methods.QueryInterface = query_interface;
    device_methods.AddRef = add_reference;
    device_methods.Release = release;
    device_methods.GetDirect3D = get_direct3d;
    device_methods.Reset = reset;
    device_methods.ResetEx = reset_ex;
    device_methods.TestCooperativeLevel = test;
    device_methods.Present = present;
    device_methods.PresentEx = present_ex;
    device_methods.CheckDeviceState = check_state;
    device_methods.GetAvailableTextureMem = available_memory;
    install_drawing_methods();
}
