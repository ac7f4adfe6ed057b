/* What PASS means. Nothing here waits, causes a loss or asks the system anything: it compares what
 * a device was seen doing before the first loss with what it has been seen doing since the last. */
#include "drill.h"

enum { STEADY_STRETCHES = 3, PLAIN_PICTURE_STRETCHES = 10, SELDOM_MS = 1500 };

/* What a device must show before the drill causes any loss. */

BOOL works_steadily(const sighting *seen) {
    return seen->state == CAN_DRAW && seen->working.stretches >= STEADY_STRETCHES;
}

BOOL presents(const sighting *seen) {
    return seen->presenting.stretches > 0;
}

/* The most that it has shown twice, since one look may be of a frame that was left over. */
static content content_of(const view *looked_at) {
    uint32_t looks = 0;
    content level = VARIED;
    while (level > UNREADABLE && (looks += looked_at->looks[level]) < 2)
        level--;
    return level;
}

content best_content(const sighting *seen) {
    content best = UNREADABLE;
    for (const view *each = seen->activity.work.views; each < seen->activity.work.views + VIEWS;
         each++)
        best = max(best, content_of(each));
    return best;
}

/* A black picture, or none, is how a game looks while it loads. A plain colour may be. */
BOOL has_shown_its_picture(const sighting *seen) {
    const content shown = best_content(seen);
    return shown != BLACK && seen->presenting.stretches >=
                                 (shown == VARIED ? STEADY_STRETCHES : PLAIN_PICTURE_STRETCHES);
}

/* What it must show after each loss. */

/* A device that presented must present again. For one that did not, any work will do. */
const pace *pace_of(const subject *drilled, const sighting *seen) {
    return presents(&drilled->before) ? &seen->presenting : &seen->working;
}

const draw_site *failing_site(const subject *drilled) {
    const draw_site *const before = pace_of(drilled, &drilled->before)->sites;
    const draw_site *const after = pace_of(drilled, drilled->now)->sites;
    for (const draw_site *was = before; was < before + DRAW_SITES; was++)
        for (const draw_site *is = after; was->succeeded && is < after + DRAW_SITES; is++)
            /* Where some draws failed already, it is news only if none succeeds now. */
            if (is->caller == was->caller && is->failed && (!was->failed || !is->succeeded))
                return is;
    return NULL;
}

static finding compare_content(content before, content after) {
    return after >= before ? CAME_BACK : after == UNREADABLE ? PICTURE_UNREADABLE : PICTURE_BLANK;
}

/* Each window that is still open must show as much as it did. If the program has moved to other
 * windows, the best of those must show as much as the best did. */
static finding compare_pictures(const subject *drilled) {
    const sighting *const before = &drilled->before, *const after = drilled->now;
    BOOL any_is_kept = FALSE, any_is_abandoned = FALSE;
    for (size_t index = 0; index < VIEWS; index++) {
        const view *const was = &before->activity.work.views[index];
        const view *is = after->activity.work.views;
        if (!was->window || content_of(was) == UNREADABLE || drilled->has_closed[index])
            continue;
        while (is < after->activity.work.views + VIEWS && is->window != was->window)
            is++;
        if (is == after->activity.work.views + VIEWS ||
            (content_of(is) == UNREADABLE && !is->looks[UNREADABLE]))
            any_is_abandoned = TRUE;
        else if (content_of(is) < content_of(was))
            return compare_content(content_of(was), content_of(is));
        else
            any_is_kept = TRUE;
    }
    if (any_is_kept)
        return any_is_abandoned ? WINDOW_ABANDONED : CAME_BACK;
    return compare_content(best_content(before), best_content(after));
}

/* A device has come back when it can draw, has worked for a whole stretch as it did before, without
 * the failure of draws that used to succeed, and has shown as much of a picture as it did before.
 */
static finding what_is_missing(const subject *drilled) {
    const sighting *const now = drilled->now;
    if (now->state == RELEASED)
        return NOT_REPLACED;
    if (now->state != CAN_DRAW)
        return STILL_LOST;
    if (pace_of(drilled, now)->stretches == 0)
        return STOPPED_WORKING;
    if (failing_site(drilled))
        return DRAWS_FAIL;
    return compare_pictures(drilled);
}

/* What is missing is a FAIL, unless it may have another cause than the program's recovery. */
finding judge(const subject *drilled) {
    const sighting *const before = &drilled->before, *const now = drilled->now;
    const pace *const work = pace_of(drilled, now);
    /* It went before it met the loss, or after it was at work again. */
    const BOOL left_by_choice = !drilled->met_the_loss || work->stretches > 0 ||
                                (work->has_begun && work->beats >= STRETCH_BEATS);
    if (now->program.has_crashed || now->program.has_ended)
        return now->program.has_crashed || now->program.status != 0 || !left_by_choice
                   ? PROGRAM_ENDED
                   : PROGRAM_FINISHED;

    const finding missing = drilled->has_come_back ? CAME_BACK : what_is_missing(drilled);
    if (missing == CAME_BACK || missing == DRAWS_FAIL)
        return missing;
    if (missing == NOT_REPLACED)
        return left_by_choice ? DEVICE_FINISHED : missing;
    if (now->state == KEPT_LOST)
        return RULES_KEEP_IT_LOST;
    if (now->state == MUST_RECOVER && now->has_trouble)
        return missing;
    if (!drilled->met_the_loss)
        return NEVER_MET_THE_LOSS;
    /* Many programs rest, or show nothing, while another is in front. */
    if (now->state == IN_BACKGROUND || (before->is_in_front && !now->is_in_front))
        return drilled->is_hung ? HUNG : LEFT_THE_FRONT;
    if (missing == STILL_LOST && pace_of(drilled, before)->length_ms > SELDOM_MS)
        return MAY_BE_LOADING;
    return missing;
}

enum ruling ruling_on(finding found) {
    return found == CAME_BACK ? PASS : found < PROGRAM_FINISHED ? FAIL : NOT_DRILLED;
}
