/* The questions that a program asks each frame. */
#include "process.h"

enum { CATCH_UP_MS = 100 };
enum {
    ENDED_BY_A_FOCUS_CHANGE = VIDARB_CAUSE_OTHER_OBJECT | VIDARB_CAUSE_OTHER_WINDOW |
                              VIDARB_CAUSE_ADAPTER_TAKEN | VIDARB_CAUSE_BACKGROUND
};

/* A device must not stay lost only because some window's thread is not reading its messages. */
static void catch_up_now_and_then(void) {
    static _Atomic DWORD last;
    if (GetTickCount() - last < CATCH_UP_MS)
        return;
    last = GetTickCount();
    WITH_SESSION(locked)
        catch_up_with_foreground(locked);
}

static const volatile answers *current_answers(device_record *record) {
    if (record->answers.causes & ENDED_BY_A_FOCUS_CHANGE)
        catch_up_now_and_then();
    if (record->generation != session_generation())
        refresh_answers(record);
    return &record->answers;
}

HRESULT rule_on_test(device_record *record, HRESULT real) {
    const HRESULT ruled = record ? current_answers(record)->test : D3D_OK;
    /* The real device's loss is never hidden. */
    return ruled == D3D_OK || (FAILED(real) && real != D3DERR_DEVICENOTRESET) ? real : ruled;
}

static BOOL is_minimised(HWND window) {
    return window && IsIconic(GetAncestor(window, GA_ROOT));
}

HRESULT rule_on_present(device_record *record, HWND destination) {
    if (!record)
        return D3D_OK;
    const HRESULT ruled = current_answers(record)->present;
    if (record->ex && SUCCEEDED(ruled) && is_minimised(destination ? destination : record->window))
        return S_PRESENT_OCCLUDED;
    return ruled;
}

HRESULT rule_on_window(device_record *record, HWND window) {
    if (!record || window == record->window)
        return rule_on_present(record, window);
    const answers now = *current_answers(record);
    if (FAILED(now.present))
        return now.present;

    /* Another window, or none, is not hidden by this device being in the background. */
    BOOL hidden = now.causes & VIDARB_CAUSE_SUSPENDED || is_minimised(window);
    if (!window) {
        hidden |= now.causes & VIDARB_CAUSE_ADAPTER_TAKEN;
    } else if (now.held_by_others) {
        const uint32_t adapter =
            ordinal_of_monitor(MonitorFromWindow(window, MONITOR_DEFAULTTONULL));
        hidden |= adapter < VIDARB_MAX_ADAPTERS && now.held_by_others >> adapter & 1;
    }
    return hidden ? S_PRESENT_OCCLUDED : now.causes ? D3D_OK : now.present;
}

/* An occluded device still presents, and the real failure comes first. */
HRESULT worse_present(HRESULT ruled, HRESULT real) {
    return FAILED(real) || ruled == D3D_OK || real == S_PRESENT_OCCLUDED ? real : ruled;
}

BOOL is_denied_memory(device_record *record) {
    return record && current_answers(record)->memory_denied;
}
