/* What programs say to /dev/vidarb. This is an example's interface, and may change in any release.
 * SPDX-License-Identifier: MIT. */
#ifndef VIDARB_BOCHS_H
#define VIDARB_BOCHS_H

#include <linux/ioctl.h>
#include <linux/types.h>

#define VIDARB_BOCHS_DEVICES 4 /* Each open file can have this many devices. */
#define VIDARB_BOCHS_MAX_WIDTH 1920
#define VIDARB_BOCHS_MAX_HEIGHT 1200

/* Every ioctl takes this request. It fails with ENOENT if the device is not this file's, with
 * ENOSPC if the file has no room for another device, and with EINVAL or EFAULT if the request is
 * malformed. Otherwise it succeeds, and `status` is the arbiter's answer, which may be a refusal.
 */
struct vidarb_bochs_request {
    __s32 status;
    __u32 device;
    __u32 adapter;
    __u32 window;        /* A number that the program chooses, or 0 for none. */
    __u32 mode;          /* VIDARB_WINDOWED or VIDARB_FULLSCREEN. */
    __u16 width, height; /* Both are at least 64, and the width is a multiple of 8. */
    __u64 pixels;        /* The address of width * height words, 0xRRGGBB. */
};

#define VIDARB_BOCHS_IOCTL(number) _IOWR('v', 0xE0 + (number), struct vidarb_bochs_request)
/* Creates a device from `adapter`, `window`, `mode` and the size, and fills in `device`. */
#define VIDARB_BOCHS_CREATE VIDARB_BOCHS_IOCTL(0)
/* Resets `device` to `mode` and the size. */
#define VIDARB_BOCHS_RESET VIDARB_BOCHS_IOCTL(1)
/* Says whether `device` should draw, wait or reset. poll() waits for that answer to change. */
#define VIDARB_BOCHS_TEST VIDARB_BOCHS_IOCTL(2)
/* Presents `pixels`, whose size must be that of `device`. There is no desktop, so the picture shows
 * only if the device occupies its adapter. */
#define VIDARB_BOCHS_PRESENT VIDARB_BOCHS_IOCTL(3)
/* Destroys `device`. */
#define VIDARB_BOCHS_DESTROY VIDARB_BOCHS_IOCTL(4)
/* Makes `window` the foreground window, as Alt-Tab would. */
#define VIDARB_BOCHS_ACTIVATE VIDARB_BOCHS_IOCTL(5)

#endif
