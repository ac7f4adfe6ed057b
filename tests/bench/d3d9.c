/* Prints the nanoseconds that TestCooperativeLevel takes. In a log of system calls, the first two
 * marks have nothing between them, and the last two a million calls. */
#include "../d3d9/support.h"

static void mark(void) {
    DWORD written;
    WriteFile(GetStdHandle(STD_OUTPUT_HANDLE), "mark\n", 5, &written, NULL);
}

int main(void) {
    enum { CALLS = 1000000, ROUNDS = 50 };
    const HWND window = window_on(0, "bench");
    IDirect3DDevice9 *device = device_of(object(), 0, window, window, WINDOWED);
    LARGE_INTEGER frequency, start, end;
    HRESULT results = D3D_OK;
    double best = 1e9;

    mark();
    mark();
    for (int i = 0; i < CALLS; i++)
        results |= TEST(device);
    mark();

    QueryPerformanceFrequency(&frequency);
    for (int round = 0; round < ROUNDS; round++) {
        QueryPerformanceCounter(&start);
        for (int i = 0; i < CALLS; i++)
            results |= TEST(device);
        QueryPerformanceCounter(&end);
        const double seconds = (double)(end.QuadPart - start.QuadPart) / (double)frequency.QuadPart;
        best = seconds < best ? seconds : best;
    }
    EXPECT(results, D3D_OK);
    printf("%.2f\n", best * 1e9 / CALLS);
    return finish();
}
