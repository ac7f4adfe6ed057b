/* A display controller with two outputs. The main loop takes requests from a game and a console,
 * while a timer interrupt delivers hotplug and focus events. Build the library with VIDARB_LOCK,
 * or with VIDARB_DEFMT for a log; hooks/ has the lock hooks. */
#include "board/board.h"

enum { GAME_WINDOW = 1, CONSOLE_WINDOW = 2, INTERRUPTS = 10000 };

static vidarb_arbiter screens;
static vidarb_device scanout[2]; /* Stands for the registers that choose each output's source. */
static volatile uint32_t interrupts;

#ifdef VIDARB_DEFMT
void vidarb_hook_log(const uint8_t *bytes, size_t length) {
    board_write(bytes, length);
}
#endif

/* Stands for reading the hardware: a request mailbox, or the hotplug pins and a button. */
static uint32_t sense(uint32_t *noise) {
    *noise = *noise * 1664525 + 1013904223;
    return *noise >> 16;
}

static void on_timer(void) {
    static uint32_t noise = 1;
    const uint32_t event = sense(&noise), output = event & 1;
    if (event & 2)
        vidarb_activate(&screens, output ? GAME_WINDOW : CONSOLE_WINDOW);
    else if (event & 12)
        vidarb_plug(&screens, output);
    else
        vidarb_unplug(&screens, output);
    interrupts++;
}

/* Restoring a snapshot checks every invariant. */
static int is_sound(void) {
    static vidarb_arbiter copy;
    unsigned char snapshot[VIDARB_SNAPSHOT_SIZE];
    size_t length;
    return vidarb_save(&screens, snapshot, sizeof snapshot, &length) == VIDARB_OK &&
           vidarb_init(&copy, 0) == VIDARB_OK &&
           vidarb_restore(&copy, snapshot, length) == VIDARB_OK;
}

int main(void) {
    vidarb_object game, console;
    vidarb_device devices[3];
    if (vidarb_init(&screens, 2) || vidarb_create_object(&screens, VIDARB_API_D3D9, 0, &game) ||
        vidarb_create_object(&screens, VIDARB_API_D3D9EX, 0, &console) ||
        vidarb_create_device(&screens, game, 0, GAME_WINDOW, VIDARB_WINDOWED, &devices[0]) ||
        vidarb_create_device(&screens, game, 1, GAME_WINDOW, VIDARB_WINDOWED, &devices[1]) ||
        vidarb_create_device(&screens, console, 0, CONSOLE_WINDOW, VIDARB_WINDOWED, &devices[2]))
        return 1;

    board_start_timer(on_timer);
    uint32_t requests = 0;
    for (uint32_t noise = 2; interrupts < INTERRUPTS; requests++) {
        const uint32_t request = sense(&noise),
                       mode = request & 4 ? VIDARB_FULLSCREEN : VIDARB_WINDOWED;
        vidarb_device *device = &devices[request & 2 ? 2 : request & 1];
        if (vidarb_frame(&screens, *device) != VIDARB_RECREATE) {
            vidarb_reset(&screens, *device, mode);
        } else {
            /* An unplugged 9Ex device is gone for good. Keep its handle until there is another. */
            const vidarb_device removed = *device;
            if (vidarb_create_device(&screens, console, 0, CONSOLE_WINDOW, mode, device) ==
                VIDARB_OK)
                vidarb_destroy_device(&screens, removed);
        }

        for (vidarb_change change; vidarb_poll(&screens, &change) == VIDARB_OK;)
            if (change.kind == VIDARB_CHANGE_ADAPTER)
                vidarb_holder(&screens, change.id, &scanout[change.id]);
        if (requests % 8 == 0 && !is_sound())
            return 1;
    }
    /* The interrupts must have landed among requests, and not crowded them out. */
    return requests < INTERRUPTS / 4;
}
