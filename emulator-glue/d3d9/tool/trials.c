/* A trial is one loss, and the wait for the recovery from it. */
#include "tool.h"

/* Within these limits, a loss lasts until each program has had the chance to act on it. */
enum { SHORTEST_LOSS_MS = 400, LONGEST_LOSS_MS = 3000 };

typedef struct trial {
    enum { LOCK_SCREEN, MODE_CHANGE, UNPLUG, ALT_TAB } loss;
    uint32_t monitor;
    char name[48], moment[32]; /* For the report, and for the pictures' files. */
} trial;

static BOOL is_fullscreen(const subject *drilled) {
    return drilled->now->info.mode != VIDARB_WINDOWED;
}

static void begin_loss(const trial *current) {
    WITH_SESSION(locked) {
        watch_devices(locked);
        EACH_SUBJECT(drilled) {
            drilled->met_the_loss = drilled->has_come_back = drilled->is_hung = FALSE;
            drilled->calls_at_loss = drilled->now->calls;
            drilled->questions_at_loss = drilled->now->activity.questions;
            watch_afresh(drilled->now);
            if (drilled->now->state == CAN_DRAW)
                session_activity(drilled->now->index)->refusal[0] = 0;
        }
        stage_faults(locked, (staged_faults){.drill = own_process(),
                                             .locked = current->loss == LOCK_SCREEN,
                                             .unplugged = (uint32_t)(current->loss == UNPLUG)
                                                          << current->monitor});
        if (current->loss == MODE_CHANGE)
            vidarb_mode_change(&locked->arbiter, current->monitor);
        session_note(locked, "drill: %s", current->name);
    }
}

/* The first question may have been under way already, and only a third shows that the program has
 * done whatever it does about the answer to the second. */
static BOOL has_had_its_chance(const subject *drilled) {
    const watched *const now = drilled->now;
    return now->program.has_ended || drilled->before.activity.questions == 0 ||
           now->activity.questions - drilled->questions_at_loss >= 3;
}

static void let_loss_last(void) {
    const DWORD began = GetTickCount();
    for (BOOL is_enough = FALSE; !is_enough && since(began) < LONGEST_LOSS_MS;) {
        poll_devices();
        is_enough = since(began) > SHORTEST_LOSS_MS;
        EACH_SUBJECT(drilled)
            is_enough &= has_had_its_chance(drilled);
    }
}

static void alt_tab_back(void) {
    EACH_SUBJECT(drilled) {
        const watched *const now = drilled->now;
        if (!drilled->is_alt_tabbed || drilled->has_come_back)
            continue;
        if (now->state == IN_BACKGROUND || !now->is_in_front || IsIconic(now->focus))
            switch_to(now->focus);
        /* Direct3D has minimised the device window, which need not be the focus window. */
        EACH_VIEW(each, &drilled->before)
            if (window_of(each) != now->focus && each->was_shown && IsIconic(window_of(each)))
                ShowWindowAsync(window_of(each), SW_SHOWNOACTIVATE);
    }
}

/* A program meets this loss through its messages, and may rightly make no call while it lasts. */
static HWND alt_tab_away(void) {
    EACH_SUBJECT(drilled) {
        drilled->is_alt_tabbed = is_fullscreen(drilled);
        /* The rules take a full-screen device to be in front, even if it never got there. */
        if (drilled->is_alt_tabbed && !drilled->now->is_in_front) {
            switch_to(drilled->now->focus);
            answers_messages(drilled->now->focus, LONGEST_LOSS_MS);
        }
    }
    const HWND own = switch_away();
    EACH_SUBJECT(drilled) {
        if (drilled->is_alt_tabbed && !own) {
            drilled->ruling = NOT_DRILLED;
            drilled->reason =
                (long_text){", as the drill could not take the foreground for Alt-Tab"};
        } else if (drilled->is_alt_tabbed) {
            drilled->met_the_loss = TRUE;
            answers_messages(drilled->now->focus, LONGEST_LOSS_MS);
        }
    }
    return own;
}

