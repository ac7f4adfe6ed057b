/* Usage: generated same|leaks|desktop FIRST_SEED COUNT */
#include "generator.h"

/* It keeps a few references until the end, or it would soon have nothing left to call. */
enum { STEPS = 800, FEWEST_REFERENCES = 6 };

static void release_one_of(unsigned kinds) {
    reference chosen;
    if (count_references() > FEWEST_REFERENCES && pick(&chosen, kinds, NULL))
        release(&chosen);
}

static void release_child(void) {
    release_one_of(ANY_CHILD);
}

/* Often enough that many a device is kept by its children alone, and many an object by a device. */
static void release_parent(void) {
    release_one_of(OBJECT | DEVICE);
}

static void take_a_step(void) {
    static const struct {
        unsigned weight;
        void (*step)(void);
    } steps[] = {{1, make_object},      {2, make_device},    {40, make_child},
                 {28, fetch_child},     {20, bind_child},    {20, fetch_level},
                 {16, fetch_container}, {20, fetch_parent},  {8, share_reference},
                 {4, use_state_block},  {70, release_child}, {26, release_parent},
                 {2, reset_device},     {6, ask_device},     {2, toggle_lock_screen}};
    unsigned total = 0, index = 0;
    for (size_t each = 0; each < ARRAYSIZE(steps); each++)
        total += steps[each].weight;
    for (unsigned left = roll(total); left >= steps[index].weight; index++)
        left -= steps[index].weight;
    steps[index].step();
}

static void run_program(BOOL leaks) {
    program = (program_state){.leaks = leaks,
                              .objects_left = 2,
                              .devices_left = 3,
                              .resets_left = 3,
                              .presents_left = 2,
                              .losses_left = leaks};
    make_object();
    make_device();
    for (int step = 0; step < STEPS; step++) {
        if (count_references() < MOST_REFERENCES)
            take_a_step();
        else
            release_one_of(ANYTHING);
    }
    if (program.is_locked)
        toggle_lock_screen();
}

int main(int argc, char **argv) {
    if (argc == 2 && strcmp(argv[1], "rival") == 0)
        be_the_rival();
    CHECK(argc == 4 && strstr("same leaks desktop", argv[1]));
    const unsigned first = strtoul(argv[2], NULL, 10), count = strtoul(argv[3], NULL, 10);
    for (unsigned index = 0; index < count; index++) {
        start_program(first + index);
        if (strcmp(argv[1], "desktop") == 0)
            run_desktop_program();
        else
            run_program(strcmp(argv[1], "leaks") == 0);
        end_program();
    }
    puts("end");
    return finish();
}
