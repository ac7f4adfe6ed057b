/* Makes each call under callgrind, which counts only inside vidarb_* and plain_*.
 * A row is measured many times over, and report.awk keeps the worst. */
#include <valgrind/callgrind.h>

#include "crowd.h"

static uint32_t population;

static void dump(const char *row) {
    char name[80];
    snprintf(name, sizeof name, "%s|%u", row, (unsigned)population);
    CALLGRIND_DUMP_STATS_AT(name);
}

/* The call must give `expected`, so that a row cannot time a refusal by mistake. */
#define MEASURE(row, call, expected)                                                               \
    do {                                                                                           \
        CALLGRIND_ZERO_STATS;                                                                      \
        EXPECT(call, expected);                                                                    \
        dump(row);                                                                                 \
    } while (0)

static void lookups(vidarb_device device, uint32_t adapter, vidarb_status test,
                    vidarb_status present, vidarb_status frame, vidarb_status memory) {
    uint32_t word;
    vidarb_window window;
    MEASURE("test", vidarb_test(&arbiter, device), test);
    MEASURE("present", vidarb_present(&arbiter, device), present);
    MEASURE("frame", vidarb_frame(&arbiter, device), frame);
    MEASURE("video_memory", vidarb_video_memory(&arbiter, device), memory);
    MEASURE("causes", vidarb_causes(&arbiter, device, &word), VIDARB_OK);
    MEASURE("owner", vidarb_owner(&arbiter, &word, &window), VIDARB_OK);
    MEASURE("holder", vidarb_holder(&arbiter, adapter, &word), VIDARB_OK);
}

static void lookups_in_every_state(void) {
    const uint32_t last = population - 1, adapter = last % VIDARB_MAX_ADAPTERS;
    for (int ex = 0; ex <= 1; ex++) {
        const vidarb_status memory = ex ? VIDARB_OK : VIDARB_DENIED;
        crowd(population, RISING, ex ? VIDARB_API_D3D9EX : VIDARB_API_D3D9, 0);
        const vidarb_device it = devices[last];
        EXPECT(vidarb_reset(&arbiter, it, VIDARB_FULLSCREEN), VIDARB_OK);
        lookups(it, adapter, VIDARB_OK, VIDARB_OK, VIDARB_DRAW, VIDARB_OK);
        vidarb_mode_change(&arbiter, adapter);
        lookups(it, adapter, ex ? VIDARB_OK : VIDARB_ERR_NOT_RESET,
                ex ? VIDARB_MODE_CHANGED : VIDARB_ERR_LOST, VIDARB_RESET, memory);
        vidarb_activate(&arbiter, 0);
        lookups(it, adapter, ex ? VIDARB_OK : VIDARB_ERR_LOST,
                ex ? VIDARB_OCCLUDED : VIDARB_ERR_LOST, VIDARB_WAIT, memory);
        vidarb_unplug(&arbiter, adapter);
        lookups(it, adapter, ex ? VIDARB_OK : VIDARB_ERR_LOST,
                ex ? VIDARB_ERR_REMOVED : VIDARB_ERR_LOST, ex ? VIDARB_RECREATE : VIDARB_WAIT,
                VIDARB_DENIED);
    }
}

static void transitions(int pattern, uint32_t api, uint32_t quirks) {
    const uint32_t last = population - 1, adapter = last % VIDARB_MAX_ADAPTERS;
    const vidarb_window focus = window_of(pattern, last);
    const int resumes = api == VIDARB_API_D3D9EX || quirks;
    vidarb_device it;
    crowd(last, pattern, api, quirks);
    const vidarb_object object = objects[0];

    MEASURE("create, windowed",
            vidarb_create_device(&arbiter, object, adapter, focus, VIDARB_WINDOWED, &it),
            VIDARB_OK);
    MEASURE("activate", vidarb_activate(&arbiter, focus), VIDARB_OK);
    MEASURE("reset, same mode", vidarb_reset(&arbiter, it, VIDARB_WINDOWED), VIDARB_OK);
    MEASURE("destroy, windowed", vidarb_destroy_device(&arbiter, it), VIDARB_OK);
    MEASURE("deactivate", vidarb_deactivate(&arbiter, focus), VIDARB_OK);

    MEASURE("create, full-screen",
            vidarb_create_device(&arbiter, object, adapter, focus, VIDARB_FULLSCREEN, &it),
            VIDARB_OK);
    MEASURE("reset, same mode", vidarb_reset(&arbiter, it, VIDARB_FULLSCREEN), VIDARB_OK);
    MEASURE("reset, leaving", vidarb_reset(&arbiter, it, VIDARB_WINDOWED), VIDARB_OK);
    MEASURE("reset, entering", vidarb_reset(&arbiter, it, VIDARB_FULLSCREEN), VIDARB_OK);
    MEASURE("deactivate", vidarb_deactivate(&arbiter, focus), VIDARB_OK);
    MEASURE(resumes ? "activate, one resuming" : "activate", vidarb_activate(&arbiter, focus),
            VIDARB_OK);
    MEASURE("activate", vidarb_activate(&arbiter, ~focus), VIDARB_OK);
    vidarb_activate(&arbiter, focus);
    EXPECT(vidarb_reset(&arbiter, it, VIDARB_FULLSCREEN), VIDARB_OK);
    MEASURE("destroy, full-screen", vidarb_destroy_device(&arbiter, it), VIDARB_OK);
}