static void end_loss(void) {
    WITH_SESSION(locked) {
        watch_devices(locked);
        stage_faults(locked, (staged_faults){.drill = own_process()});
        EACH_WATCHED(seen)
            if (seen->state != RELEASED)
                watch_afresh(seen);
    }
}

static BOOL is_worth_waiting_for(subject *drilled, DWORD waited_ms) {
    const DWORD wait_ms = options.wait_ms;
    const watched *const now = drilled->now;
    const finding found = judge(drilled);
    drilled->has_come_back |= found == CAME_BACK;
    if (found == CAME_BACK || now->program.has_ended)
        return FALSE;
    /* Once it is at work again, its draws and its picture have the whole wait to themselves. */
    const progress *const work = progress_of(drilled, now);
    return waited_ms < wait_ms || (work->has_begun && waited_ms < 2 * wait_ms + GRACE_MS &&
                                   (since(work->began) < wait_ms || work->periods == 0));
}

static void await_recovery(const trial *current) {
    const DWORD began = GetTickCount();
    DWORD nudged = began - NUDGE_EVERY_MS;
    for (BOOL is_waiting = TRUE; is_waiting && has_arbiter;) {
        /* A window manager may hand the foreground about for a while. */
        if (current->loss == ALT_TAB && since(nudged) >= NUDGE_EVERY_MS) {
            alt_tab_back();
            nudged = GetTickCount();
        }
        poll_devices();
        is_waiting = FALSE;
        EACH_SUBJECT(drilled)
            is_waiting |= is_worth_waiting_for(drilled, since(began));
    }
}

static void give_verdicts(const trial *current) {
    EACH_SUBJECT(drilled) {
        const HWND focus = drilled->now->focus;
        drilled->is_hung =
            !drilled->has_come_back && IsWindow(focus) && !answers_messages(focus, LONGEST_LOSS_MS);
        const finding found = judge(drilled);
        save_pictures(drilled->now, drilled->before.device, current->moment);
        drilled->ruling = has_arbiter ? ruling_on(found) : NOT_DRILLED;
        drilled->reason = has_arbiter
                              ? explain_finding(drilled, found, current->name, current->moment)
                              : (long_text){", as the arbiter has become unavailable"};
    }
}

static BOOL bears_on_any(const trial *current) {
    EACH_SUBJECT(drilled)
        if (current->loss == LOCK_SCREEN ||
            (current->loss == ALT_TAB ? is_fullscreen(drilled)
                                      : (drilled->now->info.adapters >> current->monitor & 1) != 0))
            return TRUE;
    return FALSE;
}

/* `name` and `moment` are formats for the monitor's number. */
static void run_trial(trial current, const char *name, const char *moment) {
    if (!bears_on_any(&current))
        return;
    snprintf(current.name, sizeof current.name, name, (unsigned)current.monitor);
    snprintf(current.moment, sizeof current.moment, moment, (unsigned)current.monitor);
    printf("Drill: %s\n", current.name);
    begin_loss(&current);
    const HWND own = current.loss == ALT_TAB ? alt_tab_away() : NULL;
    if (current.loss != MODE_CHANGE) {
        let_loss_last();
        end_loss();
    }
    await_recovery(&current);
    give_verdicts(&current);
    DestroyWindow(own);
}

void run_trials(void) {
    run_trial((trial){.loss = LOCK_SCREEN}, "a lock screen", "after-lock");
    for (uint32_t monitor = 0; monitor < VIDARB_MAX_ADAPTERS; monitor++) {
        run_trial((trial){.loss = MODE_CHANGE, .monitor = monitor}, "a mode change on monitor %u",
                  "after-mode-change-%u");
        run_trial((trial){.loss = UNPLUG, .monitor = monitor}, "an unplug and a plug of monitor %u",
                  "after-unplug-%u");
    }
    run_trial((trial){.loss = ALT_TAB}, "an Alt-Tab and a return", "after-alt-tab");
}
