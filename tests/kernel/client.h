/* What the programs that run in the guest share. */
#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/wait.h>
#include <unistd.h>
#include <vidarb.h>

#include "../../linux-driver/vidarb_bochs.h"
#include "../c/check.h"

typedef struct vidarb_bochs_request request;

static int open_screens(void) {
    const int file = open("/dev/vidarb", O_RDWR);
    CHECK(file >= 0);
    return file;
}

/* `action` is "bind" or "unbind". */
static void second_card(const char *action) {
    char path[80];
    snprintf(path, sizeof path, "/sys/bus/pci/drivers/vidarb_bochs/%s", action);
    const int file = open(path, O_WRONLY);
    CHECK(write(file, "0000:00:06.0", 12) == 12 && close(file) == 0);
}
