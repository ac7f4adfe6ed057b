/* What PASS means. Nothing here waits, causes a loss or asks the system anything: it compares what
 * a device was seen doing before the first loss with what it has been seen doing since the last. */
#include <stdlib.h>

#include "tool.h"

struct options options;

enum { STEADY_PERIODS = 3, SPARSE_PERIODS = 10, MANY_RESETS = 3 };
enum { SELDOM_MS = 1500, STILL_MS = 3000 };
/* A picture is sparse if its content covers no more cells than this. */
enum { SPARSE = CELLS / 16 };

/* What a device must show before the drill causes any loss. */

BOOL presents(const watched *seen) {
    return seen->presenting.periods > 0;
}

BOOL keeps_resetting(const watched *seen) {
    return seen->resets >= MANY_RESETS && seen->working.periods == 0;
}

/* A window that has had no frame for a whole period, such as a splash's, is not owed another. */
BOOL is_in_use(const watched *seen, const view *sampled) {
    if (!sampled->count || !sampled->window)
        return sampled->count && !presents(seen);
    return presents(seen) && (int32_t)(sampled->sampled_at - seen->presenting.last.began) >= 0;
}

static int fullness(sample shown) {
    return (int)(shown.covered << 2 | shown.backdrop);
}

static int fullest_first(const void *one, const void *other) {
    return fullness(*(const sample *)other) - fullness(*(const sample *)one);
}

/* The median, so that a flash or a left-over frame does not count. A device that does not present
 * is sampled after all its scenes, such as a shadow map's, so there the second fullest is taken. */
static sample usual_sample(const view *sampled) {
    view sorted = *sampled;
    qsort(sorted.samples, sorted.count, sizeof(sample), fullest_first);
    sample usual = sorted.samples[sorted.window ? sorted.count / 2 : sorted.count > 1];
    /* A background that changes behind a scene may be on its way to black, as in a fade. */
    for (uint32_t index = 0; index < sorted.count && usual.covered; index++)
        if (sorted.samples[index].background != usual.background)
            usual.backdrop = BLACK;
    return usual;
}

static const view *fullest_view(const watched *seen) {
    static const view none;
    const view *fullest = &none;
    EACH_VIEW(each, seen)
        if (is_in_use(seen, each) && fullness(usual_sample(each)) > fullness(usual_sample(fullest)))
            fullest = each;
    return fullest;
}

sample usual_picture(const watched *seen) {
    return usual_sample(fullest_view(seen));
}

BOOL can_be_drilled(const watched *seen, BOOL exactly) {
    BOOL is_still = usual_picture(seen).backdrop != UNREADABLE;
    EACH_VIEW(each, seen)
        is_still &= !is_in_use(seen, each) || each->sampled_at - each->changed_at >= STILL_MS;
    return seen->state == CAN_DRAW && seen->working.periods >= STEADY_PERIODS &&
           (is_still || !exactly);
}

/* A black picture, or none, is how a game looks while it loads. A sparse one may be. */
BOOL has_shown_its_picture(const watched *seen) {
    const sample shown = usual_picture(seen);
    return (shown.covered || shown.backdrop != BLACK) &&
           seen->presenting.periods >= (shown.covered > SPARSE ? STEADY_PERIODS : SPARSE_PERIODS);
}

/* What it must show after each loss. */

/* A device that presented must present again. For one that did not, any work will do. */
const progress *progress_of(const subject *drilled, const watched *seen) {
    return presents(&drilled->before) ? &seen->presenting : &seen->working;
}

const draw_site *failing_site(const subject *drilled) {
    const draw_site *const before = progress_of(drilled, &drilled->before)->last.sites;
    const draw_site *const after = progress_of(drilled, drilled->now)->last.sites;
    for (const draw_site *was = before; was < before + DRAW_SITES; was++)
        for (const draw_site *is = after; was->succeeded && is < after + DRAW_SITES; is++)
            /* Where some draws failed already, it is news only if none succeeds now. */
            if (is->caller == was->caller && is->failed && (!was->failed || !is->succeeded))
                return is;
    return NULL;
}

