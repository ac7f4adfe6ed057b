/* The drill's verdicts, in words. */
#include <d3d9.h>
#include <stdio.h>
#include <string.h>

#include "drill.h"

static void add(account *words, const char *format, ...) PRINTF_LIKE(2);

static void add(account *words, const char *format, ...) {
    const size_t used = strlen(words->text);
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(words->text + used, sizeof words->text - used, format, arguments);
    va_end(arguments);
}

static void add_result(account *words, HRESULT result) {
    if (result == D3DERR_INVALIDCALL)
        add(words, "D3DERR_INVALIDCALL");
    else if (result == D3DERR_DEVICELOST)
        add(words, "D3DERR_DEVICELOST");
    else if (result == S_PRESENT_OCCLUDED)
        add(words, "S_PRESENT_OCCLUDED");
    else
        add(words, "0x%08lX", (unsigned long)result);
}

/* Its state, with all that the layer knew of a Reset that failed. */
static void add_state(account *words, const sighting *seen) {
    if (seen->state == MUST_RECOVER && seen->has_trouble)
        add(words, "needs a reset: %s", seen->activity.refusal);
    else if (seen->state == MUST_RECOVER && seen->activity.refusal[0])
        add(words, "needs a reset, and has not tried again since this: %s", seen->activity.refusal);
    else
        add(words, "%s", seen->state_words.text);
}

static void add_refusal(account *words, const sighting *seen) {
    if (seen->activity.refusal[0])
        add(words, "; %s: %s", seen->has_trouble ? "its last Reset failed" : "before that",
            seen->activity.refusal);
}

static void add_failing_site(account *words, const sighting *seen, const draw_site *site) {
    const code_place *const places = seen->activity.work.failing;
    add(words, "%s", site->method);
    for (const code_place *place = places; place < places + PLACES; place++)
        if (place->caller == site->caller)
            add(words, " at %s", place->words);
    add(words, " keeps failing with ");
    add_result(words, site->result);
}

static void add_stop(account *words, const subject *drilled) {
    const device_activity *const activity = &drilled->now->activity;
    const BOOL presented = presents(&drilled->before);
    add(words, "it can draw, but has stopped %s", presented ? "presenting" : "drawing");
    if (presented &&
        (FAILED(activity->last_present) || activity->last_present == S_PRESENT_OCCLUDED)) {
        add(words, "; its last Present gave ");
        add_result(words, activity->last_present);
    }
    /* With nothing that succeeds there is no stretch, so this goes by the whole drill's counts. */
    const draw_site *worst = activity->work.sites;
    for (const draw_site *site = worst; site < activity->work.sites + DRAW_SITES; site++)
        if (site->failed > worst->failed)
            worst = site;
    if (!presented && worst->failed) {
        add(words, "; ");
        add_failing_site(words, drilled->now, worst);
    }
}

static void add_finding(account *words, const subject *drilled, finding found, unsigned seconds) {
    const sighting *const now = drilled->now;
    switch (found) {
    case CAME_BACK:
        break;
    case PROGRAM_ENDED:
        add(words, "its program %s", describe_ending(&now->program).text);
        add_refusal(words, now);
        break;
    case NOT_REPLACED:
        add(words, "it was released, and its program has no working device in its place");
        add_refusal(words, now);
        break;
    case STILL_LOST:
    case RULES_KEEP_IT_LOST:
        add_state(words, now);
        break;
    case HUNG:
        add(words, "its window no longer reads its messages, so it cannot come to the front");
        break;
    case STOPPED_WORKING:
        add_stop(words, drilled);
        break;
    case DRAWS_FAIL:
        add_failing_site(words, now, failing_site(drilled));
        add(words, ", where it used to succeed; make again, and set again, what Reset takes away");
        break;
    case WINDOW_ABANDONED:
        add(words, "it has stopped presenting to one of its windows, which is still open");
        break;
    case PICTURE_BLANK:
        add(words,
            "its picture had content, and has stayed blank for %u s; Reset clears every state and "
            "binding, so set them again, and refill what is in the default pool",
            seconds);
        break;
    case PROGRAM_FINISHED:
        add(words, "its program %s before the drill was over", describe_ending(&now->program).text);
        break;
    case DEVICE_FINISHED:
        add(words, "its program released it before the drill was over");
        break;
    case NEVER_MET_THE_LOSS:
        add(words, "it made no call from before the loss until the wait ran out; if it was "
                   "loading, give the drill more SECONDS");
        break;
    case MAY_BE_LOADING:
        add(words, "it has not recovered, but drew so seldom that it may still be loading; give "
                   "the drill more SECONDS");
        break;
    case LEFT_THE_FRONT:
        add(words, "it has not recovered, but its window is no longer in front, and it may draw "
                   "only while it is");
        break;
    case PICTURE_UNREADABLE:
        add(words, "its picture can no longer be read");
        break;
    }
    if (drilled->is_hung && (found == STILL_LOST || found == STOPPED_WORKING))
        add(words, "; its window does not read its messages");
}

/* Says what a PASS could not rest on. */
static void add_limits(account *words, const subject *drilled) {
    const content shown = best_content(&drilled->before);
    if (!presents(&drilled->before))
        add(words, ", on its drawing alone, as it works without presenting");
    else if (shown == UNREADABLE)
        add(words, ", on its calls alone, as its picture could not be read");
    else if (shown < PAINTED)
        add(words, ", though its picture was blank before the drill too");
}

account explain_finding(const subject *drilled, finding found, const char *trial, DWORD wait_ms) {
    account words = {""};
    if (found == CAME_BACK)
        add_limits(&words, drilled);
    else
        add(&words, ruling_on(found) == FAIL ? " after %s: " : ", as after %s: ", trial);
    add_finding(&words, drilled, found, wait_ms / 1000);
    if (ruling_on(found) == FAIL && !presents(&drilled->before))
        add(&words, " (it works without presenting)");
    name_sources(&words, drilled->now->activity.blamed);
    name_sources(&words, drilled->now->activity.work.failing);
    return words;
}

account explain_idleness(const sighting *seen, DWORD wait_ms) {
    account words = {", as "};
    if (seen->program.has_ended || seen->program.has_crashed) {
        add(&words, "its program %s before it could be drilled",
            describe_ending(&seen->program).text);
        add_refusal(&words, seen);
    } else if (seen->state == RELEASED) {
        add(&words, "its program released it before it could be drilled");
    } else if (seen->state != CAN_DRAW) {
        add(&words, seen->state == MUST_RECOVER ? "from the start it " : "it is ");
        add_state(&words, seen);
    } else {
        add(&words, "it was not seen working steadily within %u s; ", (unsigned)(wait_ms / 1000));
        if (!seen->is_in_front && is_shown(seen->focus) && !seen->working.stretches)
            add(&words, "its window is not in front, and it may draw only while it is; ");
        add(&words, "if it was still loading, give the drill more SECONDS");
    }
    name_sources(&words, seen->activity.blamed);
    return words;
}

void print_verdict(const sighting *seen, enum ruling ruling, const account *reason) {
    static const char *const rulings[] = {"PASS", "FAIL", "NOT DRILLED"};
    printf("device-%x of %s: %s%s\n", (unsigned)seen->device, seen->owner.program, rulings[ruling],
           reason->text);
}
