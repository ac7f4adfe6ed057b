/* What the files of the d3d9.dll layer share. docs/d3d9.md says what it does and does not do. */
#ifndef LAYER_H
#define LAYER_H

#define COBJMACROS
#include <windows.h>

#include <d3d9.h>
#include <vidarb.h>

/* patch.c. The layer patches the real objects' method tables and wraps nothing, so COM identity
 * and reference counts are the real ones. */

typedef void (*method)(void);
void patch(const void *slot, method hook);
method unpatched(const void *slot);
#define HOOK(it, Name, hook) patch(&(it)->lpVtbl->Name, (method)(1 ? (hook) : (it)->lpVtbl->Name))
#define REAL(it, Name) ((__typeof__((it)->lpVtbl->Name))unpatched(&(it)->lpVtbl->Name))

/* session.c. One arbiter for every process that uses the layer. */

typedef struct object_entry {
    uint64_t born; /* When its process started, because process ids are reused. */
    uint32_t process;
    vidarb_object object; /* Zero if the entry is vacant. */
    uint32_t switching;   /* How many mode sets its process has under way. */
    uint32_t unused;
} object_entry;

typedef struct display_entry {
    WCHAR name[CCHDEVICENAME];
    uint32_t mode[4]; /* Width, height, depth and rate; all zero while it is unplugged. */
} display_entry;

/* What processes share beside the arbiter, laid out alike for 32 and 64 bits. */
typedef struct system_tables {
    object_entry objects[VIDARB_MAX_OBJECTS];
    display_entry displays[VIDARB_MAX_ADAPTERS]; /* By the arbiter's ordinal. */
    WCHAR trace_path[MAX_PATH];
} system_tables;

/* This process's working copies, for use between enter and leave. */
extern vidarb_arbiter arbiter;
extern system_tables tables;

/* Takes the system-wide lock. If it returns FALSE there is no arbiter: pass the call through.
 * Never call the real Direct3D before leave, because it sends window messages that re-enter. */
BOOL enter(void);
void leave(void);
/* Whether another process has changed something since this one last left. No system call. */
BOOL out_of_date(void);
/* Writes a comment to the trace. Between enter and leave. */
void note(const char *format, ...) __attribute__((format(printf, 1, 2)));
/* Tells the user, on standard error and in the debugger. */
void say(const char *message, const char *detail);

/* peers.c. Between enter and leave. */

object_entry own_entry(vidarb_object object);
BOOL is_own(const object_entry *entry);
void release_the_dead(void);

/* displays.c */

/* The arbiter's ordinal for an object's adapter. Past the capacity if there is none. */
uint32_t ordinal_of(IDirect3D9 *d3d, UINT adapter);
/* Passes on hotplug, and mode changes that no create or reset is causing. */
void look_at_displays(void);
void declare_groups(IDirect3D9 *d3d);
/* These go round any real call that may set a mode. */
void begin_mode_set(void);
void end_mode_set(void);

/* objects.c */

void adopt_object(IDirect3D9 *d3d, BOOL ex);

/* devices.c */

typedef struct device_record {
    IDirect3DDevice9 *volatile real; /* Null if the record is vacant. */
    vidarb_device device;
    HWND focus, window;
    /* The arbiter's answers as of the last leave. */
    volatile HRESULT test, present;
    volatile BOOL denied;
    HRESULT(WINAPI *real_test)(IDirect3DDevice9 *);
} device_record;

/* Changed only between enter and leave. */
extern device_record devices[VIDARB_MAX_DEVICES];
/* Between enter and leave. */
void adopt_device(IDirect3DDevice9 *real, BOOL ex, vidarb_device device, HWND focus, HWND window);
void remember_answers(BOOL available);
/* Zero for a device that the layer is passing through. */
vidarb_device handle_of(IDirect3DDevice9 *real);

/* present.c */

void hook_presenting(IDirect3DDevice9 *real, BOOL ex);
void hook_swap_chain(IDirect3DSwapChain9 *chain);
const device_record *current_record(IDirect3DDevice9 *real);

/* resources.c */

void hook_resources(IDirect3DDevice9 *real);
void hook_back_buffers(IDirect3DSwapChain9 *chain);

/* held.c */

/* Counts `it` until its last Release. If it is not `fresh`, the program may hold it already.
 * Returns the arbiter's refusal, or VIDARB_OK. */
vidarb_status count(vidarb_device device, void *it, uint32_t kind, BOOL fresh, const char *what);
/* Names in the trace what is held. Between enter and leave. */
void note_held(vidarb_device device);

/* messages.c */

void watch_window(HWND window);

/* Only 32 bits of a window handle matter, and those mean the same in every process. */
static inline vidarb_window window_value(HWND window) {
    return (uint32_t)(uintptr_t)window;
}

#endif
