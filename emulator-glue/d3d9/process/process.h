/* The middle floor: what this process has, and the rulings on it. It calls only the floor below,
 * and never Direct3D. Functions that take no session take the lock themselves if they need it.
 *
 * - objects.c enrols its Direct3D objects with the arbiter.
 * - rulings.c answers each create and Reset of a device, and frames.c the calls of every frame.
 * - foreground.c looks at who is in front, and modes.c at the monitors.
 * - tracking.c knows what would block a Reset, and references.c where the program got it.
 * - modules.c says whose code an address is in.
 * - explanations.c words each refusal, and blockers.c the things that block a Reset. */
#ifndef PROCESS_H
#define PROCESS_H

#include "shared.h"

#include <d3d9.h>

/* objects.c */

/* `heads[n]` has a bit for each display in the group whose master is n. Gives zero for an object
 * that must pass through. */
vidarb_object enrol_object(uint32_t api, const uint32_t heads[VIDARB_MAX_ADAPTERS]);
void forget_object(vidarb_object object);

/* A record is what this process knows of one of its devices. rulings.c makes and ends them. */

/* The arbiter's answers for a device. */
typedef struct answers {
    HRESULT test, present;
    uint32_t causes;
    BOOL memory_denied;
    uint32_t held_by_others; /* A bit for each adapter on which another device is full-screen. */
} answers;

typedef struct device_record {
    /* These change only under the lock. */
    vidarb_device device; /* Zero if the record is vacant. */
    BOOL ex;
    HWND focus;
    /* It was given no focus window, so its device window serves, even after a Reset changes that.
     * The arbiter goes on knowing the focus window by its first value. */
    BOOL focus_is_borrowed;
    vidarb_window focus_value;
    device_activity *activity;
    DWORD thread;       /* The one that created it. */
    BOOL is_fullscreen; /* As its creation, or its last good Reset, left it. */
    /* A hash of the last refusal of a Reset, so that trying each frame does not fill the trace. */
    uint32_t last_refusal;

    /* These change under the lock too, and each frame reads them without it. */
    HWND volatile window;
    /* It has been in the background, and its window has not been seen restored since. Wine can
     * leave that minimised after a return, which must not count as the program minimising it. */
    volatile BOOL was_sent_back;
    volatile BOOL was_tested_elsewhere;
    volatile answers answers;
    _Atomic DWORD monitors_seen_at; /* By GetTickCount. */
    _Atomic uint32_t monitors_seen; /* As look_at_monitors gave it. */
    _Atomic uint32_t generation;    /* The session's, when the answers were right. */
} device_record;

/* Each goes with the entry of the same index in the session's table of devices. */
extern device_record records[VIDARB_MAX_DEVICES];
#define EACH_RECORD(name)                                                                          \
    for (device_record *name = records; name < records + VIDARB_MAX_DEVICES; name++)
device_entry *entry_of_record(session *locked, const device_record *record);

/* foreground.c */

void look_at_foreground(session *locked);
/* The same, but it takes the lock only if something has changed. Gives whether this process has a
 * full-screen device. */
BOOL check_foreground(void);
/* The device has gone full-screen. A thread checks the foreground for as long as any is. */
void watch_foreground(session *locked, const device_record *record);
/* If the focus window has been destroyed, `successor` takes its place (D1). */
void replace_destroyed_focus(session *locked, device_record *record, HWND successor);
BOOL is_minimised(HWND window);

/* modes.c */

/* Brings the session's table of displays up to date, and gives a hash of what it saw. */
uint32_t look_at_monitors(session *locked);
void remember_mode(session *locked, device_record *record);
/* Compares the windowed devices with that table, and `drawing` if it is not zero. */
void report_mode_changes(session *locked, vidarb_device drawing);
/* Does both, for a device that the runtime has just let draw. Only then is a full-screen one
 * compared: after an Alt-Tab, its window is in front before the runtime has set its mode again. */
BOOL has_mode_changed(device_record *record);
/* The arbiter's ordinal. Past the capacity if there is no such monitor. */
uint32_t ordinal_of_monitor(session *locked, HMONITOR monitor);

/* How often the runtime has created something. It serves as a clock, and never wraps. Add one
 * whenever the runtime has made something of which track_made is not told. */
typedef uint64_t creation_count;
extern _Atomic creation_count creations;

/* rulings.c. Each ask_ gives a refusal for the program, or D3D_OK. Then make the real call, correct
 * the request to what that did, and call the commit_, which may still refuse. */

typedef struct create_request {
    vidarb_object object; /* Zero to pass the call through. */
    BOOL ex;
    uint32_t adapter, mode;
    HWND focus, window;
} create_request;

HRESULT ask_create(const create_request *request);
/* Only if the real call succeeded. `*record` is null for a device that must pass through. */
HRESULT commit_create(const create_request *request, device_record **record);

typedef struct reset_request {
    device_record *record; /* Null to pass the call through. */
    uint32_t mode;
    HWND window;
    /* An overlay underneath frees its things inside the real Reset. So if there may be one, what is
     * kept blocks the Reset only if it is still kept afterwards. */
    BOOL may_be_hooked;

    /* ask_reset fills in the rest. `device` is a copy, because the program may release the device
     * from a window message during the Reset, and the record may then be used for another. */
    creation_count began_at;
    vidarb_device device;
} reset_request;

