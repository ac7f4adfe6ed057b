/* A game takes two monitors, an editor has to wait, and each recovers in turn. */
#include <stdio.h>
#include <stdlib.h>

#include <vidarb.h>

enum { GAME_WINDOW = 1, EDITOR_WINDOW = 2 };

static vidarb_arbiter arbiter;

static void must(vidarb_status status) {
    if (status != VIDARB_OK) {
        fprintf(stderr, "vidarb: %s\n", vidarb_status_text(status));
        exit(EXIT_FAILURE);
    }
}

/* What a host does for each device, each frame. */
static void frame(const char *name, vidarb_device device, uint32_t mode) {
    char why[VIDARB_CAUSES_TEXT_SIZE];
    uint32_t causes;
    switch (vidarb_frame(&arbiter, device)) {
    case VIDARB_DRAW:
        printf("  %s draws\n", name);
        break;
    case VIDARB_RESET:
        must(vidarb_reset(&arbiter, device, mode));
        printf("  %s resets\n", name);
        break;
    default:
        must(vidarb_causes(&arbiter, device, &causes));
        must(vidarb_causes_text(causes, why, sizeof why));
        printf("  %s waits: %s\n", name, why);
    }
}

int main(void) {
    vidarb_object game, editor;
    vidarb_device left, right, preview;
    must(vidarb_init(&arbiter, 2));
    must(vidarb_create_object(&arbiter, VIDARB_API_D3D9, 0, &game));
    must(vidarb_create_object(&arbiter, VIDARB_API_D3D9, 0, &editor));
    must(vidarb_create_device(&arbiter, editor, 1, EDITOR_WINDOW, VIDARB_WINDOWED, &preview));

    puts("The game goes full-screen on both monitors.");
    must(vidarb_create_device(&arbiter, game, 0, GAME_WINDOW, VIDARB_FULLSCREEN, &left));
    must(vidarb_create_device(&arbiter, game, 1, GAME_WINDOW, VIDARB_FULLSCREEN, &right));
    frame("left", left, VIDARB_FULLSCREEN);
    frame("right", right, VIDARB_FULLSCREEN);
    frame("preview", preview, VIDARB_WINDOWED);

    puts("The user switches to the editor.");
    must(vidarb_activate(&arbiter, EDITOR_WINDOW));
    frame("left", left, VIDARB_FULLSCREEN);
    frame("preview", preview, VIDARB_WINDOWED);
    frame("preview", preview, VIDARB_WINDOWED);

    puts("And back.");
    must(vidarb_activate(&arbiter, GAME_WINDOW));
    frame("left", left, VIDARB_FULLSCREEN);
    frame("right", right, VIDARB_FULLSCREEN);
    frame("preview", preview, VIDARB_WINDOWED);
    return EXIT_SUCCESS;
}
