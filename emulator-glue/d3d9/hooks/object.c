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

static ULONG WINAPI release(IDirect3D9Ex *self) {
    return release_object_proxy(proxy_from(self));
}

/* By name first, because DXVK gives the primary monitor for every adapter. */
static uint32_t ordinal_of(IDirect3D9Ex *real, UINT adapter) {
    D3DADAPTER_IDENTIFIER9 identifier = {0};
    WCHAR name[CCHDEVICENAME] = L"";
    if (FAILED(IDirect3D9Ex_GetAdapterIdentifier(real, adapter, 0, &identifier)))
        return VIDARB_MAX_ADAPTERS;
    MultiByteToWideChar(CP_ACP, 0, identifier.DeviceName, -1, name, CCHDEVICENAME - 1);
    const uint32_t ordinal = ordinal_named(name);
    if (ordinal < VIDARB_MAX_ADAPTERS)
        return ordinal;
    return ordinal_of_monitor(IDirect3D9Ex_GetAdapterMonitor(real, adapter));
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

typedef struct create_arguments {
    UINT adapter;
    D3DDEVTYPE type;
    HWND focus;
    DWORD flags;
    D3DPRESENT_PARAMETERS *parameters;
    BOOL ex;
    D3DDISPLAYMODEEX *mode;
    IDirect3DDevice9Ex **device;
} create_arguments;

static create_request request_for(const object_proxy *proxy, const create_arguments *call) {
    UINT master;
    /* A null reference device never reaches a screen. */
    if (!call->parameters || !call->device || call->type == D3DDEVTYPE_NULLREF)
        return (create_request){0};
    const BOOL multihead = call->flags & D3DCREATE_ADAPTERGROUP_DEVICE &&
                           group_size(proxy->real, call->adapter, &master) != 1;
    return (create_request){.object = proxy->object,
                            .ex = proxy->ex,
                            .adapter = ordinal_of(proxy->real, call->adapter),
                            .mode =
                                (call->parameters->Windowed ? VIDARB_WINDOWED : VIDARB_FULLSCREEN) |
                                (multihead ? VIDARB_MULTIHEAD : 0),
                            .focus = call->focus,
                            .window = call->parameters->hDeviceWindow};
}

static HRESULT create_real(IDirect3D9Ex *real, const create_arguments *call) {
    if (call->ex)
        return IDirect3D9Ex_CreateDeviceEx(real, call->adapter, call->type, call->focus,
                                           call->flags, call->parameters, call->mode, call->device);
    return IDirect3D9Ex_CreateDevice(real, call->adapter, call->type, call->focus, call->flags,
                                     call->parameters, (IDirect3DDevice9 **)call->device);
}

/* Something underneath may have changed the call (D4). */
static void correct_request(create_request *request, const object_proxy *proxy,
                            const create_arguments *call) {
    D3DPRESENT_PARAMETERS presentation = *call->parameters;
    D3DDEVICE_CREATION_PARAMETERS creation = {call->adapter, .hFocusWindow = call->focus};
    read_presentation(*call->device, &presentation);
    IDirect3DDevice9Ex_GetCreationParameters(*call->device, &creation);
    request->mode = presentation.Windowed ? VIDARB_WINDOWED
                                          : VIDARB_FULLSCREEN | (request->mode & VIDARB_MULTIHEAD);
    request->focus = creation.hFocusWindow;
    request->window = presentation.hDeviceWindow;
    if (creation.AdapterOrdinal != call->adapter) {
        const uint32_t adapter = ordinal_of(proxy->real, creation.AdapterOrdinal);
        request->adapter = adapter < VIDARB_MAX_ADAPTERS ? adapter : request->adapter;
    }
}

/* Puts a proxy in the place of a new real device, or releases that if it has been `refused`. */
static void adopt_device(object_proxy *parent, IDirect3DDevice9Ex **device, device_record *record,
                         BOOL refused) {
    if (refused) {
        begin_mode_set();
        IUnknown_Release(*device);
        end_mode_set();
        *device = NULL;
        return;
    }
    device_proxy *const proxy = new_device_proxy(parent, *device, record);
    if (proxy)
        *device = (IDirect3DDevice9Ex *)proxy;
    else if (record)
        forget_device(record);
}

static HRESULT create_either(object_proxy *proxy, const create_arguments *call) {
    create_request request = request_for(proxy, call);
    device_record *record;
    const HRESULT refusal = ask_create(&request);
    if (FAILED(refusal)) {
        *call->device = NULL;
        return refusal;
    }
    lift_watch(request.focus ? request.focus : request.window);
    const HRESULT real = create_real(proxy->real, call);
    begin_era();
    if (SUCCEEDED(real))
        correct_request(&request, proxy, call);
    const HRESULT result = commit_create(&request, real, &record);
    if (SUCCEEDED(real))
        adopt_device(proxy, call->device, record, FAILED(result));
    update_watches();
    return result;
}

static HRESULT WINAPI create_device(IDirect3D9Ex *self, UINT adapter, D3DDEVTYPE type, HWND focus,
                                    DWORD flags, D3DPRESENT_PARAMETERS *parameters,
                                    IDirect3DDevice9 **device) {
    return create_either(proxy_from(self),
                         &(create_arguments){adapter, type, focus, flags, parameters, FALSE, NULL,
                                             (IDirect3DDevice9Ex **)device});
}

static HRESULT WINAPI create_device_ex(IDirect3D9Ex *self, UINT adapter, D3DDEVTYPE type,
                                       HWND focus, DWORD flags, D3DPRESENT_PARAMETERS *parameters,
                                       D3DDISPLAYMODEEX *mode, IDirect3DDevice9Ex **device) {
    return create_either(proxy_from(self), &(create_arguments){adapter, type, focus, flags,
                                                               parameters, TRUE, mode, device});
}

static BOOL CALLBACK install_methods(INIT_ONCE *once, void *unused, void **context) {
    (void)once, (void)unused, (void)context;
    object_methods.QueryInterface = query_interface;
    object_methods.AddRef = add_reference;
    object_methods.Release = release;
    object_methods.CreateDevice = create_device;
    object_methods.CreateDeviceEx = create_device_ex;
    install_device_methods();
    install_resource_methods();
    return TRUE;
}

IDirect3D9Ex *adopt_object(IDirect3D9Ex *real, BOOL ex, const void *caller) {
    static INIT_ONCE once = INIT_ONCE_STATIC_INIT;
    uint32_t heads[VIDARB_MAX_ADAPTERS] = {0};
    if (is_systems_code(caller))
        return real;
    InitOnceExecuteOnce(&once, install_methods, NULL, NULL);
    find_groups(real, heads);
    const vidarb_object object = enrol_object(ex, heads);
    object_proxy *const proxy = object ? new_object_proxy(real, object, ex) : NULL;
    if (object && !proxy)
        forget_object(object);
    return proxy ? (IDirect3D9Ex *)proxy : real;
}
