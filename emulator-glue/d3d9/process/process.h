/* The middle floor: what this process has, and the rulings on it. It calls only the floor below,
 * and never Direct3D. Functions that take no session take the lock themselves if they need it. */
#ifndef PROCESS_H
#define PROCESS_H

#include "shared.h"

#include <d3d9.h>

/* objects.c */

/* `heads[n]` has a bit for each display in the group whose master is n. Gives zero for an object
 * that must pass through. */
vidarb_object enrol_object(BOOL ex, const uint32_t heads[VIDARB_MAX_ADAPTERS]);
void forget_object(vidarb_object object);

/* records.c */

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
    /* Stands for the last refusal of a Reset, so that trying each frame does not fill the trace. */
    uint32_t last_refusal;

    /* These change under the lock too, and each frame reads them without it. */
    HWND volatile window;
    /* Wine minimises the window as a full-screen device leaves the front, and may leave it so where
     * Windows would not. Then that is not the program's doing, until the window is seen restored.
     */
    volatile BOOL was_sent_back;
    volatile BOOL was_tested_elsewhere;
    volatile answers answers;
    _Atomic uint32_t generation; /* The session's, when the answers were right. */
} device_record;

/* VIDARB_MAX_DEVICES records, each beside the entry of the same index in the session's table. */
device_record *own_records(session *locked);
device_entry *entry_of_record(session *locked, const device_record *record);
device_record *add_record(session *locked, vidarb_device device);

/* foreground.c */

typedef enum window_event { APP_ACTIVATED, APP_DEACTIVATED, ACTIVATED, DESTROYED } window_event;
void pass_on_window_event(HWND window, window_event event);
/* The record's focus window has become the arbiter's foreground window. */
void follow_foreground(session *locked, const device_record *record);
/* Acts on the real foreground where a window's message about it is late. */
void catch_up_with_foreground(session *locked);
/* If the focus window has been destroyed, `successor` takes its place (D1). */
void replace_destroyed_focus(session *locked, device_record *record, HWND successor);

typedef struct watch_list {
    BOOL has_a_device;
    /* This process's windows whose messages bear on a full-screen device. */
    HWND windows[2 * VIDARB_MAX_DEVICES];
    size_t window_count;
} watch_list;

void list_watches(watch_list *list);

/* surveys.c */

/* Passes on hotplug, and mode changes that no create or reset is causing. */
void look_at_displays(void);
/* These go round any real call that may set a mode. */
void begin_mode_set(void);
void end_mode_set(void);
/* The arbiter's ordinal for a display. Past the capacity if there is none. */
uint32_t ordinal_named(const WCHAR *name);
uint32_t ordinal_of_monitor(HMONITOR monitor);

/* Counts up, and never wraps. holdings.c has the meaning. */
typedef uint64_t holding_era;

/* rulings.c. Each ask_ gives a refusal for the program, or D3D_OK: then make the real call, and
 * give the program what the commit_ makes of its result. In between, correct the request to what
 * the real call did. */

typedef struct create_request {
    vidarb_object object; /* Zero to pass the call through. */
    BOOL ex;
    uint32_t adapter, mode;
    HWND focus, window;
} create_request;

HRESULT ask_create(create_request *request);
/* `*record` is null for a device that must pass through. After a refusal, release the real one. */
HRESULT commit_create(const create_request *request, HRESULT real, device_record **record);

typedef struct reset_request {
    device_record *record; /* Null to pass the call through. */
    uint32_t mode;
    HWND window;
    /* An overlay underneath frees its things inside the real Reset. So if there may be one, what is
     * kept blocks the Reset only if it is still kept afterwards. */
    BOOL may_be_hooked;

    /* ask_reset fills in the rest. */
    holding_era era;
    /* The program may release the device from a window message, and its record be used again. */
    vidarb_device device;
} reset_request;

HRESULT ask_reset(reset_request *request);
HRESULT commit_reset(const reset_request *request, HRESULT real);
/* For an additional swap chain that has been made, and is not yet among the holdings (L6). */
HRESULT rule_on_swap_chain(device_record *record);
void forget_device(device_record *record);
/* Whether the calls that read results back from the device must fail (D5). */
BOOL is_unreadable(device_record *record);

