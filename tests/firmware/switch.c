/* A switch that shows either of two computers on each of two monitors. A timer interrupt stands for
 * its buttons. Each monitor has an arbiter, in which a computer's window is its number, from 1. */
#include "board/board.h"

enum { OUTPUTS = 2, COMPUTERS = 2, PRESSES = 2000 };

static vidarb_arbiter outputs[OUTPUTS];
static vidarb_object computers[OUTPUTS][COMPUTERS];
static volatile uint32_t chosen[OUTPUTS], presses;

static void on_button(void) {
    static uint32_t noise;
    noise = noise * 1664525 + 1013904223;
    const uint32_t output = (noise >> 16) % OUTPUTS;
    presses++;
    chosen[output] = chosen[output] % COMPUTERS + 1;
    vidarb_activate(&outputs[output], chosen[output]);
}

static vidarb_status show(vidarb_arbiter *output, vidarb_object computer, vidarb_window window,
                          vidarb_device *device) {
    vidarb_system_info info;
    info.size = sizeof info;
    vidarb_status status = VIDARB_ERR_LOST;
    const uint32_t state = vidarb_hook_lock();
    if (vidarb_get_system_info(output, &info) == VIDARB_OK && info.foreground == window)
        status = vidarb_create_device(output, computer, 0, window, VIDARB_FULLSCREEN, device);
    vidarb_hook_unlock(state);
    return status;
}

static int follows_its_button(uint32_t output) {
    static vidarb_system_info info = {.size = sizeof info};
    const uint32_t masked = vidarb_hook_lock();
    const int follows = vidarb_get_system_info(&outputs[output], &info) == VIDARB_OK &&
                        info.foreground == chosen[output];
    vidarb_hook_unlock(masked);
    return follows;
}

int main(void) {
    for (uint32_t output = 0; output < OUTPUTS; output++) {
        if (vidarb_init(&outputs[output], 1))
            return 1;
        for (uint32_t input = 0; input < COMPUTERS; input++)
            vidarb_create_object(&outputs[output], VIDARB_API_D3D9, 0, &computers[output][input]);
    }

    board_start_timer(on_button);
    uint32_t shown = 0;
    for (uint32_t turn = 0; presses < PRESSES; turn++) {
        /* Each computer's signal keeps coming and going. */
        const uint32_t output = turn % OUTPUTS, input = turn / OUTPUTS % COMPUTERS;
        vidarb_device device;
        if (show(&outputs[output], computers[output][input], input + 1, &device) == VIDARB_OK)
            shown += vidarb_destroy_device(&outputs[output], device) == VIDARB_OK;
        if (!follows_its_button(output))
            return 1;
    }
    return shown < PRESSES / 4;
}
