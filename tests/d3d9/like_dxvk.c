/* A d3d9.dll for VIDARB_D3D9: Wine's, made to do what DXVK 1.10.3 was seen to. Every adapter has
 * the primary monitor and is its own group, and a back buffer's private data goes at each Reset. */
#include "support.h"

static IDirect3D9ExVtbl wines, altered;
static IDirect3DDevice9ExVtbl wines_device, altered_device;

static HMONITOR WINAPI primary_monitor(IDirect3D9Ex *d3d, UINT adapter) {
    (void)adapter;
    return wines.GetAdapterMonitor(d3d, 0);
}

static HRESULT WINAPI ungrouped_caps(IDirect3D9Ex *d3d, UINT adapter, D3DDEVTYPE type,
                                     D3DCAPS9 *caps) {
    const HRESULT result = wines.GetDeviceCaps(d3d, adapter, type, caps);
    caps->MasterAdapterOrdinal = caps->AdapterOrdinalInGroup = 0;
    caps->NumberOfAdaptersInGroup = 1;
    return result;
}

static __typeof__(((IDirect3DSurface9Vtbl *)0)->SetPrivateData) wines_set_data;
static GUID last_key;

static HRESULT WINAPI set_data(IDirect3DSurface9 *surface, REFGUID key, const void *data,
                               DWORD size, DWORD flags) {
    last_key = *key;
    return wines_set_data(surface, key, data, size, flags);
}

static IDirect3DSurface9 *back_buffer_of(IDirect3DDevice9Ex *device) {
    IDirect3DSurface9 *buffer;
    EXPECT(wines_device.GetBackBuffer(device, 0, 0, D3DBACKBUFFER_TYPE_MONO, &buffer), D3D_OK);
    IDirect3DSurface9_Release(buffer); /* The device keeps it. */
    return buffer;
}

/* DXVK destroys the buffer, where Wine uses it again. */
static HRESULT WINAPI reset_device(IDirect3DDevice9Ex *device, D3DPRESENT_PARAMETERS *wanted) {
    const HRESULT result = wines_device.Reset(device, wanted);
    IDirect3DSurface9 *const buffer = back_buffer_of(device);
    if (SUCCEEDED(result))
        IDirect3DSurface9_FreePrivateData(buffer, &last_key);
    return result;
}

static HRESULT WINAPI create_device(IDirect3D9Ex *d3d, UINT adapter, D3DDEVTYPE type, HWND focus,
                                    DWORD flags, D3DPRESENT_PARAMETERS *wanted,
                                    IDirect3DDevice9 **device) {
    const HRESULT result = wines.CreateDevice(
        d3d, adapter, type, focus, flags & ~D3DCREATE_ADAPTERGROUP_DEVICE, wanted, device);
    if (SUCCEEDED(result)) {
        altered_device = wines_device = *(IDirect3DDevice9ExVtbl *)(*device)->lpVtbl;
        altered_device.Reset = reset_device;
        (*device)->lpVtbl = (IDirect3DDevice9Vtbl *)&altered_device;
        const IDirect3DSurface9Vtbl *table = back_buffer_of((IDirect3DDevice9Ex *)*device)->lpVtbl;
        if (!wines_set_data) {
            wines_set_data = table->SetPrivateData;
            overwrite(&table->SetPrivateData, AS_POINTER(set_data));
        }
    }
    return result;
}

__declspec(dllexport) IDirect3D9 *WINAPI Direct3DCreate9(UINT version) {
    IDirect3D9 *d3d = systems_object();
    (void)version;
    altered = wines = *(IDirect3D9ExVtbl *)d3d->lpVtbl;
    altered.GetAdapterMonitor = primary_monitor;
    altered.GetDeviceCaps = ungrouped_caps;
    altered.CreateDevice = create_device;
    d3d->lpVtbl = (IDirect3D9Vtbl *)&altered;
    return d3d;
}

/* As DXVK does from 2.3 on. */
__declspec(dllexport) IDirect3D9 *WINAPI Direct3DCreate9On12(UINT version, void *list, UINT count) {
    (void)list, (void)count;
    return Direct3DCreate9(version);
}

/* A copy of this file is named d3d8.dll, and makes an object as one built on Direct3D 9 does. */
__declspec(dllexport) void create_for_direct3d_8(IDirect3D9 *(WINAPI *layers)(UINT), void **d3d) {
    *d3d = layers(D3D_SDK_VERSION);
}
