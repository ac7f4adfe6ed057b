/* Which device a program has made in place of which. Many do that instead of calling Reset. */
#include "drill.h"

static BOOL has_window(const sighting *seen, uint32_t window) {
    for (size_t index = 0; index < VIEWS; index++)
        if (seen->activity.work.views[index].window == window)
            return TRUE;
    return FALSE;
}

enum { SAME_MONITOR = 1, SAME_FOCUS = 2, SAME_WINDOW = 4, WORKS = 8 };

/* Negative if the candidate cannot be the subject's successor. Otherwise, more is likelier. */
static int likeness(const subject *drilled, const sighting *candidate) {
    const sighting *const before = &drilled->before;
    BOOL has_open_window = FALSE;
    int score = (candidate->info.adapter == before->info.adapter ? SAME_MONITOR : 0) |
                (candidate->info.focus == before->info.focus ? SAME_FOCUS : 0);
    if (!is_same_process(candidate->owner.process, before->owner.process))
        return -1;
    for (size_t index = 0; index < VIEWS; index++) {
        const uint32_t window = before->activity.work.views[index].window;
        has_open_window |= window && !drilled->has_closed[index];
        score |= window && has_window(candidate, window) ? SAME_WINDOW : 0;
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
static BOOL could_be_anothers(const subject *subjects, size_t count, const subject *drilled,
                              const sighting *candidate) {
    const int score = likeness(drilled, candidate);
    for (const subject *other = subjects; other < subjects + count; other++)
        if (other != drilled && needs_successor(other) &&
            likeness(other, candidate) > score - !(score & WORKS))
            return TRUE;
    return FALSE;
}

void follow_successors(subject *subjects, size_t count) {
    for (subject *drilled = subjects; drilled < subjects + count; drilled++) {
        sighting *best = NULL;
        if (!needs_successor(drilled))
            continue;
        for (sighting *candidate = first_sighting(); candidate; candidate = candidate->next)
            if (candidate->came_late && !candidate->has_part && candidate->state != RELEASED &&
                likeness(drilled, candidate) > (best ? likeness(drilled, best) : -1) &&
                !could_be_anothers(subjects, count, drilled, candidate))
                best = candidate;
        if (best) {
            best->has_part = drilled->met_the_loss = TRUE;
            drilled->now = best;
        }
    }
}
