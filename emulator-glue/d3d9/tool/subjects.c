/* Which devices are drilled, and which device a program has made in place of which. Many programs
 * do that instead of calling Reset. */
#include "tool.h"

subject subjects[VIDARB_MAX_DEVICES];
size_t subject_count;
BOOL has_arbiter;

void save_pictures(const watched *seen, vidarb_device device, const char *moment) {
    EACH_VIEW(each, seen)
        if (options.pictures && each->count && each->latest && each->latest->width &&
            (each->window || !seen->activity.frames))
            save_picture(each, device, moment);
}

void choose_subjects(void) {
    EACH_WATCHED(seen) {
        seen->came_late = FALSE;
        seen->is_subject = can_be_drilled(seen, options.is_still);
        if (!seen->is_subject) {
            seen->excuse = explain_idleness(seen);
            continue;
        }
        subject *const drilled = &subjects[subject_count++];
        *drilled = (subject){.before = *seen, .now = seen};
        save_pictures(seen, seen->device, "before");
        EACH_VIEW(each, &drilled->before) {
            if (is_in_use(seen, each))
                seen->views[each->index].latest = NULL; /* It belongs to `before` now. */
            else
                *each = (view){0};
            each->was_shown = is_shown(window_of(each));
        }
    }
}

enum { SAME_MONITOR = 1, SAME_FOCUS = 2, SAME_WINDOW = 4, WORKS = 8 };

/* Negative if the candidate cannot be the subject's successor. Otherwise, more is likelier. */
static int likeness(const subject *drilled, const watched *candidate) {
    const watched *const before = &drilled->before;
    BOOL has_open_window = FALSE;
    int score = (candidate->info.adapter == before->info.adapter ? SAME_MONITOR : 0) |
                (candidate->info.focus == before->info.focus ? SAME_FOCUS : 0);
    if (!is_same_process(candidate->owner.process, before->owner.process))
        return -1;
    EACH_VIEW(was, before) {
        has_open_window |= was->window && !was->has_closed;
        EACH_VIEW(is, candidate)
            score |= was->window && is->window == was->window ? SAME_WINDOW : 0;
    }
    /* A leak can keep the old device alive. Then the new one must work, in the old one's window. */
    if (drilled->now->state != RELEASED &&
        (!candidate->working.has_begun || (has_open_window && !(score & SAME_WINDOW))))
        return -1;
    return score | (candidate->working.has_begun ? WORKS : 0);
}

static BOOL needs_successor(const subject *drilled) {
    return drilled->now->state == RELEASED || !drilled->now->working.has_begun;
}

/* Until it works its window is unknown, so a device that could be another's is left to wait. */
static BOOL could_be_anothers(const subject *drilled, const watched *candidate) {
    const int score = likeness(drilled, candidate);
    for (const subject *other = subjects; other < subjects + subject_count; other++)
        if (other != drilled && needs_successor(other) &&
            likeness(other, candidate) > score - !(score & WORKS))
            return TRUE;
    return FALSE;
}

static void follow_successor(subject *drilled) {
    watched *best = NULL;
    EACH_WATCHED(candidate)
        if (candidate->came_late && !candidate->is_subject && candidate->state != RELEASED &&
            likeness(drilled, candidate) > (best ? likeness(drilled, best) : -1) &&
            !could_be_anothers(drilled, candidate))
            best = candidate;
    if (best) {
        best->is_subject = drilled->met_the_loss = TRUE;
        drilled->now = best;
    }
}

BOOL poll_devices(void) {
    BOOL any_is_new = FALSE;
    pause_for(POLL_MS);
    has_arbiter = FALSE;
    WITH_SESSION(locked) {
        has_arbiter = TRUE;
        any_is_new = watch_devices(locked);
    }
    for (subject *drilled = subjects; drilled < subjects + subject_count; drilled++) {
        EACH_VIEW(was, &drilled->before)
            was->has_closed =
                was->was_shown ? !is_shown(window_of(was)) : !IsWindow(window_of(was));
        drilled->met_the_loss |= drilled->now->calls != drilled->calls_at_loss;
        if (needs_successor(drilled))
            follow_successor(drilled);
    }
    return any_is_new;
}
