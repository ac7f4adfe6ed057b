/* The methods of an IDirect3D9 that the rules bear on. */
#include "hooks.h"

static object_proxy *proxy_from(IDirect3D9Ex *self) {
    return (object_proxy *)self;
}

static HRESULT WINAPI query_interface(IDirect3D9Ex *self, REFIID id, void **out) {
    object_proxy *const proxy = proxy_from(self);
    const HRESULT result = IUnknown_QueryInterface(proxy->real, id, out);
    if (SUCCEEDED(result) && *out == proxy->real) {
        add_object_reference(proxy);
        *out = proxy;
    }
    return result;
}

static ULONG WINAPI add_reference(IDirect3D9Ex *self) {
    add_object_reference(proxy_from(self));
    return IUnknown_AddRef(proxy_from(self)->real);
}

/* By name first, because DXVK gives the primary monitor for every adapter. */
static uint32_t ordinal_of(IDirect3D9Ex *real, UINT adapter) {
    D3DADAPTER_IDENTIFIER9 identifier = {0};
    WCHAR name[CCHDEVICENAME] = L"";
    if (FAILED(IDirect3D9Ex_GetAdapterIdentifier(real, adapter, 0, &identifier)))
        return VIDARB_MAX_ADAPTERS;
    MultiByteToWideChar(CP_ACP, 0, identifier.DeviceName, -1, name, CCHDEVICENAME - 1);
    const BOOL is_named =
        *name && EnumDisplayDevicesW(name, 0, &(DISPLAY_DEVICEW){.cb = sizeof(DISPLAY_DEVICEW)}, 0);
    const HMONITOR monitor = IDirect3D9Ex_GetAdapterMonitor(real, adapter);
    WITH_SESSION(locked)
        return is_named ? display_ordinal(locked, name) : ordinal_of_monitor(locked, monitor);
    return VIDARB_MAX_ADAPTERS;
}

/* A runtime without groups says that every adapter has the master 0, in a group of one. */
static UINT group_size(IDirect3D9Ex *real, UINT adapter, UINT *master) {
    D3DCAPS9 caps = {.MasterAdapterOrdinal = adapter, .NumberOfAdaptersInGroup = 1};
    IDirect3D9Ex_GetDeviceCaps(real, adapter, D3DDEVTYPE_HAL, &caps);
    *master = caps.NumberOfAdaptersInGroup == 0 ? caps.MasterAdapterOrdinal : adapter;
    return caps.NumberOfAdaptersInGroup;
}

static void find_groups(IDirect3D9Ex *real, uint32_t heads[VIDARB_MAX_ADAPTERS]) {
    for (UINT adapter = 0, master; adapter < IDirect3D9Ex_GetAdapterCount(real); adapter++) {
        group_size(real, adapter, &master);
        const uint32_t leader = ordinal_of(real, master), head = ordinal_of(real, adapter);
        if (head != leader && head < VIDARB_MAX_ADAPTERS && leader < VIDARB_MAX_ADAPTERS)
            heads[leader] |= 1u << head;
    }
}

/* A mod underneath may have changed the call, so the device is asked what it is (D4). */
static void correct_request(create_request *request, IDirect3D9Ex *d3d, IDirect3DDevice9Ex *device,
                            UINT adapter, D3DPRESENT_PARAMETERS presentation) {
    D3DDEVICE_CREATION_PARAMETERS creation = {adapter, .hFocusWindow = request->focus};
    read_presentation(device, &presentation);
    IDirect3DDevice9Ex_GetCreationParameters(device, &creation);
    request->mode = presentation.Windowed ? VIDARB_WINDOWED
                                          : VIDARB_FULLSCREEN | (request->mode & VIDARB_MULTIHEAD);
    request->focus = creation.hFocusWindow;
    request->window = presentation.hDeviceWindow;
    if (creation.AdapterOrdinal != adapter &&
        ordinal_of(d3d, creation.AdapterOrdinal) < VIDARB_MAX_ADAPTERS)
        request->adapter = ordinal_of(d3d, creation.AdapterOrdinal);
}

