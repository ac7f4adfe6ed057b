/* IDirect3DDevice9: its lifetime, and Reset. */
#include "layer.h"

device_record devices[VIDARB_MAX_DEVICES];

static device_record *record_of(const IDirect3DDevice9 *real) {
    for (device_record *record = devices; record < devices + VIDARB_MAX_DEVICES; record++)
        if (record->real == real)
            return record;
    return NULL;
}

vidarb_device handle_of(IDirect3DDevice9 *real) {
    const device_record *record = record_of(real);
    return record ? record->device : 0;
}

const device_record *current_record(IDirect3DDevice9 *real) {
    const device_record *record = record_of(real);
    if (record && out_of_date() && enter())
        leave();
    return record;
}

void remember_answers(BOOL available) {
    for (device_record *it = devices; it < devices + VIDARB_MAX_DEVICES; it++) {
        const BOOL ruled = available && it->real;
        it->test = ruled ? vidarb_hresult(vidarb_test(&arbiter, it->device)) : D3D_OK;
        it->present = ruled ? vidarb_hresult(vidarb_present(&arbiter, it->device)) : D3D_OK;
        it->denied = ruled && vidarb_video_memory(&arbiter, it->device) == VIDARB_DENIED;
    }
}

/* A reset, between asking and committing. The program may release the device meanwhile, from a
 * window message, so this keeps no pointer to its record. */
typedef struct request {
    vidarb_device device; /* Zero to pass the call through. */
    uint32_t mode;
} request;

static HRESULT ask(request *it, IDirect3DDevice9 *real, const D3DPRESENT_PARAMETERS *parameters) {
    const device_record *record = record_of(real);
    *it = (request){0};
    if (!record || !parameters)
        return D3D_OK;
    look_at_displays();
    const BOOL window_gone = record->focus && !IsWindow(record->focus);
    if (!enter())
        return D3D_OK;
    *it = (request){record->device, parameters->Windowed ? VIDARB_WINDOWED : VIDARB_FULLSCREEN};

    vidarb_status status = vidarb_check_reset(&arbiter, it->device, it->mode, NULL);
    if (window_gone && it->mode == VIDARB_FULLSCREEN) {
        note("the focus window has been destroyed");
        status = vidarb_report_failed_reset(&arbiter, it->device, it->mode);
    } else if (status != VIDARB_OK &&
               vidarb_reset(&arbiter, it->device, it->mode) == VIDARB_ERR_STILL_HELD) {
        note_held(it->device);
    }
    leave();
    if (status == VIDARB_OK)
        begin_mode_set();
    return vidarb_hresult(status);
}

static HRESULT commit(const request *it, HRESULT result, const D3DPRESENT_PARAMETERS *parameters) {
    if (!it->device)
        return result;
    if (enter()) {
        if (FAILED(result))
            note("the real Reset gave 0x%08lX", (unsigned long)result);
        const vidarb_status status = (FAILED(result) ? vidarb_report_failed_reset : vidarb_reset)(
            &arbiter, it->device, it->mode);
        for (device_record *record = devices; record < devices + VIDARB_MAX_DEVICES; record++)
            if (record->device == it->device && status == VIDARB_OK)
                record->window = parameters->hDeviceWindow;
        leave();
        /* It may have been lost while the real call ran. */
        if (SUCCEEDED(result) && status != VIDARB_OK && status != VIDARB_ERR_STALE)
            result = vidarb_hresult(status);
    }
    watch_window(parameters->hDeviceWindow);
    end_mode_set();
    return result;
}

static HRESULT WINAPI reset(IDirect3DDevice9 *real, D3DPRESENT_PARAMETERS *parameters) {
    request it;
    const HRESULT refusal = ask(&it, real, parameters);
    return FAILED(refusal) ? refusal : commit(&it, REAL(real, Reset)(real, parameters), parameters);
}

static HRESULT WINAPI reset_ex(IDirect3DDevice9Ex *real, D3DPRESENT_PARAMETERS *parameters,
                               D3DDISPLAYMODEEX *mode) {
    request it;
    const HRESULT refusal = ask(&it, (IDirect3DDevice9 *)real, parameters);
    return FAILED(refusal) ? refusal
                           : commit(&it, REAL(real, ResetEx)(real, parameters, mode), parameters);
}

static ULONG WINAPI release(IDirect3DDevice9 *real) {
    /* Looked up first, because afterwards the address may be a new device's. */
    device_record *const record = record_of(real);
    const __typeof__(real->lpVtbl->Release) real_release = REAL(real, Release);
    if (!record)
        return real_release(real);

    /* The last Release puts the desktop's mode back, so it has to be seen coming. */
    IDirect3DDevice9_AddRef(real);
    const BOOL last = real_release(real) == 1;
    if (last)
        begin_mode_set();
    const ULONG left = real_release(real);
    if (left == 0 && enter()) {
        vidarb_destroy_device(&arbiter, record->device);
        record->real = NULL;
        record->device = 0;
        leave();
    }
    if (last)
        end_mode_set();
    return left;
}

void adopt_device(IDirect3DDevice9 *real, BOOL ex, vidarb_device device, HWND focus, HWND window) {
    device_record *record = record_of(real);
    if (record)
        record->real = NULL; /* Another thread is releasing the last device at this address. */
    /* The arbiter had a slot, so there is a record. */
    for (record = devices; record->device;)
        record++;
    HOOK(real, Reset, reset);
    HOOK(real, Release, release);
    if (ex)
        HOOK((IDirect3DDevice9Ex *)real, ResetEx, reset_ex);
    hook_presenting(real, ex);
    hook_resources(real);
    record->device = device;
    record->focus = focus;
    record->window = window;
    record->real_test = REAL(real, TestCooperativeLevel);
    record->real = real;
}
