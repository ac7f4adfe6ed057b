/* The drill's verdicts, in words. */
#include <d3d9.h>
#include <string.h>

#include "tool.h"

/* The findings whose words do not vary. */
static const char *const findings[PICTURE_UNREADABLE + 1] = {
    [NOT_REPLACED] = "it was released, and its program has no working device in its place",
    [HUNG] = "its window no longer reads its messages, so it cannot come to the front",
    [KEEPS_RESETTING] = "it keeps calling Reset, though it is no longer lost",
    [WINDOW_ABANDONED] = "it has stopped presenting to one of its windows, which is still open",
    [PICTURE_BLANK] =
        "its picture had content, and has stayed blank, or largely so; Reset clears every state "
        "and binding, so set them again, and refill what is in the default pool",
    [PICTURE_DIFFERS] = "its picture is not what it was",
    [DEVICE_FINISHED] = "its program released it before the drill was over",
    [NEVER_MET_THE_LOSS] = "it made no call from before the loss until the wait ran out; if it was "
                           "loading, give the drill more SECONDS",
    [MAY_BE_LOADING] = "it has not recovered, but drew so seldom that it may still be loading; "
                       "give the drill more SECONDS",
    [LEFT_THE_FRONT] = "it has not recovered, but its window is no longer in front, and it may "
                       "draw only while it is",
    [PICTURE_UNREADABLE] = "its picture can no longer be read"};

PRINTF_LIKE(2) static void add(long_text *words, const char *format, ...) {
    const size_t used = strlen(words->text);
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(words->text + used, sizeof words->text - used, format, arguments);
    va_end(arguments);
}

static void add_result(long_text *words, HRESULT result) {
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
static void add_state(long_text *words, const watched *seen) {
    if (seen->state == MUST_RECOVER && seen->has_trouble)
        add(words, "needs a reset: %s", seen->activity.refusal);
    else if (seen->state == MUST_RECOVER && seen->activity.refusal[0])
        add(words, "needs a reset, and has not tried again since this: %s", seen->activity.refusal);
    else
        add(words, "%s", seen->state_words.text);
}

static void add_refusal(long_text *words, const watched *seen) {
    if (seen->activity.refusal[0])
        add(words, "; %s: %s", seen->has_trouble ? "its last Reset failed" : "before that",
            seen->activity.refusal);
}

static void add_failing_site(long_text *words, const watched *seen, const draw_site *site) {
    const code_place *const places = seen->activity.work.failing;
    add(words, "%s", site->method);
    for (const code_place *place = places; place < places + PLACES; place++)
        if (place->caller == site->caller)
            add(words, " at %s", place->words);
    add(words, " keeps failing with ");
    add_result(words, site->result);
}

static void add_stop(long_text *words, const subject *drilled) {
    const device_activity *const activity = &drilled->now->activity;
    const BOOL presented = presents(&drilled->before);
    add(words, "it can draw, but has stopped %s", presented ? "presenting" : "drawing");
    if (presented &&
        (FAILED(activity->last_present) || activity->last_present == S_PRESENT_OCCLUDED)) {
        add(words, "; its last Present gave ");
        add_result(words, activity->last_present);
    }
    /* With nothing that succeeds there is no period, so this goes by the whole drill's counts. */
    const draw_site *worst = activity->work.sites;
    for (const draw_site *site = worst; site < activity->work.sites + DRAW_SITES; site++)
        if (site->failed > worst->failed)
            worst = site;
    if (!presented && worst->failed) {
        add(words, "; ");
        add_failing_site(words, drilled->now, worst);
    }
}

static void add_finding(long_text *words, const subject *drilled, finding found) {
    const watched *const now = drilled->now;
    add(words, "%s", findings[found] ? findings[found] : "");
    if (found == PROGRAM_ENDED || found == PROGRAM_FINISHED)
        add(words, "its program %s%s", describe_ending(&now->program).text,
            found == PROGRAM_FINISHED ? " before the drill was over" : "");
    if (found == PROGRAM_ENDED || found == NOT_REPLACED)
        add_refusal(words, now);
    if (found == STILL_LOST || found == RULES_KEEP_IT_LOST)
        add_state(words, now);
    if (found == STOPPED_WORKING)
        add_stop(words, drilled);
    if (found == DRAWS_FAIL) {
        add_failing_site(words, now, failing_site(drilled));
        add(words, ", where it used to succeed; make again, and set again, what Reset takes away");
    }
    if (drilled->is_hung && (found == STILL_LOST || found == STOPPED_WORKING))
        add(words, "; its window does not read its messages");
}

/* Says what a PASS could not rest on. */
static void add_limits(long_text *words, const subject *drilled) {
    const sample shown = usual_picture(&drilled->before);
    if (!presents(&drilled->before))
        add(words, ", on its drawing alone, as it works without presenting");
    else if (shown.backdrop == UNREADABLE)
        add(words, ", on its calls alone, as its picture could not be read");
    else if (!shown.covered && shown.backdrop < PAINTED)
        add(words, ", though its picture was blank before the drill too");
}

long_text explain_finding(const subject *drilled, finding found, const char *trial,
                          const char *moment) {
    long_text words = {""};
    if (found == CAME_BACK)
        add_limits(&words, drilled);
    else
        add(&words, ruling_on(found) == FAIL ? " after %s: " : ", as after %s: ", trial);
    add_finding(&words, drilled, found);
    const comparison views = compare_pictures(drilled);
    if (found == PICTURE_DIFFERS && views.was->latest && views.is->latest)
        add(&words, ": %s",
            save_differences(views.was, views.is, drilled->before.device, moment).text);
    if (ruling_on(found) == FAIL && !presents(&drilled->before))
        add(&words, " (it works without presenting)");
    name_sources(&words, drilled->now->activity.blamed);
    name_sources(&words, drilled->now->activity.work.failing);
    return words;
}

long_text explain_idleness(const watched *seen) {
    long_text words = {", as "};
    if (seen->program.has_ended || seen->program.has_crashed) {
        add(&words, "its program %s before it could be drilled",
            describe_ending(&seen->program).text);
        add_refusal(&words, seen);
    } else if (seen->state == RELEASED) {
        add(&words, "its program released it before it could be drilled");
    } else if (seen->state != CAN_DRAW) {
        add(&words, seen->state == MUST_RECOVER ? "from the start it " : "it is ");
        add_state(&words, seen);
    } else if (can_be_drilled(seen, FALSE)) {
        add(&words, "--still needs a picture that stands still for 3 s at first, and this one %s",
            usual_picture(seen).backdrop == UNREADABLE ? "cannot be read" : "did not");
    } else if (keeps_resetting(seen)) {
        add(&words, "it keeps calling Reset before any loss");
    } else {
        add(&words, "it was not seen working steadily within %u s; ",
            (unsigned)(options.wait_ms / 1000));
        if (!seen->is_in_front && is_shown(seen->focus) && !seen->working.periods)
            add(&words, "its window is not in front, and it may draw only while it is; ");
        add(&words, "if it was still loading, give the drill more SECONDS");
    }
    name_sources(&words, seen->activity.blamed);
    return words;
}
