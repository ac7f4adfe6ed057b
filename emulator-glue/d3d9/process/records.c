/* This process's devices, each with the arbiter's answers as of the last change. */
#include "process.h"

device_record *own_records(session *locked) {
    static device_record records[VIDARB_MAX_DEVICES];
    (void)locked;
    return records;
}

device_record *add_record(session *locked, vidarb_device device) {
    device_record *const records = own_records(locked);
    for (int index = 0; index < VIDARB_MAX_DEVICES; index++) {
        device_entry *const entry = &locked->tables.devices[index];
        if (records[index].device || is_live_device(locked, entry->device))
            continue;
        *entry = (device_entry){.device = device};
        records[index] = (device_record){.device = device};
        return &records[index];
    }
    return NULL;
}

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

void refresh_answers(device_record *record) {
    WITH_SESSION(locked) {
        record->answers = answers_for(&locked->arbiter, record->device);
        record->generation = session_generation();
        return;
    }
    record->answers = (answers){0};
    record->generation = session_generation();
}
