/* Who has what, in words. */
#include "tool.h"

outcome refuse(const char *format, ...) {
    long_text why;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(why.text, sizeof why.text, format, arguments);
    va_end(arguments);
    fprintf(stderr, "vidarb-screens: %s\n", why.text);
    return UNUSABLE;
}

short_text describe_state(const session *locked, size_t index) {
    const device_entry *const entry = &locked->tables.devices[index];
    const vidarb_status action = vidarb_frame(&locked->arbiter, entry->device);
    const BOOL classic = vidarb_test(&locked->arbiter, entry->device) != VIDARB_OK;
    const uint32_t adapters = device_info(locked, entry->device).adapters;
    char cause_words[VIDARB_CAUSES_TEXT_SIZE];
    uint32_t causes = 0;
    short_text words = {"can draw"};
    vidarb_causes(&locked->arbiter, entry->device, &causes);
    vidarb_causes_text(causes, cause_words, sizeof cause_words);
    if (action == VIDARB_WAIT)
        snprintf(words.text, sizeof words.text, "%s (%.80s): %.280s", classic ? "lost" : "occluded",
                 cause_words, explain_causes(locked, causes, adapters).text);
    else if (action == VIDARB_RESET)
        snprintf(words.text, sizeof words.text, "needs a reset: %.360s",
                 entry->trouble[0] ? entry->trouble
                 : classic         ? "it has not called Reset"
                                   : "it has not called Reset since S_PRESENT_MODE_CHANGED");
    else if (action == VIDARB_RECREATE)
        words = (short_text){"removed for good: it has not been released and created again"};
    return words;
}

static void print_monitor(const session *locked, uint32_t monitor) {
    const display_entry *const display = &locked->tables.displays[monitor];
    vidarb_device device = 0;
    vidarb_holder(&locked->arbiter, monitor, &device);
    printf("monitor %u, %ls: ", (unsigned)monitor, display->name);
    if (device)
        printf("device-%x of %s\n", (unsigned)device,
               program_of_object(locked, device_info(locked, device).object));
    else if (locked->tables.faults.unplugged >> monitor & 1)
        puts("unplugged by vidarb-screens");
    else
        puts(display->size ? "free" : "unplugged or switched off");
}

void print_status(const session *locked) {
    vidarb_object owner = 0;
    vidarb_window window;
    vidarb_owner(&locked->arbiter, &owner, &window);
    printf("%s owns exclusive mode\n", owner ? program_of_object(locked, owner) : "Nobody");
    if (locked->tables.faults.locked)
        puts("The screen is locked by vidarb-screens");
    for (uint32_t monitor = 0; monitor < VIDARB_MAX_ADAPTERS; monitor++)
        if (locked->tables.displays[monitor].name[0])
            print_monitor(locked, monitor);
    for (size_t index = 0; index < VIDARB_MAX_DEVICES; index++) {
        const vidarb_device handle = locked->tables.devices[index].device;
        const vidarb_device_info device = device_info(locked, handle);
        if (device.object)
            printf("device-%x of %s, %s on monitor %u: %s\n", (unsigned)handle,
                   program_of_object(locked, device.object),
                   device.mode == VIDARB_FULLSCREEN ? "full-screen" : "windowed",
                   (unsigned)device.adapter, describe_state(locked, index).text);
    }
}
