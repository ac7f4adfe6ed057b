/* What programs say to /dev/vidarb. This is an example's interface, and may change in any release.
 * SPDX-License-Identifier: MIT. */
#ifndef VIDARB_BOCHS_H
#define VIDARB_BOCHS_H

#include <linux/ioctl.h>
#include <linux/types.h>

#define VIDARB_BOCHS_DEVICES 4 /* For each open file. */
#define VIDARB_BOCHS_MAX_WIDTH 1920
#define VIDARB_BOCHS_MAX_HEIGHT 1200

/* An ioctl fails with ENOENT for a device that is not the file's, and with EINVAL, EFAULT or ENOSPC
 * for what else is wrong with the request. Otherwise `status` is the arbiter's answer. */
struct vidarb_bochs_request {
    __s32 status;
    __u32 device;
    __u32 adapter;
    __u32 window;        /* A number of the file's own, or 0 for none. */
    __u32 mode;          /* VIDARB_WINDOWED or VIDARB_FULLSCREEN. */
    __u16 width, height; /* At least 64. The width is a multiple of 8. */
    __u64 pixels;        /* The address of width * height words, 0xRRGGBB. */
};

#define VIDARB_BOCHS_IOCTL(number) _IOWR('v', 0xE0 + (number), struct vidarb_bochs_request)
/* Takes adapter, window, mode and the size. Gives device. */
#define VIDARB_BOCHS_CREATE VIDARB_BOCHS_IOCTL(0)
/* Takes device, mode and the size. */
#define VIDARB_BOCHS_RESET VIDARB_BOCHS_IOCTL(1)
/* Takes device, and answers as vidarb_frame. poll() waits for that answer to change. */
#define VIDARB_BOCHS_TEST VIDARB_BOCHS_IOCTL(2)
/* Takes device, its size and pixels. There is no desktop, so only a holder's picture shows. */
#define VIDARB_BOCHS_PRESENT VIDARB_BOCHS_IOCTL(3)
/* Takes device. */
#define VIDARB_BOCHS_DESTROY VIDARB_BOCHS_IOCTL(4)
/* Takes window, and brings it to the front as Alt-Tab would. */
#define VIDARB_BOCHS_ACTIVATE VIDARB_BOCHS_IOCTL(5)

#endif
