/* What was refused, why, and what would cure it. */
#include <stdio.h>
#include <string.h>

#include "process.h"

/* `device` is zero for one that was never made. `detail` may differ without making it news. */
static void tell(session *locked, vidarb_device device, const char *detail, const char *format, ...)
    PRINTF_LIKE(4);

static void tell(session *locked, vidarb_device device, const char *detail, const char *format,
                 ...) {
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
    switch (vidarb_hresult(status)) {
    case D3DERR_DEVICELOST:
        return "D3DERR_DEVICELOST";
    case D3DERR_DEVICEREMOVED:
        return "D3DERR_DEVICEREMOVED";
    default:
        return "D3DERR_INVALIDCALL";
    }
}

static phrase reason_for(const session *locked, vidarb_status status, uint32_t causes,
                         uint32_t adapters) {
    phrase words;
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

static phrase reason_for_device(const session *locked, vidarb_device device, vidarb_status status) {
    vidarb_device_info info = {.size = sizeof info};
    uint32_t causes = 0;
    vidarb_get_device_info(&locked->arbiter, device, &info);
    vidarb_causes(&locked->arbiter, device, &causes);
    /* A 9Ex device can be kept from full-screen by what is not among its causes (X3). */
    if (status == VIDARB_ERR_LOST && vidarb_test(&locked->arbiter, device) == VIDARB_OK)
        vidarb_check_reset(&locked->arbiter, device, VIDARB_FULLSCREEN, &causes);
    return reason_for(locked, status, causes, info.adapters);
}

/* For the drill's verdict, which may come after the program has gone. */
static void record_refusal(device_activity *activity, const char *start, const char *rest) {
    snprintf(activity->refusal, sizeof activity->refusal, "%s%s", start, rest);
}

void explain_create(session *locked, const create_request *request, vidarb_status status,
                    uint32_t causes) {
    char start[80];
    const phrase reason = reason_for(locked, status, causes, 1u << request->adapter);
    snprintf(start, sizeof start, "CreateDevice on monitor %u fails with %s because ",
             (unsigned)request->adapter, code_name(status));
    tell(locked, 0, "", "%s%s.", start, reason.text);
    /* It may have been meant to take the place of a device that the program has released. */
    const device_record *const records = own_records(locked);
    for (const device_record *record = records; record < records + VIDARB_MAX_DEVICES; record++) {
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

static void append(struct blocker_name *name, const char *format, ...) PRINTF_LIKE(2);

static void append(struct blocker_name *name, const char *format, ...) {
    const size_t used = strlen(name->text);
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(name->text + used, sizeof name->text - used, format, arguments);
    va_end(arguments);
}

static struct blocker_name name_thing(const struct blocker *row) {
    const uint32_t *const size = row->what.size;
    const reference_list *const references = &row->references;
    struct blocker_name name = {""};
    BOOL is_doubtful = references->is_incomplete;
    append(&name, "%s", row->what.noun);
    if (size[1])
        append(&name, " %ux%u", (unsigned)size[0], (unsigned)size[1]);
    else if (size[0])
        append(&name, " of %u bytes", (unsigned)size[0]);
    if (size[2])
        append(&name, "x%u", (unsigned)size[2]);
    for (uint32_t index = 0; index < references->count; index++)
        is_doubtful |= references->count > 1 && references->places[index].is_doubtful;
    append(&name,
           is_doubtful ? ", by a reference of which the layer cannot tell whether it was " : ", ");
    for (uint32_t index = 0; index < references->count; index++)
        append(&name, "%s%s at %s",
               index == 0    ? ""
               : is_doubtful ? " or "
                             : " and ",
               references->places[index].made ? "made" : "fetched",
               name_call(references->places[index].caller).text);
    if (references->is_incomplete || references->count == 0)
        append(&name, "%staken at a place that the layer has not recorded",
               references->count ? " or " : "");
    return name;
}

void name_blockers(const device_record *record, holding_era kept_before, named_blockers *named) {
    find_blockers(record, kept_before, &named->found);
    for (uint32_t row = 0; row < named->found.row_count; row++)
        named->rows[row] = name_thing(&named->found.rows[row]);
    publish_blamed_places(record, &named->found);
}

static void record_trouble(session *locked, const device_record *record, const char *start,
                           const char *rest) {
    device_entry *const entry = entry_of_record(locked, record);
    snprintf(entry->trouble, sizeof entry->trouble, "%.24s%.350s", start, rest);
    record_refusal(record->activity, start, rest);
}

/* A status line has room for the first, and a verdict for several. */
static void record_other_blockers(device_activity *activity, const named_blockers *held) {
    static const char more[] = "; and more";
    char *const text = activity->refusal;
    uint32_t row = 1;
    for (; row < held->found.row_count &&
           strlen(text) + strlen("; ") + strlen(held->rows[row].text) + sizeof more <=
               sizeof activity->refusal;
         row++)
        strcat(strcat(text, "; "), held->rows[row].text);
    if (row < held->found.row_count || held->found.unlisted)
        strcat(text, more);
}

void explain_failed_reset(session *locked, const device_record *record, const char *why) {
    record_trouble(locked, record, "Reset fails ", why);
    tell(locked, record->device, "", "Reset fails %s.", why);
}

void explain_reset(session *locked, const device_record *record, vidarb_status status,
                   const named_blockers *held) {
    if (status != VIDARB_ERR_STILL_HELD) {
        char start[64];
        const phrase reason = reason_for_device(locked, record->device, status);
        snprintf(start, sizeof start, "Reset fails with %s because ", code_name(status));
        tell(locked, record->device, "", "%s%s.", start, reason.text);
        record_refusal(record->activity, start, reason.text);
        return;
    }
    record_trouble(locked, record, "still held: ", held->rows[0].text);
    record_other_blockers(record->activity, held);
    for (uint32_t row = 0; row < held->found.row_count; row++) {
        char more[48] = "";
        if (held->found.rows[row].count > 1)
            snprintf(more, sizeof more, " So are %u more from there.",
                     (unsigned)held->found.rows[row].count - 1);
        tell(locked, record->device, more,
             "Reset fails with D3DERR_INVALIDCALL because something is still held: %s; release it "
             "first.",
             held->rows[row].text);
    }
    if (held->found.unlisted)
        tell(locked, record->device, "", "Reset is blocked by more things than these.");
}
