/* IDirect3D9: its lifetime, and creating devices. */
#include <string.h>

#include "layer.h"

/* Beside tables.objects, for this process's entries. */
static struct {
    IDirect3D9 *volatile real;
    BOOL ex;
} own[VIDARB_MAX_OBJECTS];

/* Gives -1 for an object that the layer is passing through. */
static int index_of(const IDirect3D9 *real) {
    for (int i = 0; i < VIDARB_MAX_OBJECTS; i++)
        if (own[i].real == real)
            return i;
    return -1;
}

static uint32_t quirks_wanted(void) {
    static const struct {
        const char *word;
        uint32_t flag;
    } known[] = {{"reset-siblings", VIDARB_QUIRK_RESET_SIBLINGS},
                 {"survive-focus-loss", VIDARB_QUIRK_SURVIVE_FOCUS_LOSS},
                 {"lenient-reset", VIDARB_QUIRK_LENIENT_RESET}};
    char list[256] = "";
    uint32_t quirks = 0;
    if (GetEnvironmentVariableA("VIDARB_QUIRKS", list, sizeof list) >= sizeof list) {
        say("VIDARB_QUIRKS is ignored", "it is too long");
        return 0;
    }
    for (char *word = list, *end; *(word += strspn(word, ", ")); word = end) {
        uint32_t flag = 0;
        end = word + strcspn(word, ", ");
        if (*end)
            *end++ = 0;
        for (size_t i = 0; i < ARRAYSIZE(known); i++)
            flag |= lstrcmpiA(word, known[i].word) == 0 ? known[i].flag : 0;
        if (!flag)
            say("VIDARB_QUIRKS takes reset-siblings, survive-focus-loss and lenient-reset, and "
                "ignores",
                word);
        quirks |= flag;
    }
    return quirks;
}

/* A create, between asking and committing. */
typedef struct request {
    vidarb_object object; /* Zero to pass the call through. */
    BOOL ex;
    uint32_t adapter, mode;
    HWND focus, window;
} request;

static vidarb_status create(const request *it, vidarb_device *device) {
    return vidarb_create_device(&arbiter, it->object, it->adapter, window_value(it->focus),
                                it->mode, device);
}

/* Returns a refusal to hand to the program, or D3D_OK to go on to the real call and `commit`. */
static HRESULT ask(request *it, IDirect3D9 *d3d, UINT adapter, D3DDEVTYPE type, HWND focus,
                   DWORD flags, const D3DPRESENT_PARAMETERS *parameters,
                   IDirect3DDevice9 **device) {
    *it = (request){0};
    /* A null reference device never reaches a screen. */
    if (!parameters || !device || type == D3DDEVTYPE_NULLREF)
        return D3D_OK;
    look_at_displays();
    it->adapter = ordinal_of(d3d, adapter);
    it->mode = (parameters->Windowed ? VIDARB_WINDOWED : VIDARB_FULLSCREEN) |
               (flags & D3DCREATE_ADAPTERGROUP_DEVICE ? VIDARB_MULTIHEAD : 0);
    it->focus = IsWindow(focus) ? focus : NULL;
    it->window = parameters->hDeviceWindow;
    if (it->adapter >= VIDARB_MAX_ADAPTERS || !enter())
        return D3D_OK;

    const int index = index_of(d3d);
    vidarb_status status = VIDARB_OK;
    vidarb_device never;
    if (index >= 0) {
        it->object = tables.objects[index].object;
        it->ex = own[index].ex;
        status = vidarb_check_create(&arbiter, it->object, it->adapter, window_value(it->focus),
                                     it->mode, NULL);
    }
    /* So that the trace has the refusal. */
    if (status != VIDARB_OK)
        create(it, &never);
    leave();
    if (status != VIDARB_OK && status != VIDARB_ERR_FULL) {
        *device = NULL;
        return vidarb_hresult(status);
    }
    if (it->object)
        begin_mode_set();
    return D3D_OK;
}

static HRESULT commit(const request *it, HRESULT result, IDirect3DDevice9 **device) {
    vidarb_status status = VIDARB_OK;
    vidarb_device handle;
    if (!it->object)
        return result;
    if (SUCCEEDED(result) && enter()) {
        status = create(it, &handle);
        if (status == VIDARB_OK)
            adopt_device(*device, it->ex, handle, it->focus, it->window);
        leave();
        watch_window(it->focus);
        watch_window(it->window);
    }
    if (status == VIDARB_ERR_FULL) {
        say("the arbiter is full", "this device passes through");
    } else if (status != VIDARB_OK) {
        /* Someone took the screens while the real call ran. */
        IDirect3DDevice9_Release(*device);
        *device = NULL;
        result = vidarb_hresult(status);
    }
    end_mode_set();
    return result;
}

static HRESULT WINAPI create_device(IDirect3D9 *d3d, UINT adapter, D3DDEVTYPE type, HWND focus,
                                    DWORD flags, D3DPRESENT_PARAMETERS *parameters,
                                    IDirect3DDevice9 **device) {
    request it;
    const HRESULT refusal = ask(&it, d3d, adapter, type, focus, flags, parameters, device);
    if (FAILED(refusal))
        return refusal;
    return commit(
        &it, REAL(d3d, CreateDevice)(d3d, adapter, type, focus, flags, parameters, device), device);
}

static HRESULT WINAPI create_device_ex(IDirect3D9Ex *d3d, UINT adapter, D3DDEVTYPE type, HWND focus,
                                       DWORD flags, D3DPRESENT_PARAMETERS *parameters,
                                       D3DDISPLAYMODEEX *mode, IDirect3DDevice9Ex **device_ex) {
    request it;
    IDirect3DDevice9 **device = (IDirect3DDevice9 **)device_ex;
    const HRESULT refusal =
        ask(&it, (IDirect3D9 *)d3d, adapter, type, focus, flags, parameters, device);
    if (FAILED(refusal))
        return refusal;
    return commit(
        &it,
        REAL(d3d, CreateDeviceEx)(d3d, adapter, type, focus, flags, parameters, mode, device_ex),
        device);
}

static ULONG WINAPI release(IDirect3D9 *d3d) {
    /* Looked up first, because afterwards the address may be a new object's. */
    const int index = index_of(d3d);
    const ULONG left = REAL(d3d, Release)(d3d);
    if (left == 0 && index >= 0 && enter()) {
        vidarb_destroy_object(&arbiter, tables.objects[index].object);
        tables.objects[index] = (object_entry){0};
        own[index].real = NULL;
        leave();
    }
    return left;
}

void adopt_object(IDirect3D9 *d3d, BOOL ex) {
    const uint32_t quirks = quirks_wanted();
    vidarb_object object;
    declare_groups(d3d);
    if (!enter())
        return;
    const vidarb_status status =
        vidarb_create_object(&arbiter, ex ? VIDARB_API_D3D9EX : VIDARB_API_D3D9, quirks, &object);
    if (status == VIDARB_OK) {
        int index = 0;
        while (tables.objects[index].object)
            index++;
        const int releasing = index_of(d3d);
        if (releasing >= 0)
            own[releasing].real = NULL;
        tables.objects[index] = own_entry(object);
        own[index].real = d3d;
        own[index].ex = ex;
    }
    leave();
    if (status != VIDARB_OK) {
        say("the arbiter is full", "this Direct3D object passes through");
        return;
    }
    HOOK(d3d, CreateDevice, create_device);
    HOOK(d3d, Release, release);
    if (ex)
        HOOK((IDirect3D9Ex *)d3d, CreateDeviceEx, create_device_ex);
}
