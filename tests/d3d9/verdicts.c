/* The drill's judgement, without a clock: on many pictures, and on what it sees only when a game
 * and a loss meet at just the wrong moment. */
#include "tool.h"

#include "../c/check.h"

static subject drilled;
static watched after;
static view *const was = drilled.before.views, *const is = after.views;

static void show(view *sampled, uint32_t window, sample shown, int times) {
    *sampled = (view){.window = window};
    while (times--)
        add_sample(sampled, shown);
}

static const sample black = {.backdrop = BLACK}, full = {1, 0, BLACK, CELLS, CELLS};

static void recovered(void) {
    const progress steady = {TRUE, .periods = 3, .last.sites = {{.caller = 1, .succeeded = 9}}};
    after = (watched){.is_in_front = TRUE, .presenting = steady, .working = steady};
    show(&is[1], 1, full, SAMPLES);
    drilled = (subject){.before = after, .now = &after, .met_the_loss = TRUE};
}

static void not_reset(void) {
    recovered();
    after.state = MUST_RECOVER;
    after.presenting = after.working = (progress){0};
}

/* Makes the changes that follow the ruling and the finding, which must then be the verdict. */
#define CASE(ruling, found, ...)                                                                   \
    CHECK(((void)(__VA_ARGS__), judge(&drilled) == found && ruling_on(found) == ruling))

static void a_game_that_may_be_loading_or_kept_from_drawing_does_not_fail(void) {
    CASE(FAIL, STILL_LOST, not_reset());
    CASE(NOT_DRILLED, NEVER_MET_THE_LOSS, drilled.met_the_loss = FALSE);
    CASE(NOT_DRILLED, MAY_BE_LOADING, not_reset(), drilled.before.presenting.current.began = 3000);
    CASE(FAIL, STILL_LOST, after.has_trouble = TRUE);
    CASE(NOT_DRILLED, RULES_KEEP_IT_LOST, not_reset(), after.state = KEPT_LOST);
    CASE(NOT_DRILLED, LEFT_THE_FRONT, not_reset(), after.is_in_front = FALSE);
    CASE(FAIL, HUNG, drilled.is_hung = TRUE);
}

static void an_end_fails_only_if_it_answers_the_loss_or_is_an_error(void) {
    CASE(FAIL, PROGRAM_ENDED, not_reset(), after.program.has_ended = TRUE);
    CASE(NOT_DRILLED, PROGRAM_FINISHED, drilled.met_the_loss = FALSE);
    CASE(NOT_DRILLED, DEVICE_FINISHED, recovered(), after.state = RELEASED);
    CASE(NOT_DRILLED, PROGRAM_FINISHED, after.program.has_ended = TRUE);
    CASE(FAIL, PROGRAM_ENDED, after.program.status = 1);
}

static void only_draws_that_used_to_succeed_count(void) {
    draw_site *const sites = after.presenting.last.sites;
    CASE(PASS, CAME_BACK, recovered(), sites[1] = (draw_site){.caller = 2, .failed = 9});
    CASE(FAIL, DRAWS_FAIL, sites[0].failed = 9);
    CASE(PASS, CAME_BACK, drilled.before.presenting.last.sites[0].failed = 9);
    CASE(FAIL, DRAWS_FAIL, sites[0].succeeded = 0);
}

static void pictures_count_if_seen_twice_in_a_window_that_is_open(void) {
    CASE(FAIL, PICTURE_BLANK, recovered(), show(&is[1], 1, black, 9), add_sample(&is[1], full));
    CASE(PASS, CAME_BACK, add_sample(&is[1], full));
    CASE(NOT_DRILLED, PICTURE_UNREADABLE, show(&is[1], 1, (sample){0}, 9));
    CASE(FAIL, WINDOW_ABANDONED, recovered(), show(&was[2], 2, full, 5));
    CASE(PASS, CAME_BACK, was[2].has_closed = TRUE);
    CASE(PASS, CAME_BACK, recovered(), is[1].window = 3);
    CASE(FAIL, PICTURE_BLANK, show(&is[1], 3, black, 9));
}

static void a_quarter_of_the_usual_picture_is_owed_but_no_flash_or_fade(void) {
    const sample dot = {2, 0, BLACK, 4, 4}, dot_on_grey = {3, 0x808080, PAINTED, 4, 4};
    CASE(PASS, CAME_BACK, recovered(), show(&is[1], 1, (sample){4, 0, BLACK, 200, CELLS}, 9));
    CASE(FAIL, PICTURE_BLANK, show(&is[1], 1, (sample){5, 0, BLACK, 200, 200}, 9));
    CASE(FAIL, PICTURE_BLANK, show(&is[1], 1, dot, 9));
    CASE(PASS, CAME_BACK, show(&was[1], 1, dot, 9), add_sample(&was[1], full),
         add_sample(&was[1], full));
    CASE(FAIL, PICTURE_BLANK, show(&was[1], 1, dot_on_grey, 9));
    CASE(PASS, CAME_BACK, was[1].samples[8].background++);
}

enum { WIDTH = 320, HEIGHT = 240, BLUE = 0x2040a0, GREEN = 0x008700, WHITE = 0xffffff };
enum scene { EMPTY, PLAIN, SPRITE, VIDEO, GREEN_VIDEO };

/* A scene that has slid to the right and is dimmed by some bits, behind a HUD that is neither. */
static sample measure(enum scene scene, int slide, int dimming) {
    picture *const shown = malloc(sizeof *shown + 4 * WIDTH * HEIGHT);
    *shown = (picture){.width = WIDTH, .height = HEIGHT};
    for (int y = 0; y < HEIGHT; y++) {
        for (int x = 0; x < WIDTH; x++) {
            const BOOL bar = abs(y - 120) > 90, sprite = abs(x - slide - 60) + abs(y - 120) < 50;
            const uint32_t colours[] = {0, BLUE, sprite ? WHITE : BLUE,
                                        bar ? 0 : (x + slide) * y * 99, bar ? 0 : GREEN};
            shown->pixels[y * WIDTH + x] =
                x < 60 && y < 8 ? WHITE : colours[scene] >> dimming & 0x010101 * (255 >> dimming);
        }
    }
    const sample found = measure_picture(shown);
    free(shown);
    return found;
}

static void a_scene_may_move_and_darken_but_not_go_blank_behind_a_hud(void) {
    for (enum scene scene = PLAIN; scene <= VIDEO; scene++) {
        recovered();
        show(&was[1], 1, measure(scene, 0, 0), 9);
        for (int step = 0; step < 6 * 6; step++)
            CASE(PASS, CAME_BACK, show(&is[1], 1, measure(scene, step / 6 * 43, step % 6), 2));
        CASE(FAIL, PICTURE_BLANK, show(&is[1], 1, measure(EMPTY, 0, 0), 2));
    }
    CASE(FAIL, PICTURE_BLANK, show(&is[1], 1, measure(GREEN_VIDEO, 0, 0), 2));
    CASE(FAIL, PICTURE_BLANK, show(&was[1], 1, measure(SPRITE, 0, 0), 9),
         show(&is[1], 1, measure(PLAIN, 0, 0), 2));
}

int main(void) {
    a_game_that_may_be_loading_or_kept_from_drawing_does_not_fail();
    an_end_fails_only_if_it_answers_the_loss_or_is_an_error();
    only_draws_that_used_to_succeed_count();
    pictures_count_if_seen_twice_in_a_window_that_is_open();
    a_quarter_of_the_usual_picture_is_owed_but_no_flash_or_fade();
    a_scene_may_move_and_darken_but_not_go_blank_behind_a_hud();
    return 0;
}
