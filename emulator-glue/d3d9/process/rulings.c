/* Creating, resetting and destroying devices: ask the arbiter, let the real call run, and commit.
 */
#include <stdio.h>
#include <string.h>

#include "process.h"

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

/* Gives VIDARB_OK or VIDARB_ERR_FULL if the create may go ahead. */
static vidarb_status check_create(session *locked, const create_request *request) {
    static uint32_t last_refusal;
    uint32_t causes = 0;
    vidarb_device never;
    catch_up_with_foreground(locked);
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
    return status;
}

HRESULT ask_create(create_request *request) {
    if (request->adapter >= VIDARB_MAX_ADAPTERS)
        request->object = 0;
    if (!request->object)
        return D3D_OK;
    look_at_displays();
    WITH_SESSION(locked) {
        /* While a mode is being set elsewhere, even the first survey is put off. */
        if (!locked->tables.displays[request->adapter].attached)
            continue;
        const vidarb_status status = check_create(locked, request);
        if (status != VIDARB_OK && status != VIDARB_ERR_FULL)
            return vidarb_hresult(status);
    }
    begin_mode_set();
    return D3D_OK;
}

static void went_fullscreen(session *locked, const device_record *record) {
    follow_foreground(locked, record);
    if (record->focus_is_borrowed)
        warn(locked, record, "a full-screen device has no focus window; give CreateDevice one");
    else if (GetWindowLongW(record->focus, GWL_STYLE) & WS_CHILD)
        warn(locked, record,
             "a full-screen device's focus window is a child window; use a top-level one");
}

static vidarb_status enrol_device(session *locked, const create_request *request,
                                  device_record **added) {
    vidarb_device device;
    vidarb_status status = check_create(locked, request);
    if (status == VIDARB_OK)
        status = create(locked, request, &device);
    if (status != VIDARB_OK)
        return status;
    device_record *const record = *added = add_record(locked, device);
    if (!record) {
        vidarb_destroy_device(&locked->arbiter, device);
        return VIDARB_ERR_FULL;
    }
    record->ex = request->ex;
    record->focus = focus_for(request);
    record->focus_is_borrowed = record->focus != request->focus || !request->focus;
    record->focus_value = focus_value_for(request);
    record->window = request->window ? request->window : record->focus;
    record->is_fullscreen = request->mode != VIDARB_WINDOWED;
    if (record->is_fullscreen)
        went_fullscreen(locked, record);
    return VIDARB_OK;
}

HRESULT commit_create(const create_request *request, HRESULT real, device_record **record) {
    vidarb_status status = VIDARB_OK;
    *record = NULL;
    if (!request->object)
        return real;
    /* First, so that the arbiter knows of the display, and the new device sees no mode change. */
    end_mode_set();
    if (SUCCEEDED(real))
        WITH_SESSION(locked)
            status = enrol_device(locked, request, record);
    if (status == VIDARB_ERR_FULL)
        say("the arbiter is full: this device passes through");
    /* Any other refusal means that someone took the screens while the real call ran. */
    return status == VIDARB_OK || status == VIDARB_ERR_FULL ? real : vidarb_hresult(status);
}

/* Returns how many of the kind the arbiter has now. */
static uint32_t drop_down_to(session *locked, vidarb_device device, uint32_t kind, uint32_t kept) {
    uint32_t reported = 0;
    vidarb_held(&locked->arbiter, device, kind, &reported);
    for (; reported > kept; reported--)
        vidarb_drop(&locked->arbiter, device, kind);
    return reported;
}

/* The arbiter needs only to know whether any of a kind is kept. It hears of swap chains as they are
 * made, since later it would refuse them. One that the program released, and has had back from its
 * back buffer, is as much in the default pool as that buffer is. */
static void report_holdings(session *locked, vidarb_device device, const blockers *held) {
    const uint32_t chains = held->of_kind[VIDARB_KIND_SWAP_CHAIN];
    const uint32_t untold = chains - drop_down_to(locked, device, VIDARB_KIND_SWAP_CHAIN, chains);
    for (uint32_t kind = 0; kind < KINDS; kind++) {
        const uint32_t kept = held->of_kind[kind] + (kind == VIDARB_KIND_DEFAULT_POOL ? untold : 0);
        if (kind != VIDARB_KIND_SWAP_CHAIN && !drop_down_to(locked, device, kind, kept) && kept)
            vidarb_hold(&locked->arbiter, device, kind);
    }
}

