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
    if (request->mode != VIDARB_WINDOWED)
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
static uint32_t drop_released(session *locked, vidarb_device device, const blockers *held,
                              uint32_t kind) {
    uint32_t reported = 0;
    vidarb_held(&locked->arbiter, device, kind, &reported);
    for (; reported > held->of_kind[kind]; reported--)
        vidarb_drop(&locked->arbiter, device, kind);
    return reported;
}

/* The arbiter needs only to know whether any of a kind is held. It hears of swap chains as they are
 * made, since later it would refuse them. */
static void report_holdings(session *locked, vidarb_device device, const blockers *held) {
    for (uint32_t kind = 0; kind < KINDS; kind++)
        if (!drop_released(locked, device, held, kind) && held->of_kind[kind] &&
            kind != VIDARB_KIND_SWAP_CHAIN)
            vidarb_hold(&locked->arbiter, device, kind);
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

static vidarb_status check_reset(session *locked, const reset_request *request,
                                 const named_blockers *held) {
    device_record *const record = request->record;
    vidarb_arbiter *const arbiter = &locked->arbiter;
    if (record->focus_is_borrowed && request->window)
        record->focus = request->window;
    if (GetCurrentThreadId() != record->thread)
        warn(locked, record,
             "Reset was called on another thread than the one that created the device; call it on "
             "that one");
    catch_up_with_foreground(locked);
    report_holdings(locked, record->device, &held->found);

    if (request->mode == VIDARB_FULLSCREEN && !IsWindow(record->focus)) {
        const vidarb_status status =
            vidarb_report_failed_reset(arbiter, record->device, request->mode);
        explain_failed_reset(
            locked, record,
            "because its focus window has been destroyed; release the device and create another");
        return status;
    }
    const vidarb_status status = vidarb_check_reset(arbiter, record->device, request->mode, NULL);
    if (status != VIDARB_OK && !is_repeat(locked, request, status, held)) {
        /* Making the call lets the refusal take effect, and puts it in the trace. */
        vidarb_reset(arbiter, record->device, request->mode);
        explain_reset(locked, record, status, held);
    }
    return status;
}

HRESULT ask_reset(reset_request *request) {
    named_blockers held;
    if (!request->record)
        return D3D_OK;
    look_at_displays();
    name_blockers(request->record, &held);
    WITH_SESSION(locked) {
        request->device = request->record->device;
        if (!is_live_device(locked, request->device))
            continue;
        const vidarb_status status = check_reset(locked, request, &held);
        if (status != VIDARB_OK)
            return vidarb_hresult(status);
    }
    begin_mode_set();
    return D3D_OK;
}

HRESULT commit_reset(const reset_request *request, HRESULT real) {
    device_record *const record = request->record;
    vidarb_status status = VIDARB_OK;
    if (!record)
        return real;
    doubt_surfaces();
    WITH_SESSION(locked) {
        if (!is_live_device(locked, request->device))
            continue;
        if (FAILED(real)) {
            vidarb_report_failed_reset(&locked->arbiter, request->device, request->mode);
            char why[160];
            snprintf(why, sizeof why,
                     "with 0x%08lX in the Direct3D underneath, though the rules allow it; check "
                     "its parameters, and that the window is in front",
                     (unsigned long)real);
            explain_failed_reset(locked, record, why);
            continue;
        }
        /* It may have been lost while the real call ran. */
        status = vidarb_reset(&locked->arbiter, request->device, request->mode);
        record->window = request->window ? request->window : record->focus;
        record->last_refusal = 0;
        entry_of_record(locked, record)->trouble[0] = 0;
        if (status != VIDARB_OK)
            explain_reset(locked, record, status, &(named_blockers){0});
        else if (request->mode == VIDARB_FULLSCREEN)
            went_fullscreen(locked, record);
    }
    end_mode_set();
    return status == VIDARB_OK ? real : vidarb_hresult(status);
}

HRESULT rule_on_swap_chain(device_record *record) {
    blockers held;
    find_blockers(record, &held);
    WITH_SESSION(locked) {
        drop_released(locked, record->device, &held, VIDARB_KIND_SWAP_CHAIN);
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
