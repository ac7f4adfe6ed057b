/* This process's devices. */
#include "process.h"

device_record *own_records(session *locked) {
    static device_record records[VIDARB_MAX_DEVICES];
    (void)locked;
    return records;
}

device_entry *entry_of_record(session *locked, const device_record *record) {
    return &locked->tables.devices[record - own_records(locked)];
}

device_record *add_record(session *locked, vidarb_device device) {
    device_record *const records = own_records(locked);
    for (int index = 0; index < VIDARB_MAX_DEVICES; index++) {
        device_entry *const entry = &locked->tables.devices[index];
        if (records[index].device || is_live_device(locked, entry->device))
            continue;
        *entry = (device_entry){.device = device};
        ZeroMemory(session_activity((size_t)index), sizeof(device_activity));
        records[index] = (device_record){.device = device,
                                         .activity = session_activity((size_t)index),
                                         .thread = GetCurrentThreadId()};
        return &records[index];
    }
    return NULL;
}
