/* The guest's program from docs/guest-port.md. cases.c runs it. */
#include "machine.h"

#include <vidarb_driver.h>

/* The port's address, and two functions of yours that read and write a byte there. */
static const vidarb_driver port = {0x2A0, machine_in, machine_out};
static unsigned long object, device;

/* Returns 0 if there is no port, or if someone else has the screen. */
int game_start(void) {
    if (!vidarb_driver_probe(&port))
        return 0;
    /* This clears away whatever an earlier program has left, even one from before a reboot. */
    vidarb_driver_command(&port, VIDARB_CMD_RELEASE_ALL, 0, 0);
    if (vidarb_driver_create_object(&port, VIDARB_OPTION_D3D9, 0, &object) != VIDARB_RESULT_OK)
        return 0;
    /* Go full-screen on monitor 0, with window 1 as the focus window. */
    return vidarb_driver_create_device(&port, object, 0, 1, VIDARB_OPTION_FULLSCREEN, &device) ==
           VIDARB_RESULT_OK;
}

/* Call this before each frame. If it sets `*was_reset`, draw the whole picture again. */
int game_may_draw(int *was_reset) {
    return vidarb_driver_frame(&port, device, VIDARB_OPTION_FULLSCREEN, was_reset) ==
           VIDARB_RESULT_OK;
}
