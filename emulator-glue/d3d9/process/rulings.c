/* Making, resetting and ending devices: ask the arbiter, let the real call run, and commit. */
#include <string.h>

#include "process.h"

device_record records[VIDARB_MAX_DEVICES];

device_entry *entry_of_record(session *locked, const device_record *record) {
    return &locked->tables.devices[record - records];
}

/* Another process's device may have the entry, though the record is vacant here. */
static device_record *vacant_record(session *locked) {
    EACH_RECORD(record)
        if (!record->device && !is_live_device(locked, entry_of_record(locked, record)->device))
            return record;
    return NULL;
}

/* With no focus window, Wine and DXVK use the device window. */
static HWND focus_for(const create_request *request) {
    return IsWindow(request->focus) ? request->focus : request->window;
}

/* Only 32 bits of a window handle matter, and those mean the same in every process. A device with
 * no window yet gets a value that no window has, because a Reset may give it one. */
static vidarb_window focus_value_for(const create_request *request) {
    const HWND focus = focus_for(request);
    if (!focus && request->mode == VIDARB_WINDOWED)
        return (vidarb_window)1 << 32 | request->object;
    return (uint32_t)(uintptr_t)focus;
}

static vidarb_status create(session *locked, const create_request *request, vidarb_device *device) {
    return vidarb_create_device(&locked->arbiter, request->object, request->adapter,
                                focus_value_for(request), request->mode, device);
}

/* If the arbiter is full the create goes ahead, and the device passes through. */
static HRESULT check_create(session *locked, const create_request *request) {
    static uint32_t last_refusal;
    uint32_t causes = 0;
    vidarb_device never;
    look_at_monitors(locked);
    look_at_foreground(locked);
    const vidarb_status status =
        vidarb_check_create(&locked->arbiter, request->object, request->adapter,
                            focus_value_for(request), request->mode, &causes);
    const uint32_t facts[] = {request->object, request->adapter, request->mode, (uint32_t)status,
                              causes};
    const uint32_t refusal = hash_bytes(facts, sizeof facts);
    if (status != VIDARB_OK && status != VIDARB_ERR_FULL && refusal != last_refusal) {
        create(locked, request, &never); /* So that the trace has it. */
        explain_create(locked, request, status, causes);
    }
    last_refusal = refusal;
    return status == VIDARB_ERR_FULL ? D3D_OK : vidarb_hresult(status);
}

HRESULT ask_create(const create_request *request) {
    if (request->object)
        WITH_SESSION(locked)
            return check_create(locked, request);
    return D3D_OK;
}

/* After a create or a Reset has succeeded. `window` is the device window that it named, if any. */
static void note_new_mode(session *locked, device_record *record, uint32_t mode, HWND window) {
    record->window = window ? window : record->focus;
    record->is_fullscreen = mode != VIDARB_WINDOWED;
    remember_mode(locked, record);
    if (!record->is_fullscreen)
        return;
    watch_foreground(locked, record);
    if (record->focus_is_borrowed)
        warn(locked, record, "a full-screen device has no focus window; give CreateDevice one");
    else if (GetWindowLongW(record->focus, GWL_STYLE) & WS_CHILD)
        warn(locked, record,
             "a full-screen device's focus window is a child window; use a top-level one");
}

HRESULT commit_create(const create_request *request, device_record **added) {
    vidarb_device device;
    *added = NULL;
    if (!request->object)
        return D3D_OK;
    WITH_SESSION(locked) {
        /* Someone may have taken the screens while the real call ran. */
        const HRESULT refusal = check_create(locked, request);
        if (FAILED(refusal))
            return refusal;
        if (request->mode == VIDARB_WINDOWED)
            report_mode_changes(locked, 0);
        device_record *const record = vacant_record(locked);
        if (!record || create(locked, request, &device) != VIDARB_OK) {
            say_once(locked, "the arbiter is full: this device passes through", "");
            continue;
        }
        *entry_of_record(locked, record) = (device_entry){.device = device};
        *record = (device_record){.device = device,
                                  .ex = request->ex,
                                  .focus = focus_for(request),
                                  .focus_is_borrowed = !IsWindow(request->focus),
                                  .focus_value = focus_value_for(request),
                                  .activity = session_activity((size_t)(record - records)),
                                  .thread = GetCurrentThreadId()};
        ZeroMemory(record->activity, sizeof *record->activity);
        note_new_mode(locked, *added = record, request->mode, request->window);
    }
    return D3D_OK;
}

/* Returns how many of the kind the arbiter has now. */
static uint32_t drop_down_to(session *locked, vidarb_device device, uint32_t kind, uint32_t kept) {
    uint32_t reported = 0;
    vidarb_held(&locked->arbiter, device, kind, &reported);
    for (; reported > kept; reported--)
        vidarb_drop(&locked->arbiter, device, kind);
    return reported;
}

/* The arbiter needs only to know whether any of a kind is kept. But it has to hear of a swap chain
 * when that is made, since later it might refuse it. So one that the program has released, and has
 * had back from a back buffer's GetContainer, is reported as a default-pool resource instead. */