/* Whether making the refused call again would neither change nor say anything. */
static BOOL is_repeat(session *locked, const reset_request *request, vidarb_status status,
                      const named_blockers *held) {
    device_record *const record = request->record;
    uint32_t facts[3 + MOST_BLOCKERS] = {request->mode, (uint32_t)status};
    vidarb_causes(&locked->arbiter, record->device, &facts[2]);
    for (uint32_t row = 0; row < held->found.row_count; row++)
        facts[3 + row] = hash_bytes(held->rows[row].text, strlen(held->rows[row].text));
    const uint32_t before = record->last_refusal;
    record->last_refusal = hash_bytes(facts, sizeof facts);
    return record->last_refusal == before;
}

static void refuse_reset(session *locked, const reset_request *request, vidarb_status status,
                         const named_blockers *held) {
    if (is_repeat(locked, request, status, held))
        return;
    /* Making the call lets the refusal take effect, and puts it in the trace. */
    vidarb_reset(&locked->arbiter, request->device, request->mode);
    explain_reset(locked, request->record, status, held);
}

static vidarb_status check_reset(session *locked, const reset_request *request,
                                 const named_blockers *held) {
    report_holdings(locked, request->device, &held->found);
    return vidarb_check_reset(&locked->arbiter, request->device, request->mode, NULL);
}

static void follow_device_window(session *locked, device_record *record, HWND window) {
    replace_destroyed_focus(locked, record, window);
    if (record->focus_is_borrowed && window)
        record->focus = window;
}

HRESULT ask_reset(reset_request *request) {
    device_record *const record = request->record;
    named_blockers held;
    if (!record)
        return D3D_OK;
    look_at_displays();
    request->era = begin_era();
    name_blockers(record, request->era, &held);
    WITH_SESSION(locked) {
        request->device = record->device;
        if (!is_live_device(locked, request->device))
            continue;
        if (GetCurrentThreadId() != record->thread)
            warn(locked, record,
                 "Reset was called on another thread than the one that created the device; call it "
                 "on that one");
        follow_device_window(locked, record, request->window);
        catch_up_with_foreground(locked);
        const vidarb_status status = check_reset(locked, request, &held);
        if (status == VIDARB_OK || (status == VIDARB_ERR_STILL_HELD && request->may_be_hooked))
            continue;
        refuse_reset(locked, request, status, &held);
        return vidarb_hresult(status);
    }
    begin_mode_set();
    return D3D_OK;
}

static void report_real_failure(session *locked, const reset_request *request, HRESULT real) {
    char why[160];
    vidarb_report_failed_reset(&locked->arbiter, request->device, request->mode);
    snprintf(why, sizeof why,
             "with 0x%08lX in the Direct3D underneath, though the rules allow it; check "
             "its parameters, and that the window is in front",
             (unsigned long)real);
    explain_failed_reset(locked, request->record, why);
}

static void complete_reset(session *locked, const reset_request *request) {
    device_record *const record = request->record;
    vidarb_reset(&locked->arbiter, request->device, request->mode);
    follow_device_window(locked, record, request->window);
    record->window = request->window ? request->window : record->focus;
    record->is_fullscreen = request->mode == VIDARB_FULLSCREEN;
    record->last_refusal = 0;
    entry_of_record(locked, record)->trouble[0] = 0;
    if (record->is_fullscreen)
        went_fullscreen(locked, record);
}

HRESULT commit_reset(const reset_request *request, HRESULT real) {
    vidarb_status status = VIDARB_OK;
    named_blockers held;
    if (!request->record)
        return real;
    name_blockers(request->record, request->era, &held);
    WITH_SESSION(locked) {
        if (!is_live_device(locked, request->device))
            continue;
        /* It may have been lost while the real call ran, or still be blocked. */
        status = check_reset(locked, request, &held);
        if (status != VIDARB_OK)
            refuse_reset(locked, request, status, &held);
        else if (FAILED(real))
            report_real_failure(locked, request, real);
        else
            complete_reset(locked, request);
    }
    end_mode_set();
    return status == VIDARB_OK || FAILED(real) ? real : vidarb_hresult(status);
}

HRESULT rule_on_swap_chain(device_record *record) {
    blockers held;
    find_blockers(record, begin_era(), &held);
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

void forget_device(device_record *record) {
    forget_holdings(record);
    WITH_SESSION(locked) {
        if (is_live_device(locked, record->device))
            vidarb_destroy_device(&locked->arbiter, record->device);
        record->device = 0;
    }
}

/* A classic device is denied video memory exactly when it is lost or needs a reset (L3). */
BOOL is_unreadable(device_record *record) {
    return record && !record->ex && is_denied_memory(record);
}
