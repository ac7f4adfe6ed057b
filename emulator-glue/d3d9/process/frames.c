/* The questions that a program asks each frame. */
#include "process.h"
#include "spin_lock.h"

enum { LOOK_AT_MONITORS_EVERY_MS = 100 };
enum {
    ENDED_BY_A_FOCUS_CHANGE = VIDARB_CAUSE_OTHER_OBJECT | VIDARB_CAUSE_OTHER_WINDOW |
                              VIDARB_CAUSE_ADAPTER_TAKEN | VIDARB_CAUSE_BACKGROUND
};

static answers answers_for(const vidarb_arbiter *arbiter, vidarb_device device) {
    answers found = {0};
    /* If the program has released its object once too often, the device passes through. */
    if (vidarb_causes(arbiter, device, &found.causes) != VIDARB_OK)
        return found;
    found.test = vidarb_hresult(vidarb_test(arbiter, device));
    found.present = vidarb_hresult(vidarb_present(arbiter, device));
    found.memory_denied = vidarb_video_memory(arbiter, device) == VIDARB_DENIED;
    for (uint32_t adapter = 0; adapter < VIDARB_MAX_ADAPTERS; adapter++) {
        vidarb_device holder = 0;
        vidarb_holder(arbiter, adapter, &holder);
        found.held_by_others |= (uint32_t)(holder && holder != device) << adapter;
    }
    return found;
}

static void refresh_answers(device_record *record) {
    WITH_SESSION(locked) {
        const answers before = record->answers, now = answers_for(&locked->arbiter, record->device);
        record->answers = now;
        if (now.test != before.test || now.present != before.present || now.causes != before.causes)
            explain_state(locked, record);
        record->generation = session_generation();
        return;
    }
    record->answers = (answers){0};
    record->generation = GENERATION_WHILE_STALLED;
}

static const volatile answers *current_answers(device_record *record) {
    record->activity->questions++;
    if (record->generation != session_generation())
        refresh_answers(record);
    return &record->answers;
}

/* For the calls that a program makes once a frame, which can afford to ask the system. */
static const volatile answers *answers_after_a_look(device_record *record) {
    if (record->is_fullscreen || record->answers.causes & ENDED_BY_A_FOCUS_CHANGE)
        check_foreground();
    return current_answers(record);
}

static BOOL notices_mode_change(device_record *record) {
    const DWORD now = GetTickCount();
    if (now - record->monitors_seen_at < LOOK_AT_MONITORS_EVERY_MS)
        return FALSE;
    record->monitors_seen_at = now;
    return has_mode_changed(record);
}

HRESULT rule_on_test(device_record *record, HRESULT real) {
    if (!record)
        return real;
    if (own_thread_id() != record->thread && !record->was_tested_elsewhere) {
        record->was_tested_elsewhere = TRUE;
        WITH_SESSION(locked)
            warn(locked, record,
                 "TestCooperativeLevel was called on another thread than the one that created the "
                 "device; call it on that one");
    }
    const HRESULT ruled = answers_after_a_look(record)->test;
    if (ruled == D3D_OK && real == D3D_OK && !record->ex && notices_mode_change(record))
        return D3DERR_DEVICENOTRESET;
    /* The real device's loss is never hidden. */
    return ruled == D3D_OK || (FAILED(real) && real != D3DERR_DEVICENOTRESET) ? real : ruled;
}

static HRESULT ruling_for(device_record *record, HWND destination) {
    const volatile answers *const now = answers_after_a_look(record);
    const HRESULT ruled = now->present;
    if (!record->ex || FAILED(ruled))
        return ruled;
    const BOOL own = destination == record->window, minimised = is_minimised(destination);
    if (own && !minimised && !now->causes)
        record->was_sent_back = FALSE;
    return minimised && !(own && record->was_sent_back) ? S_PRESENT_OCCLUDED : ruled;
}

HRESULT rule_on_present(device_record *record, HWND destination) {
    return record ? ruling_for(record, destination ? destination : record->window) : D3D_OK;
}

HRESULT count_present(device_record *record, HRESULT result) {
    if (record) {
        record->activity->last_present = result;
        record->activity->frames += SUCCEEDED(result) && result != S_PRESENT_OCCLUDED;
    }
    return result;
}

HRESULT rule_on_window(device_record *record, HWND window) {
    if (!record)
        return D3D_OK;
    if (window == record->window)
        return ruling_for(record, window);
    const answers now = *answers_after_a_look(record);
    if (FAILED(now.present))
        return now.present;

    /* CheckDeviceState is asking about another window, or none. That this device is in the
     * background does not hide that window. */
    BOOL hidden = now.causes & VIDARB_CAUSE_SUSPENDED || is_minimised(window);
    if (!window) {
        hidden |= now.causes & VIDARB_CAUSE_ADAPTER_TAKEN;
    } else if (now.held_by_others) {
        const HMONITOR monitor = MonitorFromWindow(window, MONITOR_DEFAULTTONULL);
        WITH_SESSION(locked)
            hidden |= (uint64_t)now.held_by_others >> ordinal_of_monitor(locked, monitor) & 1;
    }
    return hidden ? S_PRESENT_OCCLUDED : now.causes ? D3D_OK : now.present;
}

HRESULT worse_present(device_record *record, HRESULT ruled, HRESULT real) {
    if (record && ruled == D3D_OK && real == D3D_OK && notices_mode_change(record))
        return record->ex ? S_PRESENT_MODE_CHANGED : D3DERR_DEVICELOST;
    return FAILED(real) || ruled == D3D_OK || real == S_PRESENT_OCCLUDED ? real : ruled;
}

BOOL is_denied_memory(device_record *record) {
    return record && current_answers(record)->memory_denied;
}
