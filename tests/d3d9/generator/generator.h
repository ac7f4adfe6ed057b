/* Random legal Direct3D 9 programs. Each comes from a seed, and prints every call and its result.
 *
 * In the mode `same` no rule ever comes into play, so the output must be the same with the layer as
 * without it. In the mode `leaks` the program also loses its devices and resets them without
 * letting go of everything, and checks each answer against its own list of what it keeps.
 * desktop.c describes the third mode. */
#ifndef GENERATOR_H
#define GENERATOR_H

#include "../support.h"

/* Flags, so that a step can ask for any of several. */
typedef enum kind {
    OBJECT = 1 << 0,
    DEVICE = 1 << 1,
    TEXTURE = 1 << 2,
    CUBE_TEXTURE = 1 << 3,
    VOLUME_TEXTURE = 1 << 4,
    SURFACE = 1 << 5,
    VOLUME = 1 << 6,
    VERTEX_BUFFER = 1 << 7,
    INDEX_BUFFER = 1 << 8,
    SWAP_CHAIN = 1 << 9,
    STATE_BLOCK = 1 << 10,
    DECLARATION = 1 << 11,
    VERTEX_SHADER = 1 << 12,
    PIXEL_SHADER = 1 << 13,
    QUERY = 1 << 14,
    ANYTHING = (1 << 15) - 1,
    ANY_CHILD = ANYTHING & ~(OBJECT | DEVICE),
    ANY_TEXTURE = TEXTURE | CUBE_TEXTURE | VOLUME_TEXTURE
} kind;

/* An object, or a device and all that it makes. Its pointers are as they were first given. */
typedef struct family {
    IDirect3D9Ex *object;
    IDirect3DDevice9Ex *device;
    BOOL ex, needs_reset;
    HWND window;
} family;

/* One reference that the program has. */
typedef struct reference {
    void *pointer;
    kind kind;
    family *family;
    char name[24]; /* References have the same name if they are the same pointer. */
    BOOL blocks_reset;
} reference;

enum { MOST_REFERENCES = 64 };

typedef struct program_state {
    BOOL leaks, is_locked;
    /* What it may still do of the things that are slow. */
    int objects_left, devices_left, resets_left, presents_left, losses_left;
} program_state;

extern program_state program;

/* references.c */

void start_program(unsigned seed);
/* From 0 to one less than `bound`. */
unsigned roll(unsigned bound);
void end_program(void);
/* Each device and each swap chain has a window of its own. With two on one window, DXVK under Wine
 * ends the process now and then. */
HWND new_window(UINT monitor);
family *new_family(family facts);
/* Every device that there is needs a reset. */
void mark_all_for_reset(void);
/* Copies a random reference of one of these kinds, and of this family unless that is null. */
BOOL pick(reference *chosen, unsigned kinds, const family *of);
BOOL pick_blocker(reference *chosen, const family *of);
size_t count_blockers(const family *of);
size_t count_references(void);
void print_call(const char *format, ...) __attribute__((format(gnu_printf, 1, 2)));
void print_result(HRESULT result);
/* Prints the result, and if the call gave a reference adds it to the list. */
void receive(HRESULT result, void *pointer, kind what, family *of);
void release(const reference *chosen);

/* children.c and devices.c. Each step does nothing if the program has nothing to do it with. */

void make_child(void);
void fetch_child(void);
void bind_child(void);
void fetch_level(void);
void fetch_container(void);
void fetch_parent(void);
void share_reference(void);
void use_state_block(void);

void make_object(void);
void make_device(void);
void reset_device(void);
void ask_device(void);
void toggle_lock_screen(void);

/* desktop.c */

void run_desktop_program(void);
void be_the_rival(void);

#endif
