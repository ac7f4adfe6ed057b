/* A game and an editor, in two processes. At each step the host looks at the monitors. */
#include <sys/socket.h>

#include "client.h"

/* An ioctl's own failure, apart from the arbiter's statuses. */
#define FAILS(error) (1000 + (error))

struct message {
    unsigned long command;
    request it;
};

static int screens, to_game;

/* The red of each pixel says whose picture it is, and the rest where the pixel belongs. */
static int perform(unsigned long command, request *it, uint32_t painter) {
    static uint32_t pixels[1024 * 768];
    for (uint32_t i = 0; command == VIDARB_BOCHS_PRESENT && i < it->width * it->height; i++)
        pixels[i] = (painter + it->adapter) << 16 | i / it->width % 256 << 8 | i % it->width % 256;
    it->pixels = (uintptr_t)pixels;
    return it->status = ioctl(screens, command, it) == 0 ? it->status : FAILS(errno);
}

static int editor(unsigned long command, request *it) {
    return perform(command, it, 20);
}

static int game(unsigned long command, request *it) {
    const struct message message = {command, *it};
    CHECK(write(to_game, &message, sizeof message) > 0 && read(to_game, it, sizeof *it) > 0);
    return it->status;
}

static pid_t start_game(void) {
    int ends[2];
    CHECK(socketpair(AF_UNIX, SOCK_SEQPACKET, 0, ends) == 0);
    const pid_t child = fork();
    screens = open_screens();
    to_game = ends[0];
    for (struct message message; !child;) {
        CHECK(read(ends[1], &message, sizeof message) > 0);
        perform(message.command, &message.it, 10);
        CHECK(write(ends[1], &message.it, sizeof message.it) > 0);
    }
    return child;
}

static void look(const char *step) {
    printf("look: %s\n", step);
    fflush(stdout);
    CHECK(getchar() == '\n');
}

static int editor_wakes(int milliseconds) {
    return poll(&(struct pollfd){screens, POLLIN, 0}, 1, milliseconds);
}

static void kill_once_editor_sleeps(pid_t victim) {
    char script[80];
    snprintf(script, sizeof script, "until grep -q '(story) S' /proc/%d/stat; do :; done",
             getppid());
    _exit(system(script) || kill(victim, SIGKILL));
}

int main(void) {
    const pid_t child = start_game();
    /* Both call their window 1, and those are two windows. */
    request left = {.window = 1, .mode = VIDARB_FULLSCREEN, .width = 800, .height = 600};
    request right = left, page = {.adapter = 1, .window = 1, .width = 1024, .height = 768};
    CHECK(editor(VIDARB_BOCHS_CREATE, &page) == 0 && editor(VIDARB_BOCHS_PRESENT, &page) == 0);
    CHECK(!editor_wakes(0));
    look("the editor is windowed");

    CHECK(game(VIDARB_BOCHS_CREATE, &left) == 0 && game(VIDARB_BOCHS_PRESENT, &left) == 0);
    CHECK(editor_wakes(0) && editor(VIDARB_BOCHS_TEST, &page) == VIDARB_WAIT && !editor_wakes(0));
    page.mode = VIDARB_FULLSCREEN;
    CHECK(editor(VIDARB_BOCHS_RESET, &page) == VIDARB_ERR_LOST);
    look("the game takes one monitor, and the editor cannot have the other");

    right.adapter = 1;
    right.window = 2;
    CHECK(game(VIDARB_BOCHS_CREATE, &right) == VIDARB_ERR_LOST);
    right.window = 1;
    CHECK(game(VIDARB_BOCHS_CREATE, &right) == 0 && game(VIDARB_BOCHS_PRESENT, &right) == 0);
    look("with the same focus window, the game can");

    request stolen = right;
    CHECK(editor(VIDARB_BOCHS_PRESENT, &page) == VIDARB_ERR_LOST);
    CHECK(editor(VIDARB_BOCHS_PRESENT, &stolen) == FAILS(ENOENT));
    CHECK(editor(VIDARB_BOCHS_DESTROY, &stolen) == FAILS(ENOENT));
    look("the editor presents, also with the game's handle");

    CHECK(editor(VIDARB_BOCHS_ACTIVATE, &page) == 0);
    CHECK(game(VIDARB_BOCHS_PRESENT, &left) == VIDARB_ERR_LOST);
    look("Alt-Tab to the editor");

    CHECK(game(VIDARB_BOCHS_ACTIVATE, &left) == 0 &&
          game(VIDARB_BOCHS_TEST, &left) == VIDARB_RESET);
    CHECK(game(VIDARB_BOCHS_RESET, &left) == 0 && game(VIDARB_BOCHS_PRESENT, &left) == 0);
    CHECK(game(VIDARB_BOCHS_RESET, &right) == 0 && game(VIDARB_BOCHS_PRESENT, &right) == 0);
    look("and back");

    left.mode = VIDARB_WINDOWED;
    CHECK(game(VIDARB_BOCHS_RESET, &left) == 0 && game(VIDARB_BOCHS_PRESENT, &left) == 0);
    CHECK(editor(VIDARB_BOCHS_TEST, &page) == VIDARB_WAIT && !editor_wakes(0));
    look("the game gives up one monitor, and still owns exclusive mode");

    if (!fork())
        kill_once_editor_sleeps(child);
    CHECK(editor_wakes(-1) && editor(VIDARB_BOCHS_TEST, &page) == VIDARB_RESET);
    look("the game is killed");

    request other = page;
    other.adapter = 0;
    CHECK(editor(VIDARB_BOCHS_RESET, &page) == 0 && editor(VIDARB_BOCHS_PRESENT, &page) == 0);
    CHECK(editor(VIDARB_BOCHS_CREATE, &other) == 0 && editor(VIDARB_BOCHS_PRESENT, &other) == 0);
    look("the editor takes both");

    second_card("unbind");
    CHECK(editor_wakes(0) && editor(VIDARB_BOCHS_PRESENT, &page) == VIDARB_ERR_LOST);
    look("a card is unbound");

    second_card("bind");
    CHECK(editor(VIDARB_BOCHS_RESET, &page) == 0 && editor(VIDARB_BOCHS_PRESENT, &page) == 0);
    look("and bound again");

    CHECK(close(screens) == 0);
    look("the editor closes its file");
    return 0;
}
