/* Activation and destruction of full-screen devices' focus windows.
 *
 * While a device is full-screen the layer puts a procedure in front of its focus window's, as
 * Direct3D itself does, and at no other time. A hook on the thread would be harder to displace, but
 * makes every message of every window a hundred times slower. If a program does displace the
 * procedure, Direct3D hears no more either, and foreground.c catches up. */
#include "hooks.h"
#include "spin_lock.h"

/* Others may save the layer's procedure and go on calling it. So a watch stays with one window and
 * one next procedure for as long as the window exists, and no chain of them can become a circle. */
typedef struct watch {
    HWND window;
    WNDPROC next;
    BOOL is_unicode;
    BOOL is_installed; /* It may be behind somebody else's. */
} watch;

static watch watches[COPIES];
static spin_lock lock;

static LRESULT on_message(const watch *own, HWND window, UINT message, WPARAM w, LPARAM l) {
    if (message == WM_ACTIVATEAPP) {
        /* Direct3D answers this by switching modes, which is no change from outside. */
        begin_mode_set();
        pass_on_window_event(window, w ? APP_ACTIVATED : APP_DEACTIVATED);
    } else if (message == WM_ACTIVATE && LOWORD(w) != WA_INACTIVE) {
        pass_on_window_event(window, ACTIVATED);
    } else if (message == WM_DESTROY) {
        pass_on_window_event(window, DESTROYED);
    }
    const LRESULT result =
        (own->is_unicode ? CallWindowProcW : CallWindowProcA)(own->next, window, message, w, l);
    if (message == WM_ACTIVATEAPP)
        end_mode_set();
    return result;
}

#define DEFINE_PROCEDURE(n)                                                                        \
    static LRESULT CALLBACK procedure_##n(HWND window, UINT message, WPARAM w, LPARAM l) {         \
        return on_message(&watches[n], window, message, w, l);                                     \
    }
#define LIST_PROCEDURE(n) procedure_##n,
EACH_COPY(DEFINE_PROCEDURE)
static const WNDPROC procedures[COPIES] = {EACH_COPY(LIST_PROCEDURE)};

static WNDPROC procedure_of(HWND window, BOOL is_unicode) {
    return (WNDPROC)(is_unicode ? GetWindowLongPtrW : GetWindowLongPtrA)(window, GWLP_WNDPROC);
}

static void set_procedure(const watch *own, WNDPROC procedure) {
    (own->is_unicode ? SetWindowLongPtrW : SetWindowLongPtrA)(own->window, GWLP_WNDPROC,
                                                              (LONG_PTR)procedure);
}

/* If somebody else's procedure is in front, the layer's has to stay, and does no harm. */
static void uninstall(watch *own) {
    if (procedure_of(own->window, own->is_unicode) == procedures[own - watches])
        set_procedure(own, own->next);
    own->is_installed = FALSE;
}

/* Gives FALSE if there is no room. */
static BOOL install(HWND window) {
    const BOOL is_unicode = IsWindowUnicode(window);
    const WNDPROC current = procedure_of(window, is_unicode);
    watch *chosen = NULL;
    for (watch *own = watches; own < watches + COPIES; own++) {
        if (own->window != window)
            continue;
        if (own->is_installed || current == procedures[own - watches])
            return own->is_installed = TRUE;
        if (own->next == current && own->is_unicode == is_unicode)
            chosen = own;
    }
    for (watch *own = watches; !chosen && own < watches + COPIES; own++)
        if (!IsWindow(own->window))
            chosen = own;
    if (!chosen)
        return FALSE;
    *chosen = (watch){window, current, is_unicode, TRUE};
    set_procedure(chosen, procedures[chosen - watches]);
    return TRUE;
}

static BOOL is_listed(const watch_list *list, HWND window) {
    for (size_t index = 0; index < list->window_count; index++)
        if (list->windows[index] == window)
            return TRUE;
    return FALSE;
}

void update_watches(void) {
    watch_list wanted;
    BOOL is_complete = TRUE;
    spin_acquire(&lock);
    list_watches(&wanted);
    for (watch *own = watches; own < watches + COPIES; own++)
        if (own->is_installed && !is_listed(&wanted, own->window))
            uninstall(own);
    for (size_t index = 0; index < wanted.window_count; index++)
        is_complete &= install(wanted.windows[index]);
    is_complete &= watch_displays(wanted.has_a_device);
    spin_release(&lock);
    if (!is_complete)
        say("cannot watch a window's messages: a change of focus or of mode may be seen late");
}

void lift_watch(HWND focus) {
    spin_acquire(&lock);
    for (watch *own = watches; own < watches + COPIES; own++)
        if (own->is_installed && own->window == focus)
            uninstall(own);
    spin_release(&lock);
}
