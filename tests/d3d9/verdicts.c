/* The drill's judgement on what it sees only when a game and a loss meet at just the wrong moment.
 * Each case changes one thing about a device that came back. */
#include "drill.h"

#include "../c/check.h"

static subject drilled;
static sighting after;

static void start_from_a_recovery(void) {
    const pace steady = {.has_begun = TRUE,
                         .stretches = 3,
                         .length_ms = STRETCH_MS,
                         .sites = {{.caller = 1, .succeeded = 9}}};
    after = (sighting){.state = CAN_DRAW,
                       .is_in_front = TRUE,
                       .presenting = steady,
                       .working = steady,
                       .activity.work.views[1] = {.window = 1, .looks[VARIED] = 5}};
    drilled = (subject){.before = after, .now = &after, .met_the_loss = TRUE};
    CHECK(judge(&drilled) == CAME_BACK);
}

static void start_from_no_reset(void) {
    start_from_a_recovery();
    after.state = MUST_RECOVER;
    after.presenting = after.working = (pace){0};
    CHECK(judge(&drilled) == STILL_LOST);
}

static void expect_not_drilled(finding found) {
    CHECK(judge(&drilled) == found && ruling_on(found) == NOT_DRILLED);
}

static void expect_fail(finding found) {
    CHECK(judge(&drilled) == found && ruling_on(found) == FAIL);
}

static void a_game_that_may_be_loading_does_not_fail(void) {
    start_from_no_reset();
    drilled.met_the_loss = FALSE;
    expect_not_drilled(NEVER_MET_THE_LOSS);

    start_from_no_reset();
    drilled.before.presenting.length_ms = 3000;
    expect_not_drilled(MAY_BE_LOADING);
    after.has_trouble = TRUE;
    expect_fail(STILL_LOST);
}

static void a_game_that_others_keep_from_drawing_does_not_fail(void) {
    start_from_no_reset();
    after.state = KEPT_LOST;
    expect_not_drilled(RULES_KEEP_IT_LOST);

    start_from_no_reset();
    after.is_in_front = FALSE;
    expect_not_drilled(LEFT_THE_FRONT);
    drilled.is_hung = TRUE;
    expect_fail(HUNG);
}

static void an_end_fails_only_if_it_answers_the_loss_or_is_an_error(void) {
    start_from_no_reset();
    after.program.has_ended = TRUE;
    expect_fail(PROGRAM_ENDED);
    drilled.met_the_loss = FALSE;
    expect_not_drilled(PROGRAM_FINISHED);

    start_from_a_recovery();
    after.state = RELEASED;
    expect_not_drilled(DEVICE_FINISHED);
    after.program.has_ended = TRUE;
    expect_not_drilled(PROGRAM_FINISHED);
    after.program.status = 1;
    expect_fail(PROGRAM_ENDED);
}

static void pictures_count_if_seen_twice_in_a_window_that_is_open(void) {
    start_from_a_recovery();
    after.activity.work.views[1] = (view){.window = 1, .looks = {[BLACK] = 9, [VARIED] = 1}};
    expect_fail(PICTURE_BLANK);
    after.activity.work.views[1] = (view){.window = 1, .looks[UNREADABLE] = 9};
    expect_not_drilled(PICTURE_UNREADABLE);

    start_from_a_recovery();
    drilled.before.activity.work.views[2] = (view){.window = 2, .looks[VARIED] = 5};
    expect_fail(WINDOW_ABANDONED);
    drilled.has_closed[2] = TRUE;
    CHECK(judge(&drilled) == CAME_BACK);

    start_from_a_recovery();
    after.activity.work.views[1].window = 3;
    CHECK(judge(&drilled) == CAME_BACK);
    after.activity.work.views[1] = (view){.window = 3, .looks[PAINTED] = 9};
    expect_fail(PICTURE_BLANK);
}

static void only_draws_that_used_to_succeed_count(void) {
    start_from_a_recovery();
    after.presenting.sites[1] = (draw_site){.caller = 2, .failed = 9};
    CHECK(judge(&drilled) == CAME_BACK);
    after.presenting.sites[0].failed = 9;
    expect_fail(DRAWS_FAIL);
    drilled.before.presenting.sites[0].failed = 9;
    CHECK(judge(&drilled) == CAME_BACK);
    after.presenting.sites[0].succeeded = 0;
    expect_fail(DRAWS_FAIL);
}

int main(void) {
    a_game_that_may_be_loading_does_not_fail();
    a_game_that_others_keep_from_drawing_does_not_fail();
    an_end_fails_only_if_it_answers_the_loss_or_is_an_error();
    pictures_count_if_seen_twice_in_a_window_that_is_open();
    only_draws_that_used_to_succeed_count();
    return 0;
}
