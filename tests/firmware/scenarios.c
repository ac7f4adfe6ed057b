/* Runs the scenarios, and a snapshot from the host. firmware-table writes table.h.
 * measure.awk takes functions named main or run_* to be the library's callers. */
#include "board/board.h"

static vidarb_arbiter arbiter;
static vidarb_status status;
static uint32_t word;
static vidarb_window window;
static size_t length;

static _Alignas(4) unsigned char room[VIDARB_SNAPSHOT_SIZE + 1];
#ifdef TRAP_UNALIGNED
static unsigned char *const snapshot = room + 1;
#else
static unsigned char *const snapshot = room;
#endif

static void run_check(const char *where, int holds) {
    if (!holds) {
        board_print(where);
        board_print(": the expectation does not hold\n");
        board_exit(1);
    }
}

#define STEP(where, call, expectation) (status = (call), run_check(where, expectation))

vidarb_status run_reload(void) {
    run_check("save", vidarb_save(&arbiter, snapshot, VIDARB_SNAPSHOT_SIZE, &length) == VIDARB_OK);
    run_check("init", vidarb_init(&arbiter, 0) == VIDARB_OK);
    return vidarb_restore(&arbiter, snapshot, length);
}

#include "table.h"

/* The calls that no scenario makes, on the state in tests/fixtures/version-1.scn. */
static void run_the_rest(void) {
    const vidarb_object game = 0x140;
    const vidarb_device wall = 0x186;
    static const vidarb_rebinding swap[] = {{1, 2}, {2, 1}};
    static vidarb_device_info info = {.size = sizeof info};
    vidarb_change change;
    STEP("frame", vidarb_frame(&arbiter, wall), status == VIDARB_DRAW);
    STEP("held", vidarb_held(&arbiter, wall, VIDARB_KIND_STATE_BLOCK, &word), word == 2);
    STEP("poll", vidarb_poll(&arbiter, &change), status == VIDARB_OK);
    STEP("check", vidarb_check_reset(&arbiter, wall, VIDARB_FULLSCREEN, &word),
         status == VIDARB_OK);
    STEP("check", vidarb_check_create(&arbiter, game, 1, 2, VIDARB_WINDOWED, &word),
         word == VIDARB_CAUSE_ADAPTER_TAKEN);
    STEP("rebind", vidarb_rebind_windows(&arbiter, swap, 2), status == VIDARB_OK);
    STEP("info", vidarb_get_device_info(&arbiter, wall, &info), info.focus == 1);

    /* The longest list that names no window in vain: one for each device, and the foreground. */
    static vidarb_rebinding round[9];
    vidarb_object object;
    STEP("init", vidarb_init(&arbiter, 1), status == VIDARB_OK);
    STEP("object", vidarb_create_object(&arbiter, VIDARB_API_D3D9, 0, &object), !status);
    for (uint32_t i = 1; i <= 9; i++) {
        round[i - 1].from = i;
        round[i - 1].to = 10 - i;
        STEP("create", vidarb_create_device(&arbiter, object, 0, i, VIDARB_WINDOWED, &word),
             status == (i < 9 ? VIDARB_OK : VIDARB_ERR_FULL));
    }
    STEP("activate", vidarb_activate(&arbiter, 9), status == VIDARB_OK);
    STEP("rebind", vidarb_rebind_windows(&arbiter, round, 9), status == VIDARB_OK);
    STEP("reload", run_reload(), status == VIDARB_OK);
}

int main(void) {
    /* The default capacities are not this library's. */
    STEP("mismatch", vidarb_init_sized(&arbiter, sizeof arbiter, 0x202040, 1),
         status == VIDARB_ERR_MISMATCH);
    run_scenarios();

    STEP("restore", vidarb_restore(&arbiter, from_the_host, sizeof from_the_host),
         status == VIDARB_OK);
    STEP("save", vidarb_save(&arbiter, snapshot, VIDARB_SNAPSHOT_SIZE, &length),
         length == sizeof from_the_host);
    for (size_t i = 0; i < length; i++)
        run_check("the snapshot's bytes", snapshot[i] == from_the_host[i]);
    board_print("the host's snapshot restores, and saves to the same bytes\n");
    run_the_rest();
    return 0;
}