static void same_answers(void) {
    for (uint32_t i = 0; i < population; i++) {
        uint32_t causes;
        EXPECT(vidarb_test(&arbiter, devices[i]), plain_test(&plain, i));
        EXPECT(vidarb_causes(&arbiter, devices[i], &causes), VIDARB_OK);
        EXPECT(causes, plain.devices[i].causes);
    }
}

static void baselines(void) {
    const uint32_t last = population - 1;
    crowd(population, RISING, VIDARB_API_D3D9, 0);
    MEASURE("floor", plain_floor(&arbiter, 0), (vidarb_status)arbiter.state[1]);
    MEASURE("plain: reset, entering", plain_reset(&plain, last, VIDARB_FULLSCREEN), VIDARB_OK);
    vidarb_reset(&arbiter, devices[last], VIDARB_FULLSCREEN);
    same_answers();
    MEASURE("plain: test", plain_test(&plain, last), VIDARB_OK);
    MEASURE("plain: holder", plain_holder(&plain, last % VIDARB_MAX_ADAPTERS), last);
    MEASURE("plain: reset, leaving", plain_reset(&plain, last, VIDARB_WINDOWED), VIDARB_OK);
    vidarb_reset(&arbiter, devices[last], VIDARB_WINDOWED);
    same_answers();
}

static void snapshot(void) {
    static unsigned char bytes[VIDARB_SNAPSHOT_SIZE];
    size_t length;
    MEASURE("save", vidarb_save(&arbiter, bytes, sizeof bytes, &length), VIDARB_OK);
    EXPECT(length, sizeof bytes);
    MEASURE("restore", vidarb_restore(&arbiter, bytes, length), VIDARB_OK);
}

static void snapshots(void) {
    for (int pattern = 0; pattern < PATTERNS; pattern++) {
        crowd(population, pattern, VIDARB_API_D3D9, 0);
        snapshot();
    }
    /* As much as there can be to check: every adapter held, and the rest waiting to resume. */
    crowd(0, RISING, VIDARB_API_D3D9EX, 0);
    for (uint32_t i = population; i-- > 0;) {
        const vidarb_window focus = i < VIDARB_MAX_ADAPTERS ? 1 : i;
        vidarb_activate(&arbiter, focus);
        EXPECT(vidarb_create_device(&arbiter, objects[0], i % VIDARB_MAX_ADAPTERS, focus,
                                    VIDARB_FULLSCREEN, &devices[i]),
               VIDARB_OK);
    }
    snapshot();
    /* Every device across every adapter. */
    crowd(0, RISING, VIDARB_API_D3D9EX, 0);
    EXPECT(vidarb_group_heads(&arbiter, 0, UINT32_MAX), VIDARB_OK);
    for (uint32_t i = 0; i < population; i++) {
        vidarb_activate(&arbiter, i + 1);
        EXPECT(vidarb_create_device(&arbiter, objects[0], 0, i + 1,
                                    VIDARB_FULLSCREEN | VIDARB_MULTIHEAD, &devices[i]),
               VIDARB_OK);
    }
    snapshot();
}

int main(void) {
    static const uint32_t populations[] = {1, 2, VIDARB_MAX_DEVICES};
    for (int i = 0; i < 3; i++) {
        population = populations[i];
        lookups_in_every_state();
        baselines();
        for (int pattern = 0; pattern < PATTERNS && population > 1; pattern++) {
            transitions(pattern, VIDARB_API_D3D9, 0);
            transitions(pattern, VIDARB_API_D3D9EX, 0);
            transitions(pattern, VIDARB_API_D3D9,
                        VIDARB_QUIRK_RESET_SIBLINGS | VIDARB_QUIRK_SURVIVE_FOCUS_LOSS);
        }
    }
    snapshots();
    return 0;
}