/* frames.c. Each gives the worse of the arbiter's answer and the real one. While the device can
 * draw and nothing changes, they make no system call. */

HRESULT rule_on_test(device_record *record, HRESULT real);
/* A failure means that nothing may be presented. Otherwise present, and call worse_present. */
HRESULT rule_on_present(device_record *record, HWND destination);
HRESULT rule_on_window(device_record *record, HWND window);
HRESULT worse_present(HRESULT ruled, HRESULT real);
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

/* holdings.c. What the program keeps (L4). That stays in the process, under a lock of its own,
 * until a Reset asks. */

enum { KINDS = 3, HARMLESS = KINDS };

typedef struct description {
    const char *noun;
    uint32_t kind;    /* A VIDARB_KIND_, or HARMLESS. */
    uint32_t size[3]; /* Bytes alone, or width, height and perhaps depth. */
} description;

holding_era current_era(void);
/* Call it whenever the runtime has made something of which holding_made is not told. */
holding_era begin_era(void);
void holding_made(const device_record *owner, const void *thing, description what,
                  const void *caller);
/* Returns FALSE if the thing is not known: then call holding_described instead. */
BOOL holding_fetched(const void *thing, const void *caller);
/* If the thing is a level, `texture` is its texture and `what` describes that. */
void holding_described(const device_record *owner, const void *thing, const void *texture,
                       description what, const void *caller);
/* `source` gave a reference to itself, to one of its levels, or to its texture. */
void holding_shared(const void *source, const void *thing, const void *caller);
/* After a Release. `before` is the era as it was just before that. */
void holding_released(const void *thing, BOOL was_last, holding_era before);
/* Those of one device, or with null all of them. */
void forget_holdings(const device_record *owner);

enum { MOST_BLOCKERS = 16 };

typedef struct blockers {
    uint32_t of_kind[KINDS];
    /* Like things from the same places in the program are one row. */
    struct blocker {
        description what;
        reference_list references;
        uint32_t count;
    } rows[MOST_BLOCKERS];
    uint32_t row_count, unlisted;
} blockers;

/* What the program has kept ever since some time before an era began. */
void find_blockers(const device_record *owner, holding_era kept_before, blockers *found);

/* modules.c */

/* How many bytes it takes in memory, from its handle on. */
size_t module_size(HMODULE module);
/* Whether the code is in a DLL of Windows or Wine that uses Direct3D for its own ends (D2). */
BOOL is_systems_code(const void *address);
/* Whether the code is in one of the DLLs that Wine has in place of Windows' own. */
BOOL is_wines_code(const void *address);
/* `caller` is on this thread's stack. If it is in D3DX or Wine, gives the program's call of that.
 */
const void *programs_call(const void *caller);
/* A return address as "game.exe+0x1a2b", with the command that gives its line. Not under the lock.
 */
phrase name_call(const void *caller);

/* places.c */

/* A return address, as vidarb-screens needs it to find the source line. Not under the lock. */
code_place locate_call(const void *caller);
/* Puts the blockers' places where the drill will look for them. Not under the lock. */
void publish_blamed_places(const device_record *record, const blockers *found);

/* explanations.c. Each refusal is said once, and noted in the trace after its call. */

/* What blocks a Reset, in words. */
typedef struct named_blockers {
    blockers found;
    struct blocker_name {
        char text[760];
    } rows[MOST_BLOCKERS];
} named_blockers;

void name_blockers(const device_record *record, holding_era kept_before, named_blockers *named);
void explain_create(session *locked, const create_request *request, vidarb_status status,
                    uint32_t causes);
void explain_reset(session *locked, const device_record *record, vidarb_status status,
                   const named_blockers *held);
/* `why` is the rest of a sentence that starts with the failure. */
void explain_failed_reset(session *locked, const device_record *record, const char *why);
void explain_swap_chain(session *locked, const device_record *record, vidarb_status status);
/* The device's answers have just changed. */
void explain_state(session *locked, const device_record *record);
/* For a call that passes here, though Microsoft documents it as failing. */
void warn(session *locked, const device_record *record, const char *what);

#endif
