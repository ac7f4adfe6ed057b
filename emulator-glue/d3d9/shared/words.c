/* What a session says of its devices and programs, and their causes of loss in words. */
#include <stdio.h>
#include <string.h>

#include "shared.h"

vidarb_system_info system_info(const session *locked) {
    vidarb_system_info info = {.size = sizeof info};
    vidarb_get_system_info(&locked->arbiter, &info);
    return info;
}

vidarb_device_info device_info(const session *locked, vidarb_device device) {
    vidarb_device_info info = {.size = sizeof info};
    vidarb_get_device_info(&locked->arbiter, device, &info);
    return info;
}

BOOL is_live_device(const session *locked, vidarb_device device) {
    return vidarb_frame(&locked->arbiter, device) >= VIDARB_OK;
}

short_text module_name(HMODULE module) {
    WCHAR path[1024] = L"";
    short_text name = {"?"};
    GetModuleFileNameW(module, path, ARRAYSIZE(path) - 1);
    WCHAR *last = path;
    for (WCHAR *letter = path; *letter; letter++) {
        if (*letter == L'\\' || *letter == L'/')
            last = letter + 1;
        else if (*letter < L' ')
            *letter = L'?';
    }
    /* So that it fits an object's entry, and is not cut inside a letter. */
    for (int length = lstrlenW(last); length > 0; length--) {
        const int bytes = WideCharToMultiByte(CP_UTF8, 0, last, length, name.text, 72, NULL, NULL);
        name.text[bytes] = 0;
        if (bytes)
            break;
    }
    return name;
}

const object_entry *entry_of_object(const session *locked, vidarb_object object) {
    for (int index = 0; object && index < VIDARB_MAX_OBJECTS; index++)
        if (locked->tables.objects[index].object == object)
            return &locked->tables.objects[index];
    return NULL;
}

const char *program_of_object(const session *locked, vidarb_object object) {
    const object_entry *const entry = entry_of_object(locked, object);
    return entry ? entry->program : "a program that has ended";
}

short_text explain_causes(const session *locked, uint32_t causes, uint32_t adapters) {
    vidarb_object owner = 0;
    vidarb_window window;
    vidarb_owner(&locked->arbiter, &owner, &window);
    const char *const program = program_of_object(locked, owner);
    const char *const until = "wait until it leaves full-screen or the foreground";
    short_text words = {""};
#define PUT(...) snprintf(words.text, sizeof words.text, __VA_ARGS__)
    /* Of several causes, this names the one that has to end first. */
    if (causes & VIDARB_CAUSE_REMOVED)
        PUT("its monitor was unplugged; wait until it is back, or make a device on another");
    else if (causes & VIDARB_CAUSE_SUSPENDED)
        PUT("the screen is locked; wait until it is unlocked");
    else if (causes & VIDARB_CAUSE_OTHER_OBJECT)
        PUT("another Direct3D object, of %s, is full-screen, which gives it every monitor; %s, or "
            "make both devices from one object with one focus window",
            program, until);
    else if (causes & VIDARB_CAUSE_OTHER_WINDOW)
        PUT("%s is full-screen with another focus window; %s, or give both devices the same one",
            program, until);
    else if (causes & VIDARB_CAUSE_ADAPTER_TAKEN)
        PUT("another device, of %s, went full-screen on monitor %d; %s", program,
            __builtin_ctz(adapters | 1u << 31), until);
    else if (causes & VIDARB_CAUSE_BACKGROUND)
        PUT("it is full-screen and its focus window is in the background; wait until that is in "
            "front");
    return words;
}
