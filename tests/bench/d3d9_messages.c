/* What the layer adds to a program's window messages. One window is taken through each state with
 * Wine's own d3d9.dll and then with the layer, several times, and the best time of each is kept. */
#include "../d3d9/support.h"

enum { TURNS = 3, ROUNDS = 40, MESSAGES = 2000, STATES = 3 };
static const double target = 1.5;

static void keep_best(double *nanoseconds, HWND window) {
    LARGE_INTEGER frequency, began, ended;
    QueryPerformanceFrequency(&frequency);
    pump(300);
    for (int round = 0; round < ROUNDS; round++) {
        QueryPerformanceCounter(&began);
        for (int message = 0; message < MESSAGES; message++)
            SendMessageA(window, WM_APP, 0, 0);
        QueryPerformanceCounter(&ended);
        const double each =
            1e9 * (double)(ended.QuadPart - began.QuadPart) / (double)frequency.QuadPart / MESSAGES;
        if (*nanoseconds == 0 || each < *nanoseconds)
            *nanoseconds = each;
    }
}

static void time_each_state(double best[STATES], IDirect3D9 *d3d, HWND window) {
    IDirect3DDevice9 *device = device_of(d3d, 0, window, window, WINDOWED);
    keep_best(&best[0], window);
    EXPECT(reset(device, window, FULLSCREEN), D3D_OK);
    keep_best(&best[1], window);
    IDirect3DDevice9_Release(device);
    IDirect3D9_Release(d3d);
    keep_best(&best[2], window);
}

int main(void) {
    static const char *const states[STATES] = {"windowed device", "full-screen device",
                                               "after the last device"};
    const HWND window = in_front(window_on(0, "bench"));
    double bare[STATES] = {0}, layered[STATES] = {0};
    for (int turn = 0; turn < TURNS; turn++) {
        time_each_state(bare, systems_object(), window);
        time_each_state(layered, object(), window);
    }
    for (int state = 0; state < STATES; state++) {
        const double ratio = layered[state] / bare[state];
        printf("SendMessage, %-25s %9.1f %9.1f %6.2f  %s %.2f\n", states[state], bare[state],
               layered[state], ratio, ratio <= target ? "within" : "OVER", target);
    }
    return finish();
}
