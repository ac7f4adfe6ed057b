/* Writes a snapshot to standard output. No number in its state reads the same from both ends. */
#include <stdio.h>
#include <vidarb.h>

int main(void) {
    static vidarb_arbiter screens;
    static unsigned char snapshot[VIDARB_SNAPSHOT_SIZE];
    const vidarb_window game_window = 0x0102030405060708, editor_window = 0x1112131415161718;
    vidarb_object game, editor;
    vidarb_device view, panel;
    size_t length;
    if (vidarb_init(&screens, 11) || vidarb_create_object(&screens, VIDARB_API_D3D9, 0, &game) ||
        vidarb_create_object(&screens, VIDARB_API_D3D9EX, 0, &editor) ||
        vidarb_create_device(&screens, editor, 9, editor_window, VIDARB_WINDOWED, &panel) ||
        vidarb_create_device(&screens, game, 0, game_window, VIDARB_FULLSCREEN, &view))
        return 1;
    for (int i = 0; i < 0x102; i++)
        if (vidarb_hold(&screens, view, VIDARB_KIND_DEFAULT_POOL) ||
            vidarb_hold(&screens, view, VIDARB_KIND_STATE_BLOCK))
            return 1;
    if (vidarb_save(&screens, snapshot, sizeof snapshot, &length))
        return 1;
    return fwrite(snapshot, 1, length, stdout) != length ||
           vidarb_restore(&screens, snapshot, length);
}
