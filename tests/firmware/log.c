/* A scripted story, whose log is log.txt. Its sink calls back into the library, which must refuse.
 */
#include "board/board.h"

static vidarb_arbiter arbiter;

void vidarb_hook_log(const uint8_t *bytes, size_t length) {
    if (vidarb_unplug(&arbiter, 0) != VIDARB_ERR_BUSY)
        board_exit(1);
    board_write(bytes, length);
}

int main(void) {
    vidarb_object game, editor;
    vidarb_device screen, preview;
    return vidarb_init(&arbiter, 2) || vidarb_activate(&arbiter, 9) ||
           vidarb_create_object(&arbiter, VIDARB_API_D3D9, 0, &game) ||
           vidarb_create_object(&arbiter, VIDARB_API_D3D9, 0, &editor) ||
           vidarb_create_device(&arbiter, editor, 1, 2, VIDARB_WINDOWED, &preview) ||
           vidarb_create_device(&arbiter, game, 0, 1, VIDARB_FULLSCREEN, &screen) ||
           vidarb_test(&arbiter, preview) != VIDARB_ERR_LOST ||
           vidarb_test(&arbiter, game) != VIDARB_ERR_BAD_HANDLE ||
           vidarb_reset(&arbiter, preview, VIDARB_WINDOWED) != VIDARB_ERR_LOST ||
           vidarb_mode_change(&arbiter, 1) ||
           vidarb_report_failed_reset(&arbiter, screen, VIDARB_WINDOWED) !=
               VIDARB_ERR_RESET_FAILED ||
           vidarb_deactivate(&arbiter, 1);
}
