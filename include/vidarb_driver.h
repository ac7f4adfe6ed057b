/* Lets a program inside an emulator use the emulator's arbiter, through the registers of the guest
 * port. SPDX-License-Identifier: MIT.
 *
 * Fill in a vidarb_driver, probe, create an object and a device, and call vidarb_driver_frame
 * before drawing each frame. docs/guest-port.md has an example, and docs/concepts.md the terms.
 *
 * It is C89, needs no library, and makes only byte accesses, so it suits a 16-bit compiler on an
 * 8088. There is only one set of registers, so do not call these functions from an interrupt
 * handler that may have interrupted one of them. */
#ifndef VIDARB_DRIVER_H
#define VIDARB_DRIVER_H

#include "vidarb_registers.h"

#if defined(__GNUC__)
#define VIDARB_DRIVER_FUNCTION static __inline__
#else
#define VIDARB_DRIVER_FUNCTION static
#endif

/* What commands return. The values are Direct3D's own result codes. */
#define VIDARB_RESULT_OK 0UL
#define VIDARB_RESULT_DEVICELOST 0x88760868UL
#define VIDARB_RESULT_DEVICENOTRESET 0x88760869UL
#define VIDARB_RESULT_INVALIDCALL 0x8876086CUL
#define VIDARB_RESULT_DEVICEREMOVED 0x88760870UL
#define VIDARB_RESULT_MODE_CHANGED 0x08760877UL
#define VIDARB_RESULT_OCCLUDED 0x08760878UL
#define VIDARB_RESULT_FULL 0x8007000EUL

/* You fill this in. `base` is the port's first I/O address. If the port is mapped into memory, make
 * `base` zero and index the mapping in the two functions. */
typedef struct vidarb_driver {
    unsigned base;
    /* Read or write one byte. */
    unsigned (*in)(unsigned port);
    void (*out)(unsigned port, unsigned value);
} vidarb_driver;

/* Reads a 32-bit register. After a refusal, VIDARB_REG_VALUE has the causes. */
VIDARB_DRIVER_FUNCTION unsigned long vidarb_driver_read(const vidarb_driver *driver,
                                                        unsigned offset) {
    unsigned long value = 0;
    unsigned byte;
    for (byte = 0; byte < 4; byte++)
        value |= (unsigned long)(driver->in(driver->base + offset + byte) & 0xFF) << 8 * byte;
    return value;
}

/* Whether the port is there. It writes nothing, so call it first. */
VIDARB_DRIVER_FUNCTION int vidarb_driver_probe(const vidarb_driver *driver) {
    return vidarb_driver_read(driver, VIDARB_REG_ID) == VIDARB_PORT_ID;
}

/* Runs any VIDARB_CMD_ on a handle with a VIDARB_OPTION_, and returns a VIDARB_RESULT_.
 * Pass zero for whichever the command does not take. */
VIDARB_DRIVER_FUNCTION unsigned long vidarb_driver_command(const vidarb_driver *driver,
                                                           unsigned command, unsigned long handle,
                                                           unsigned option) {
    unsigned byte;
    for (byte = 0; byte < 4; byte++, handle >>= 8)
        driver->out(driver->base + VIDARB_REG_HANDLE + byte, (unsigned)(handle & 0xFF));
    driver->out(driver->base + VIDARB_REG_OPTION, option);
    driver->out(driver->base + VIDARB_REG_COMMAND, command);
    return vidarb_driver_read(driver, VIDARB_REG_RESULT);
}

/* The same, for a command that gives a value. That is written only on VIDARB_RESULT_OK. */
VIDARB_DRIVER_FUNCTION unsigned long vidarb_driver_query(const vidarb_driver *driver,
                                                         unsigned command, unsigned long handle,
                                                         unsigned option, unsigned long *value) {
    const unsigned long result = vidarb_driver_command(driver, command, handle, option);
    if (result == VIDARB_RESULT_OK)
        *value = vidarb_driver_read(driver, VIDARB_REG_VALUE);
    return result;
}

/* `api` is VIDARB_OPTION_D3D9, _D3D9EX or _D3D8. `quirks` is as in VIDARB_REG_QUIRKS, usually 0. */
VIDARB_DRIVER_FUNCTION unsigned long vidarb_driver_create_object(const vidarb_driver *driver,
                                                                 unsigned api, unsigned quirks,
                                                                 unsigned long *object) {
    driver->out(driver->base + VIDARB_REG_QUIRKS, quirks);
    return vidarb_driver_query(driver, VIDARB_CMD_CREATE_OBJECT, 0, api, object);
}

/* `adapter` is the monitor, from 0. `window` is the focus window: any number from 1 to 255, or 0
 * for none. `mode` is VIDARB_OPTION_WINDOWED, _FULLSCREEN or _MULTIHEAD. */
VIDARB_DRIVER_FUNCTION unsigned long
vidarb_driver_create_device(const vidarb_driver *driver, unsigned long object, unsigned adapter,
                            unsigned window, unsigned mode, unsigned long *device) {
    if (adapter > 0xFF || window > 0xFF)
        return VIDARB_RESULT_INVALIDCALL;
    driver->out(driver->base + VIDARB_REG_ADAPTER, adapter);
    driver->out(driver->base + VIDARB_REG_WINDOW, window);
    return vidarb_driver_query(driver, VIDARB_CMD_CREATE_DEVICE, object, mode, device);
}

/* Brings one of the guest's windows to the foreground, or with 0 leaves none of them there. */
VIDARB_DRIVER_FUNCTION unsigned long vidarb_driver_activate(const vidarb_driver *driver,
                                                            unsigned window) {
    if (window > 0xFF)
        return VIDARB_RESULT_INVALIDCALL;
    driver->out(driver->base + VIDARB_REG_WINDOW, window);
    return vidarb_driver_command(driver, VIDARB_CMD_ACTIVATE, 0, 0);
}

/* Call this each frame, and draw if it returns VIDARB_RESULT_OK. It resets the device to `mode`
 * when that is all it needs, and then sets `*was_reset`, so that you can draw everything again. */
VIDARB_DRIVER_FUNCTION unsigned long vidarb_driver_frame(const vidarb_driver *driver,
                                                         unsigned long device, unsigned mode,
                                                         int *was_reset) {
    unsigned long result = vidarb_driver_command(driver, VIDARB_CMD_TEST, device, 0);
    *was_reset = 0;
    if (result == VIDARB_RESULT_OK)
        result = vidarb_driver_command(driver, VIDARB_CMD_PRESENT, device, 0);
    if (result == VIDARB_RESULT_DEVICENOTRESET || result == VIDARB_RESULT_MODE_CHANGED) {
        result = vidarb_driver_command(driver, VIDARB_CMD_RESET, device, mode);
        *was_reset = result == VIDARB_RESULT_OK;
    }
    return result;
}

/* Turns the port's interrupt on or off. After each interrupt, run VIDARB_CMD_POLL until it gives 0,
 * which lowers the line. */
VIDARB_DRIVER_FUNCTION void vidarb_driver_enable_irq(const vidarb_driver *driver, int enabled) {
    driver->out(driver->base + VIDARB_REG_IRQ_ENABLE, enabled != 0);
}

#endif