/* `mode` is for CreateDeviceEx, which `ex` chooses. */
static HRESULT create_either(object_proxy *proxy, UINT adapter, D3DDEVTYPE type, HWND focus,
                             DWORD flags, D3DPRESENT_PARAMETERS *wanted, BOOL ex,
                             D3DDISPLAYMODEEX *mode, IDirect3DDevice9Ex **device) {
    IDirect3D9Ex *const d3d = proxy->real;
    create_request request = {.ex = proxy->api == VIDARB_API_D3D9EX, .focus = focus};
    device_record *record;
    /* A null reference device never reaches a screen. */
    if (wanted && device && type != D3DDEVTYPE_NULLREF) {
        request.adapter = ordinal_of(d3d, adapter);
        request.object = request.adapter < VIDARB_MAX_ADAPTERS ? proxy->object : 0;
        request.window = wanted->hDeviceWindow;
        request.mode = wanted->Windowed ? VIDARB_WINDOWED : VIDARB_FULLSCREEN;
        if (flags & D3DCREATE_ADAPTERGROUP_DEVICE && group_size(d3d, adapter, &(UINT){0}) != 1)
            request.mode |= VIDARB_MULTIHEAD;
    }
    HRESULT refusal = ask_create(&request);
    if (FAILED(refusal)) {
        *device = NULL;
        return refusal;
    }
    const HRESULT real =
        ex ? IDirect3D9Ex_CreateDeviceEx(d3d, adapter, type, focus, flags, wanted, mode, device)
           : IDirect3D9Ex_CreateDevice(d3d, adapter, type, focus, flags, wanted, (void *)device);
    ++creations;
    if (FAILED(real))
        return real;
    correct_request(&request, d3d, *device, adapter, *wanted);
    if (FAILED(refusal = commit_create(&request, &record))) {
        IUnknown_Release(*device);
        *device = NULL;
        return refusal;
    }
    device_proxy *const made = new_device_proxy(proxy, *device, record);
    if (made)
        *device = (IDirect3DDevice9Ex *)made;
    else if (record)
        forget_device(record);
    return real;
}

static HRESULT WINAPI create_device(IDirect3D9Ex *self, UINT adapter, D3DDEVTYPE type, HWND focus,
                                    DWORD flags, D3DPRESENT_PARAMETERS *wanted,
                                    IDirect3DDevice9 **device) {
    return create_either(proxy_from(self), adapter, type, focus, flags, wanted, FALSE, NULL,
                         (void *)device);
}

static HRESULT WINAPI create_device_ex(IDirect3D9Ex *self, UINT adapter, D3DDEVTYPE type,
                                       HWND focus, DWORD flags, D3DPRESENT_PARAMETERS *wanted,
                                       D3DDISPLAYMODEEX *mode, IDirect3DDevice9Ex **device) {
    return create_either(proxy_from(self), adapter, type, focus, flags, wanted, TRUE, mode, device);
}

static BOOL CALLBACK install_methods(INIT_ONCE *once, void *unused, void **context) {
    (void)once, (void)unused, (void)context;
    object_methods.QueryInterface = query_interface;
    object_methods.AddRef = add_reference;
    object_methods.Release = release_object_proxy;
    object_methods.CreateDevice = create_device;
    object_methods.CreateDeviceEx = create_device_ex;
    install_device_methods();
    install_resource_methods();
    return TRUE;
}

/* The object is asked, because a mod underneath may give a 9Ex one from Direct3DCreate9. */
static uint32_t api_of(IDirect3D9Ex *real, const void *caller) {
    IUnknown *ex;
    if (FAILED(IUnknown_QueryInterface(real, &IID_IDirect3D9Ex, (void **)&ex)))
        return is_in_d3d8(caller) ? VIDARB_API_D3D8 : VIDARB_API_D3D9;
    IUnknown_Release(ex);
    return VIDARB_API_D3D9EX;
}

void *adopt_object(void *real, const void *caller) {
    static INIT_ONCE once = INIT_ONCE_STATIC_INIT;
    uint32_t heads[VIDARB_MAX_ADAPTERS] = {0};
    if (!real || is_systems_code(caller))
        return real;
    InitOnceExecuteOnce(&once, install_methods, NULL, NULL);
    find_groups(real, heads);
    const uint32_t api = api_of(real, caller);
    const vidarb_object object = enrol_object(api, heads);
    object_proxy *const proxy = object ? new_object_proxy(real, object, api) : NULL;
    if (object && !proxy)
        forget_object(object);
    return proxy ? proxy : real;
}
