/* What was refused, why, and what would cure it. */
#include <stdio.h>
#include <string.h>

#include "process.h"

/* `device` is zero for one that was never made. A new `detail` alone is not said again. */
static PRINTF_LIKE(4) void tell(session *locked, vidarb_device device, const char *detail,
                                const char *format, ...) {
    char sentence[900];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(sentence, sizeof sentence, format, arguments);
    va_end(arguments);
    say_once(locked, sentence, detail);
    if (device)
        session_note(locked, "device-%x: %s%s", (unsigned)device, sentence, detail);
    else
        session_note(locked, "%s%s", sentence, detail);
}

void warn(session *locked, const device_record *record, const char *what) {
    const char *const detail = ". It passes here, but Microsoft documents it as failing.";
    char sentence[300];
    snprintf(sentence, sizeof sentence, "warning: %s", what);
    if (say_once(locked, sentence, detail))
        session_note(locked, "device-%x: %s%s", (unsigned)record->device, sentence, detail);
}

static const char *code_name(vidarb_status status) {
    const HRESULT code = vidarb_hresult(status);
    return code == D3DERR_DEVICELOST      ? "D3DERR_DEVICELOST"
           : code == D3DERR_DEVICEREMOVED ? "D3DERR_DEVICEREMOVED"
                                          : "D3DERR_INVALIDCALL";
}

static short_text reason_for(const session *locked, vidarb_status status, uint32_t causes,
                             uint32_t adapters) {
    short_text words;
    const char *text = vidarb_status_text(status);
    if (status == VIDARB_ERR_LOST)
        return explain_causes(locked, causes, adapters);
    if (status == VIDARB_ERR_REMOVED)
        text = "its monitor was unplugged, which a 9Ex device does not survive; release it and "
               "create another";
    else if (status == VIDARB_ERR_NEEDS_RESET || status == VIDARB_ERR_NOT_RESET)
        text = "the device has been lost, or its display mode changed; release what is in the "
               "default pool, and call Reset";
    else if (status == VIDARB_ERR_ADAPTER_ABSENT)
        text = "the monitor is unplugged; wait until it is back, or use another";
    else if (status == VIDARB_ERR_NO_FOCUS_WINDOW)
        text = "full-screen needs a window; give it a focus window";
    else if (status == VIDARB_ERR_BAD_MULTIHEAD)
        text = "a device for an adapter group must be full-screen, on the group's master; keep it "
               "so, or leave out D3DCREATE_ADAPTERGROUP_DEVICE";
    else if (status == VIDARB_ERR_FULLSCREEN_SWAP_CHAIN)
        text = "a full-screen device can have only its own swap chain; reset it to windowed first";
    snprintf(words.text, sizeof words.text, "%s", text);
    return words;
}

static short_text reason_for_device(const session *locked, vidarb_device device,
                                    vidarb_status status) {
    uint32_t causes = 0;
    vidarb_causes(&locked->arbiter, device, &causes);
    /* A 9Ex device can be kept from full-screen by what is not among its causes (X3). */
    if (status == VIDARB_ERR_LOST && vidarb_test(&locked->arbiter, device) == VIDARB_OK)
        vidarb_check_reset(&locked->arbiter, device, VIDARB_FULLSCREEN, &causes);
    return reason_for(locked, status, causes, device_info(locked, device).adapters);
}

/* For the drill's verdict, which may come after the program has gone. */
static void record_refusal(device_activity *activity, const char *start, const char *rest) {
    snprintf(activity->refusal, sizeof activity->refusal, "%s%s", start, rest);
}

void explain_create(session *locked, const create_request *request, vidarb_status status,
                    uint32_t causes) {
    char start[80];
    const short_text reason = reason_for(locked, status, causes, 1u << request->adapter);
    snprintf(start, sizeof start, "CreateDevice on monitor %u fails with %s because ",
             (unsigned)request->adapter, code_name(status));
    tell(locked, 0, "", "%s%s.", start, reason.text);
    /* The program may be replacing a device that it has released, so the drill looks there. */
    EACH_RECORD(record) {
        const device_entry *const entry = entry_of_record(locked, record);
        if (record->activity && !is_live_device(locked, entry->device) && !entry->trouble[0])
            record_refusal(record->activity, start, reason.text);
    }
}

void explain_swap_chain(session *locked, const device_record *record, vidarb_status status) {
    tell(locked, record->device, "", "CreateAdditionalSwapChain fails with %s because %s.",
         code_name(status), reason_for_device(locked, record->device, status).text);
}

void explain_state(session *locked, const device_record *record) {
    const vidarb_device device = record->device;
    const vidarb_status present = vidarb_present(&locked->arbiter, device);
    const vidarb_status status = record->ex ? present : vidarb_test(&locked->arbiter, device);
    /* A Reset that failed has been explained already. */
    if (status == VIDARB_ERR_NOT_RESET && entry_of_record(locked, record)->trouble[0])
        return;
    if (status < VIDARB_OK && status != VIDARB_ERR_STALE)
        tell(locked, device, "", "Present fails with %s because %s.", code_name(present),
             reason_for_device(locked, device, status).text);
}

static void record_trouble(session *locked, const device_record *record, const char *start,
                           const char *rest) {
    device_entry *const entry = entry_of_record(locked, record);
    snprintf(entry->trouble, sizeof entry->trouble, "%.24s%.350s", start, rest);
    record_refusal(record->activity, start, rest);
}

/* A line of `status` has room only for the first blocker, but the drill's verdict for more. */
static void record_other_blockers(device_activity *activity, const blockers *held) {
    static const char more[] = "; and more";
    char *const text = activity->refusal;
    uint32_t row = 1;
    for (; row < held->row_count &&
           strlen(text) + strlen("; ") + strlen(held->rows[row].text) + sizeof more <=
               sizeof activity->refusal;
         row++)
        strcat(strcat(text, "; "), held->rows[row].text);
    if (row < held->row_count || held->unlisted)
        strcat(text, more);
}

void explain_failed_reset(session *locked, const device_record *record, HRESULT real) {
    char why[160];
    snprintf(why, sizeof why,
             "with 0x%08lX in the Direct3D underneath, though the rules allow it; check "
             "its parameters, and that the window is in front",
             (unsigned long)real);
    record_trouble(locked, record, "Reset fails ", why);
    tell(locked, record->device, "", "Reset fails %s.", why);
}

void explain_reset(session *locked, const device_record *record, vidarb_status status,
                   const blockers *held) {
    if (!is_still_held(status)) {
        char start[64];
        const short_text reason = reason_for_device(locked, record->device, status);
        snprintf(start, sizeof start, "Reset fails with %s because ", code_name(status));
        tell(locked, record->device, "", "%s%s.", start, reason.text);
        record_refusal(record->activity, start, reason.text);
        return;
    }
    record_trouble(locked, record, "still held: ", held->rows[0].text);
    record_other_blockers(record->activity, held);
    for (uint32_t row = 0; row < held->row_count; row++) {
        char more[48] = "";
        if (held->rows[row].count > 1)
            snprintf(more, sizeof more, " So are %u more from there.",
                     (unsigned)held->rows[row].count - 1);
        tell(locked, record->device, more,
             "Reset fails with %s because something is still held: %s; release it first.",
             code_name(status), held->rows[row].text);
    }
    if (held->unlisted)
        tell(locked, record->device, "", "Reset is blocked by more things than these.");
}