HRESULT ask_reset(reset_request *request);
HRESULT commit_reset(const reset_request *request, HRESULT real);
/* For an additional swap chain that has been made, and is not tracked yet (L6). */
HRESULT rule_on_swap_chain(device_record *record);
void forget_device(device_record *record);
/* Whether the calls that read results back from the device must fail (D5). */
BOOL is_unreadable(device_record *record);

/* frames.c. Each gives the worse of the arbiter's answer and the real one. While the device can
 * draw and nothing changes, they do not take the lock. */

HRESULT rule_on_test(device_record *record, HRESULT real);
/* A failure means that nothing may be presented. Otherwise present, and call worse_present. */
HRESULT rule_on_present(device_record *record, HWND destination);
HRESULT rule_on_window(device_record *record, HWND window);
HRESULT worse_present(device_record *record, HRESULT ruled, HRESULT real);
/* Notes for the drill what a real Present came to, and gives that back. */
HRESULT count_present(device_record *record, HRESULT result);
BOOL is_denied_memory(device_record *record);

/* references.c. Where the references to one thing were taken. */

enum { MOST_PLACES = 6 };

typedef struct reference_place {
    const void *pointer; /* What the program got: the thing, or a level of it. */
    const void *caller;
    uint32_t outstanding;
    uint8_t made;        /* The call made the thing, and did not just fetch it. */
    uint8_t is_doubtful; /* A Release may have been for this reference, or for another. */
} reference_place;

typedef struct reference_list {
    uint32_t count;
    BOOL is_incomplete; /* There were more places than fit. */
    reference_place places[MOST_PLACES];
} reference_list;

void note_reference(reference_list *list, const void *pointer, const void *caller, BOOL made);
void note_release(reference_list *list, const void *pointer);
BOOL has_reference_through(reference_list *list, const void *pointer);
BOOL are_same_places(const reference_list *list, const reference_list *other);

/* tracking.c. What the program keeps (L4). That stays in the process, under a lock of its own,
 * until a Reset asks. */

enum { KINDS = 3, HARMLESS = KINDS };

typedef struct description {
    const char *noun;
    uint32_t kind;    /* A VIDARB_KIND_, or HARMLESS. */
    uint32_t size[3]; /* Bytes alone, or width, height and perhaps depth. */
} description;

void track_made(const device_record *owner, const void *thing, description what,
                const void *caller);
/* Returns FALSE if the thing is not known: then call track_described instead. */
BOOL track_fetched(const void *thing, const void *caller);
/* If the thing is a level, `texture` is its texture and `what` describes that. */
void track_described(const device_record *owner, const void *thing, const void *texture,
                     description what, const void *caller);
/* `source` gave a reference to itself, to one of its levels, or to its texture. */
void track_shared(const void *source, const void *thing, const void *caller);
/* After a Release. `before` is what `creations` was just before that. */
void track_released(const void *thing, BOOL was_last, creation_count before);
/* Those of one device, or with null all of them. */
void stop_tracking(const device_record *owner);

enum { MOST_BLOCKERS = 16 };

typedef struct blockers {
    uint32_t of_kind[KINDS];
    /* Like things from the same places in the program are one row. */
    struct blocker {
        description what;
        reference_list references;
        uint32_t count;
        char text[760]; /* name_blockers fills it in. */
    } rows[MOST_BLOCKERS];
    uint32_t row_count, unlisted;
} blockers;

/* What the program has kept without a break since before `creations` reached `kept_before`. */
void find_blockers(const device_record *owner, creation_count kept_before, blockers *found);

/* modules.c */

const IMAGE_NT_HEADERS *headers_of(const void *module);
/* Whether the code is in a DLL of Windows or Wine that uses Direct3D for its own ends (D2). */
BOOL is_systems_code(const void *address);
BOOL is_in_d3d8(const void *address);
/* Whether the code is in one of the DLLs that Wine has in place of Windows' own. */
BOOL is_wines_code(const void *address);
/* If `caller`, on this thread's stack, is in D3DX or Wine, gives the program's call of that. */
const void *programs_call(const void *caller);
/* Its words are like "game.exe+0x1a2b", and the command for the line. Not under the lock. */
code_place locate_call(const void *caller);

/* blockers.c. What blocks a Reset, in words. */

/* As find_blockers. It also leaves their places where the drill will look. Not under the lock. */
void name_blockers(const device_record *record, creation_count kept_before, blockers *found);

static inline BOOL is_still_held(vidarb_status status) {
    return status == VIDARB_ERR_STILL_HELD || status == VIDARB_ERR_STILL_HELD_D3D8;
}

/* explanations.c. Each refusal is said once, and noted in the trace after its call. */

void explain_create(session *locked, const create_request *request, vidarb_status status,
                    uint32_t causes);
void explain_reset(session *locked, const device_record *record, vidarb_status status,
                   const blockers *held);
void explain_failed_reset(session *locked, const device_record *record, HRESULT real);
void explain_swap_chain(session *locked, const device_record *record, vidarb_status status);
/* The device's answers have just changed. */
void explain_state(session *locked, const device_record *record);
/* For a call that passes here, though Microsoft documents it as failing. */
void warn(session *locked, const device_record *record, const char *what);

#endif
