/* The drill's course: wait until the devices work, run the trials, and report. */
#include <string.h>

#include "tool.h"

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
    EACH_WATCHED(seen) {
        if (seen->state != CAN_DRAW && seen->state != MUST_RECOVER)
            continue;
        if (!can_be_drilled(seen, options.is_still) || !has_shown_its_picture(seen))
            return FALSE;
        any_is_ready = TRUE;
    }
    return any_is_ready;
}

static BOOL is_any_starting_work(void) {
    EACH_WATCHED(seen)
        if (seen->state == CAN_DRAW && seen->working.has_begun && !can_be_drilled(seen, FALSE))
            return TRUE;
    return FALSE;
}

/* A game that draws only while it is active must not be kept idle by how its window opened. */
static void bring_idle_game_forward(void) {
    HWND idle = NULL;
    EACH_WATCHED(seen) {
        if (seen->state != RELEASED && (seen->is_in_front || seen->working.has_begun))
            return;
        if (seen->state != RELEASED && !idle && IsWindowVisible(seen->focus))
            idle = seen->focus;
    }
    if (idle)
        switch_to(idle);
}

/* A new device starts the wait again, up to a point, since the first may have been a probe. */
static void await_work(DWORD began) {
    DWORD deadline = options.start_ms, nudged = GetTickCount();
    while (has_arbiter && !are_all_ready() && !is_game_over() &&
           since(began) < deadline + (is_any_starting_work() ? GRACE_MS : 0)) {
        if (poll_devices())
            deadline = min(since(began), options.start_ms + options.wait_ms) + options.wait_ms;
        if (options.game && since(nudged) > NUDGE_EVERY_MS) {
            look_at_game();
            bring_idle_game_forward();
            nudged = GetTickCount();
        }
    }
}

static void print_verdict(const watched *seen, enum ruling ruling, const long_text *reason) {
    static const char *const rulings[] = {"PASS", "FAIL", "NOT DRILLED"};
    printf("device-%x of %s: %s%s\n", (unsigned)seen->device, seen->owner.program, rulings[ruling],
           reason->text);
}

/* A device that never worked, such as a probe, has a line but does not change the outcome. */
static outcome report(void) {
    BOOL any_failed = FALSE, any_is_unknown = FALSE;
    for (subject *drilled = subjects; drilled < subjects + subject_count; drilled++) {
        print_verdict(&drilled->before, drilled->ruling, &drilled->reason);
        any_failed |= drilled->ruling == FAIL;
        any_is_unknown |= drilled->ruling == NOT_DRILLED;
    }
    EACH_WATCHED(seen) {
        const BOOL has_broken_down =
            !seen->came_late && (seen->program.has_crashed || seen->program.status != 0);
        if (seen->is_subject || (seen->state == RELEASED && subject_count && !has_broken_down))
            continue;
        print_verdict(seen, NOT_DRILLED, &seen->excuse);
        any_is_unknown |= seen->working.periods > 0 || keeps_resetting(seen) || has_broken_down;
    }
    if (any_failed)
        return NOT_RECOVERED;
    if (subject_count == 0)
        return refuse("no device could be drilled");
    return any_is_unknown ? refuse("not every device that works could be drilled") : DONE;
}

static outcome drill_session(void) {
    const DWORD began = GetTickCount();
    for (; !session_exists(); pause_for(8 * POLL_MS)) {
        look_at_game();
        if (since(began) > options.start_ms || is_game_over())
            return explain_no_device();
    }
    const char *const obstacle = claim_session();
    if (obstacle)
        return refuse("%s", obstacle);
    has_arbiter = TRUE;
    await_work(began);
    poll_devices();
    if (!has_arbiter)
        return refuse("the arbiter has become unavailable");
    choose_subjects();
    run_trials();
    WITH_SESSION(locked)
        stage_faults(locked, (staged_faults){0});
    return watched_devices ? report() : explain_no_device();
}

outcome run_drill(void) {
    if (((options.pictures || options.is_still) && prepare_picture_folder() != DONE) ||
        (options.game && start_game() != DONE))
        return UNUSABLE;
    const outcome result = drill_session();
    end_game();
    /* Wine leaves the mode that a full-screen game had set, unless the game released its device. */
    EACH_WATCHED(seen)
        if (options.game && seen->info.mode != VIDARB_WINDOWED)
            ChangeDisplaySettingsExW(NULL, NULL, NULL, 0, NULL);
    return result;
}
