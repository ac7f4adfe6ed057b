/* What the layer adds to a program's window messages. One window is taken through each state with
 * Wine's own d3d9.dll and then with the layer, several times.
 *
 * The two cannot take turns quickly enough to meet the same noise. So each round is divided by one
 * that follows it on the same processor, in a thread that never has a device. The time that is
 * printed for the layer is Wine's, multiplied by the ratio so found. */
#include "../d3d9/support.h"
#include "timing.h"

enum { TURNS = 3, ROUNDS = 41, MESSAGES = 2000, STATES = 3 };
static const double target = 1.5;

typedef struct samples {
    double nanoseconds[TURNS * ROUNDS], over_control[TURNS * ROUNDS];
    int count;
} samples;

static double time_a_message(HWND window) {
    const double began = nanoseconds_now();
    for (int message = 0; message < MESSAGES; message++)
        SendMessageA(window, WM_APP, 0, 0);
    return (nanoseconds_now() - began) / MESSAGES;
}

static HANDLE controls_turn, controls_answer;
static double controls_time;

static DWORD WINAPI control(void *unused) {
    const HWND window = window_on(0, "control");
    (void)unused;
    for (;;) {
        SetEvent(controls_answer);
        /* Wine waits for every window to answer the news of a change of mode. */
        while (MsgWaitForMultipleObjects(1, &controls_turn, FALSE, INFINITE, QS_ALLINPUT))
            dispatch_messages();
        controls_time = time_a_message(window);
    }
    return 0;
}

static void sample(samples *taken, HWND window) {
    pump(300);
    for (int round = 0; round < ROUNDS; round++, taken->count++) {
        const double each = taken->nanoseconds[taken->count] = time_a_message(window);
        SetEvent(controls_turn);
        CHECK(WaitForSingleObject(controls_answer, 60000) == WAIT_OBJECT_0);
        taken->over_control[taken->count] = each / controls_time;
    }
}

static void sample_each_state(samples taken[STATES], IDirect3D9 *d3d, HWND window) {
    IDirect3DDevice9 *device = device_of(d3d, 0, window, window, WINDOWED);
    sample(&taken[0], window);
    EXPECT(reset(device, window, FULLSCREEN), D3D_OK);
    sample(&taken[1], window);
    IDirect3DDevice9_Release(device);
    IDirect3D9_Release(d3d);
    sample(&taken[2], window);
}

int main(void) {
    static const char *const states[STATES] = {"windowed device", "full-screen device",
                                               "after the last device"};
    static samples bare[STATES], layered[STATES];
    CHECK(SetProcessAffinityMask(GetCurrentProcess(), 1));
    controls_turn = CreateEventA(NULL, FALSE, FALSE, NULL);
    controls_answer = CreateEventA(NULL, FALSE, FALSE, NULL);
    CreateThread(NULL, 0, control, NULL, 0, NULL);
    CHECK(WaitForSingleObject(controls_answer, 60000) == WAIT_OBJECT_0);

    const HWND window = in_front(window_on(0, "bench"));
    for (int turn = 0; turn < TURNS; turn++) {
        sample_each_state(bare, systems_object(), window);
        sample_each_state(layered, object(), window);
    }
    for (int state = 0; state < STATES; state++) {
        const int count = bare[state].count;
        const double time = median_of(bare[state].nanoseconds, count),
                     ratio = median_of(layered[state].over_control, count) /
                             median_of(bare[state].over_control, count);
        printf("SendMessage, %-25s %9.1f %9.1f %6.2f  %s %.2f\n", states[state], time, time * ratio,
               ratio, ratio <= target ? "within" : "OVER", target);
    }
    return finish();
}