static vidarb_status check_reset(session *locked, const reset_request *request,
                                 const blockers *held) {
    const vidarb_device device = request->device;
    const uint32_t chains = held->of_kind[VIDARB_KIND_SWAP_CHAIN];
    const uint32_t untold = chains - drop_down_to(locked, device, VIDARB_KIND_SWAP_CHAIN, chains);
    for (uint32_t kind = 0; kind < KINDS; kind++) {
        const uint32_t kept = held->of_kind[kind] + (kind == VIDARB_KIND_DEFAULT_POOL ? untold : 0);
        if (kind != VIDARB_KIND_SWAP_CHAIN && !drop_down_to(locked, device, kind, kept) && kept)
            vidarb_hold(&locked->arbiter, device, kind);
    }
    return vidarb_check_reset(&locked->arbiter, device, request->mode, NULL);
}

/* A program may try each frame, so a refusal that is the same as the last is passed over. */
static void refuse_reset(session *locked, const reset_request *request, vidarb_status status,
                         const blockers *held) {
    uint32_t facts[3 + MOST_BLOCKERS] = {request->mode, (uint32_t)status};
    vidarb_causes(&locked->arbiter, request->device, &facts[2]);
    for (uint32_t row = 0; row < held->row_count; row++)
        facts[3 + row] = hash_bytes(held->rows[row].text, strlen(held->rows[row].text));
    if (request->record->last_refusal == hash_bytes(facts, sizeof facts))
        return;
    request->record->last_refusal = hash_bytes(facts, sizeof facts);
    /* Making the call lets the refusal take effect, and puts it in the trace. */
    vidarb_reset(&locked->arbiter, request->device, request->mode);
    explain_reset(locked, request->record, status, held);
}

static void follow_device_window(session *locked, device_record *record, HWND window) {
    replace_destroyed_focus(locked, record, window);
    if (record->focus_is_borrowed && window)
        record->focus = window;
}

HRESULT ask_reset(reset_request *request) {
    device_record *const record = request->record;
    blockers held;
    if (!record)
        return D3D_OK;
    request->device = record->device;
    request->began_at = ++creations;
    name_blockers(record, request->began_at, &held);
    WITH_SESSION(locked) {
        if (!is_live_device(locked, request->device))
            continue;
        if (GetCurrentThreadId() != record->thread)
            warn(locked, record,
                 "Reset was called on another thread than the one that created the device; call it "
                 "on that one");
        follow_device_window(locked, record, request->window);
        look_at_foreground(locked);
        const vidarb_status status = check_reset(locked, request, &held);
        if (status == VIDARB_OK || (is_still_held(status) && request->may_be_hooked))
            continue;
        refuse_reset(locked, request, status, &held);
        return vidarb_hresult(status);
    }
    return D3D_OK;
}

static void complete_reset(session *locked, const reset_request *request) {
    device_record *const record = request->record;
    if (request->mode == VIDARB_WINDOWED) {
        look_at_monitors(locked);
        report_mode_changes(locked, 0);
    }
    vidarb_reset(&locked->arbiter, request->device, request->mode);
    follow_device_window(locked, record, request->window);
    record->last_refusal = 0;
    record->activity->resets++;
    entry_of_record(locked, record)->trouble[0] = 0;
    note_new_mode(locked, record, request->mode, request->window);
}

/* For a Reset that succeeded while the lock could not be had. */
static void complete_reset_late(session *locked, void *request) {
    if (check_reset(locked, request, &(blockers){0}) == VIDARB_OK)
        complete_reset(locked, request);
}

HRESULT commit_reset(const reset_request *request, HRESULT real) {
    blockers held;
    if (!request->record)
        return real;
    name_blockers(request->record, request->began_at, &held);
    WITH_SESSION(locked) {
        if (!is_live_device(locked, request->device))
            return real;
        /* It may have been lost while the real call ran, or still be blocked. */
        const vidarb_status status = check_reset(locked, request, &held);
        if (status != VIDARB_OK) {
            refuse_reset(locked, request, status, &held);
        } else if (FAILED(real)) {
            vidarb_report_failed_reset(&locked->arbiter, request->device, request->mode);
            explain_failed_reset(locked, request->record, real);
        } else {
            complete_reset(locked, request);
        }
        return FAILED(real) || status == VIDARB_OK ? real : vidarb_hresult(status);
    }
    if (SUCCEEDED(real))
        with_session_eventually(complete_reset_late, request, sizeof *request);
    return real;
}

HRESULT rule_on_swap_chain(device_record *record) {
    blockers held;
    find_blockers(record, ++creations, &held);
    WITH_SESSION(locked) {
        drop_down_to(locked, record->device, VIDARB_KIND_SWAP_CHAIN,
                     held.of_kind[VIDARB_KIND_SWAP_CHAIN]);
        const vidarb_status status =
            vidarb_hold(&locked->arbiter, record->device, VIDARB_KIND_SWAP_CHAIN);
        if (status == VIDARB_OK || status == VIDARB_ERR_TOO_MANY_HELD || status == VIDARB_ERR_STALE)
            continue;
        explain_swap_chain(locked, record, status);
        return vidarb_hresult(status);
    }
    return D3D_OK;
}

static void destroy_device(session *locked, void *data) {
    device_record *const record = *(device_record **)data;
    if (is_live_device(locked, record->device))
        vidarb_destroy_device(&locked->arbiter, record->device);
    record->device = 0;
    record->is_fullscreen = FALSE;
}

void forget_device(device_record *record) {
    stop_tracking(record);
    with_session_eventually(destroy_device, &record, sizeof record);
}

/* A classic device is denied video memory exactly when it is lost or needs a reset (L3). */
BOOL is_unreadable(device_record *record) {
    return record && !record->ex && is_denied_memory(record);
}
