/* The drill's course: wait until the devices work, run the trials, and report. */
#include <stdio.h>
#include <string.h>

#include "drill.h"

static void note_closed_windows(subject *drilled) {
    for (size_t index = 0; index < VIEWS; index++) {
        const HWND window = (HWND)(uintptr_t)drilled->before.activity.work.views[index].window;
        drilled->has_closed[index] =
            !IsWindow(window) || (drilled->was_shown[index] && !is_shown(window));
    }
}

BOOL glance(drill *run) {
    BOOL any_is_new = FALSE;
    pause_for(GLANCE_MS);
    run->has_arbiter = FALSE;
    WITH_SESSION(locked) {
        run->has_arbiter = TRUE;
        any_is_new = watch_devices(locked);
        /* A game's first frames, such as a splash before it loads, are not its picture. */
        for (sighting *seen = first_sighting(); seen; seen = seen->next)
            if (run->count == 0 && seen->working.stretches == 0)
                forget_looks(locked, seen);
    }
    EACH_SUBJECT(drilled, run) {
        note_closed_windows(drilled);
        drilled->met_the_loss |= drilled->now->calls != drilled->calls_at_loss;
    }
    follow_successors(run->subjects, run->count);
    dismiss_crash_dialog();
    return any_is_new;
}

/* Returns null, or why there can be no drill. */
static const char *claim_session(void) {
    WITH_SESSION(locked) {
        const staged_faults faults = locked->tables.faults;
        if (faults.drill.id || faults.locked || faults.unplugged)
            return faults.drill.id ? "a drill is running" : "unlock and plug in first";
        for (size_t index = 0; index < VIDARB_MAX_DEVICES; index++)
            memset(&session_activity(index)->work, 0, sizeof(drilled_work));
        locked->tables.faults.drill = own_process();
        return NULL;
    }
    return "the arbiter is unavailable";
}

/* Whether some device has shown its picture, and so has every other that the rules let draw. */
static BOOL are_all_ready(void) {
    BOOL any_is_ready = FALSE;
    for (sighting *seen = first_sighting(); seen; seen = seen->next) {
        if (seen->state != CAN_DRAW && seen->state != MUST_RECOVER)
            continue;
        if (!works_steadily(seen) || !has_shown_its_picture(seen))
            return FALSE;
        any_is_ready = TRUE;
    }
    return any_is_ready;
}

static BOOL is_any_starting_work(void) {
    for (sighting *seen = first_sighting(); seen; seen = seen->next)
        if (seen->state == CAN_DRAW && seen->working.has_begun && !works_steadily(seen))
            return TRUE;
    return FALSE;
}

/* A game that draws only while it is active must not be kept idle by how its window opened. */
static void bring_idle_game_forward(void) {
    for (sighting *seen = first_sighting(); seen; seen = seen->next)
        if (seen->state != RELEASED && (seen->is_in_front || seen->working.has_begun))
            return;
    for (sighting *seen = first_sighting(); seen; seen = seen->next) {
        if (seen->state != RELEASED && IsWindowVisible(seen->focus)) {
            switch_to(seen->focus);
            return;
        }
    }
}

/* A new device starts the wait again, up to a point, since the first may have been a probe. */
static void await_work(drill *run, DWORD began) {
    const DWORD wait_ms = run->options.wait_ms;
    DWORD deadline = wait_ms, nudged = GetTickCount();
    while (run->has_arbiter && !are_all_ready() && !is_game_over() &&
           since(began) < deadline + (is_any_starting_work() ? GRACE_MS : 0)) {
        if (glance(run))
            deadline = min(since(began), 2 * wait_ms) + wait_ms;
        if (run->options.game && since(nudged) > NUDGE_EVERY_MS) {
            bring_idle_game_forward();
            nudged = GetTickCount();
        }
    }
}

/* A window that has had no frame for a whole stretch, such as a splash's, is not owed another. */
static BOOL is_in_use(const sighting *seen, const view *looked_at) {
    if (!looked_at->window)
        return !presents(seen);
    return presents(seen) && since(looked_at->looked_at) <=
                                 since(seen->presenting.began) + seen->presenting.length_ms;
}

static void choose_subjects(drill *run) {
    for (sighting *seen = first_sighting(); seen; seen = seen->next) {
        seen->came_late = FALSE;
        if (!works_steadily(seen)) {
            seen->excuse = explain_idleness(seen, run->options.wait_ms);
            continue;
        }
        subject *const drilled = &run->subjects[run->count++];
        seen->has_part = TRUE;
        drilled->now = seen;
        memcpy(&drilled->before, seen, sizeof *seen);
        for (size_t index = 0; index < VIEWS; index++) {
            view *const looked_at = &drilled->before.activity.work.views[index];
            if (!is_in_use(seen, looked_at))
                *looked_at = (view){0};
            drilled->was_shown[index] = is_shown((HWND)(uintptr_t)looked_at->window);
        }
    }
    EACH_SUBJECT(drilled, run)
        save_pictures(&drilled->before, drilled->before.device, "before");
}

/* A device that never worked, such as a probe, has a line but does not change the outcome. */
static outcome report(drill *run) {
    BOOL any_failed = FALSE, any_is_unknown = FALSE;
    for (subject *drilled = run->subjects; drilled < run->subjects + run->count; drilled++) {
        print_verdict(&drilled->before, drilled->ruling, &drilled->reason);
        any_failed |= drilled->ruling == FAIL;
        any_is_unknown |= drilled->ruling == NOT_DRILLED;
    }
    for (sighting *seen = first_sighting(); seen; seen = seen->next) {
        const BOOL has_broken_down =
            !seen->came_late && (seen->program.has_crashed || seen->program.status != 0);
        if (seen->has_part || (seen->state == RELEASED && run->count && !has_broken_down))
            continue;
        print_verdict(seen, NOT_DRILLED, &seen->excuse);
        any_is_unknown |= seen->working.stretches > 0 || has_broken_down;
    }
    if (any_failed)
        return NOT_RECOVERED;
    if (run->count == 0)
        return refuse("no device could be drilled");
    return any_is_unknown ? refuse("not every device that works could be drilled") : DONE;
}

static outcome refuse_for_no_device(const drill *run) {
    printf("NOT DRILLED, as no device was made through the layer\n");
    if (!run->options.game)
        return refuse("no program has a device through the layer");
    return refuse("see that d3d9.dll is beside the game, that Wine has WINEDLLOVERRIDES=d3d9=n,b, "
                  "and that SECONDS is long enough");
}

static outcome drill_session(drill *run) {
    const DWORD began = GetTickCount();
    for (; !session_exists(); pause_for(GLANCE_MS)) {
        dismiss_crash_dialog();
        if (since(began) > run->options.wait_ms || is_game_over())
            return refuse_for_no_device(run);
    }
    const char *const obstacle = claim_session();
    if (obstacle)
        return refuse(obstacle);
    run->has_arbiter = TRUE;
    await_work(run, began);
    glance(run);
    if (!run->has_arbiter)
        return refuse("the arbiter has become unavailable");
    choose_subjects(run);
    run_trials(run);
    WITH_SESSION(locked)
        stage_faults(locked, (staged_faults){0});
    return first_sighting() ? report(run) : refuse_for_no_device(run);
}

outcome run_drill(drill_options options) {
    static drill run;
    run.options = options;
    if (!use_picture_folder(options.pictures) || (options.game && !start_game(options.game)))
        return UNUSABLE;
    const outcome result = drill_session(&run);
    end_game();
    return result;
}
