/* The game loop of the SDL tests, and their ways of waiting in it. */
#include "../c/check.h"
#include "either.h"

static vidarb_sdl host;

/* Each test defines what it does in a frame, after the glue's update. */
static void draw(void);

static void pass_events(void) {
    for (SDL_Event event; SDL_PollEvent(&event);)
        vidarb_sdl_event(&host, &event);
}

static void run_frame(void) {
    pass_events();
    vidarb_sdl_update(&host);
    draw();
}

/* The limit counts tries and not seconds, so that it stretches on a busy machine. */
#define UNTIL(condition, step)                                                                     \
    for (int tries = 0; !(condition); tries++, SDL_Delay(20), step)                                \
    CHECK(tries < 1500 || !"gave up waiting")
#define EVENTUALLY(condition) UNTIL(condition, run_frame())

/* Runs frames until the glue has acted on every event so far. */
static void settle(void) {
    run_frame();
    EVENTUALLY(!host.state.unsettled);
}
