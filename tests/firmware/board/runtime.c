/* Start-up, and output through semihosting. */
#include "board.h"

enum { SYS_OPEN = 1, SYS_WRITE = 5, SYS_EXIT = 0x18, OPEN_FOR_WRITING = 4 };
enum { APPLICATION_EXIT = 0x20026, RUN_TIME_ERROR = 0x20023 };

extern uint32_t data_start[], data_end[], data_image[], bss_end[];
int main(void);

static uintptr_t console;

void board_write(const uint8_t *bytes, size_t length) {
    const uintptr_t arguments[] = {console, (uintptr_t)bytes, length};
    board_semihost(SYS_WRITE, arguments);
}

void board_print(const char *text) {
    for (; *text; text++)
        board_write((const uint8_t *)text, 1);
}

void board_exit(int failed) {
    for (;;)
        board_semihost(SYS_EXIT, (void *)(failed ? RUN_TIME_ERROR : APPLICATION_EXIT));
}

void board_start(void) {
    const uint32_t *image = data_image;
    for (volatile uint32_t *word = data_start; word < bss_end; word++)
        *word = word < data_end ? *image++ : 0;
    static const struct {
        const char *name;
        uintptr_t mode, length;
    } terminal = {":tt", OPEN_FOR_WRITING, 3};
    console = board_semihost(SYS_OPEN, &terminal);
    board_exit(main());
}