/* Lost art leaves little covered. A video that turns green between black bars covers as much as it
 * did, but without detail. A scene of one colour is all background, so only that is lost. */
static BOOL has_gone_blank(sample was, sample is) {
    return is.covered * 4 < was.covered ||
           (is.detailed * 4 < was.detailed && is.detailed <= 2 * SPARSE) ||
           (is.backdrop < was.backdrop && is.covered <= min(2 * was.covered, SPARSE));
}

/* It takes two good pictures, since one may be of a frame that was left over. */
static comparison compare_views(const view *was, const view *is) {
    const sample usual = usual_sample(was);
    uint32_t good = 0, readable = 0;
    for (const sample *each = is->samples; each < is->samples + is->count; each++) {
        readable += each->backdrop != UNREADABLE;
        good += options.is_still ? each->hash == usual.hash : !has_gone_blank(usual, *each);
    }
    const finding missing = readable < 2       ? PICTURE_UNREADABLE
                            : options.is_still ? PICTURE_DIFFERS
                                               : PICTURE_BLANK;
    return (comparison){good >= 2 || usual.backdrop == UNREADABLE ? CAME_BACK : missing, was, is};
}

/* Each window that is still open must have its picture back. If the program has moved to other
 * windows, or has none, one of its views must have the fullest picture back. */
comparison compare_pictures(const subject *drilled) {
    const watched *const before = &drilled->before;
    BOOL any_is_kept = FALSE, any_is_abandoned = FALSE;
    EACH_VIEW(was, before) {
        if (!was->window || was->has_closed)
            continue;
        comparison result = {.found = WINDOW_ABANDONED};
        EACH_VIEW(is, drilled->now)
            if (is->window == was->window && is->count >= 2)
                result = compare_views(was, is);
        if (result.found != CAME_BACK && result.found != WINDOW_ABANDONED)
            return result;
        any_is_kept |= result.found == CAME_BACK;
        any_is_abandoned |= result.found == WINDOW_ABANDONED;
    }
    if (any_is_kept)
        return (comparison){.found = any_is_abandoned ? WINDOW_ABANDONED : CAME_BACK};
    comparison best = {.found = PICTURE_UNREADABLE};
    EACH_VIEW(is, drilled->now) {
        const comparison result = compare_views(fullest_view(before), is);
        best = result.found < best.found ? result : best;
    }
    return best;
}

static finding what_is_missing(const subject *drilled) {
    const watched *const now = drilled->now;
    if (now->state == RELEASED)
        return NOT_REPLACED;
    if (now->state != CAN_DRAW)
        return STILL_LOST;
    if (progress_of(drilled, now)->periods == 0)
        return keeps_resetting(now) ? KEEPS_RESETTING : STOPPED_WORKING;
    return failing_site(drilled) ? DRAWS_FAIL : compare_pictures(drilled).found;
}

/* What is missing is a FAIL, unless it may have another cause than the program's recovery. */
finding judge(const subject *drilled) {
    const watched *const before = &drilled->before, *const now = drilled->now;
    const progress *const work = progress_of(drilled, now);
    /* It went before it met the loss, or after it was at work again. */
    const BOOL left_by_choice = !drilled->met_the_loss || work->periods > 0 ||
                                (work->has_begun && work->current.polls >= PERIOD_POLLS);
    if (now->program.has_crashed || now->program.has_ended)
        return now->program.has_crashed || now->program.status != 0 || !left_by_choice
                   ? PROGRAM_ENDED
                   : PROGRAM_FINISHED;

    const finding missing = drilled->has_come_back ? CAME_BACK : what_is_missing(drilled);
    if (missing == CAME_BACK || missing == DRAWS_FAIL || missing == KEEPS_RESETTING)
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
    const progress *const usual = progress_of(drilled, before);
    const BOOL drew_seldom = usual->current.began - usual->last.began > SELDOM_MS;
    return missing == STILL_LOST && drew_seldom ? MAY_BE_LOADING : missing;
}

enum ruling ruling_on(finding found) {
    return found == CAME_BACK ? PASS : found < PROGRAM_FINISHED ? FAIL : NOT_DRILLED;
}
