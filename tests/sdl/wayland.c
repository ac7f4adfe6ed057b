/* Stories of focus on Wayland, one for each run. wayland.sh provides the compositor, sway, which
 * these both command and ask where the windows really are. */
#define _POSIX_C_SOURCE 200809L
#include <signal.h>
#include <stdarg.h>
#include <string.h>
#include <sys/prctl.h>
#include <unistd.h>

#include "frames.h"

/* How long a slow game stays away from its loop: longer than the glue lets the focus settle. */
enum { LOADING_MS = 300, MONITOR_WIDTH = 640 };

typedef struct view {
    const char *title;
    SDL_Window *window;
    SDL_Renderer *renderer;
    vidarb_device device;
    uint32_t mode;
    int frames_missed;
} view;

static vidarb_object game_object;
static view game = {.title = "game"}, right = {.title = "right"}, editor = {.title = "editor"};

static int succeeds(const char *format, ...) {
    char command[400];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(command, sizeof command, format, arguments);
    va_end(arguments);
    return system(command) == 0;
}

/* Whether sway has a window with this title, of which a jq condition is true. */
static int sway_has(const char *title, const char *condition) {
    return succeeds("swaymsg -t get_tree | jq -e 'any(.. | objects; .name == \"%s\" and %s)' "
                    ">/dev/null",
                    title, condition);
}

static void sway_focus(const char *title) {
    CHECK(succeeds("swaymsg -q '[title=^%s$] focus'", title));
}

static int fills(const view *shown, int monitor) {
    char condition[80];
    snprintf(condition, sizeof condition, ".fullscreen_mode == 1 and .rect.x == %d",
             monitor * MONITOR_WIDTH);
    return sway_has(shown->title, condition);
}

static uint32_t causes_of(const view *shown) {
    uint32_t causes;
    CHECK(vidarb_causes(&host.arbiter, shown->device, &causes) == VIDARB_OK);
    return causes;
}

static void present(const view *shown) {
    SDL_RenderClear(shown->renderer);
    SDL_RenderPresent(shown->renderer);
}

/* Like most games, this presents only when the arbiter says to draw. */
static void draw_if_allowed(view *shown) {
    if (!shown->device)
        return;
    vidarb_status status = vidarb_frame(&host.arbiter, shown->device);
    shown->frames_missed += status != VIDARB_DRAW;
    if (status == VIDARB_RESET)
        status = vidarb_sdl_reset(&host, shown->device, shown->mode);
    if (status == VIDARB_DRAW)
        present(shown);
}

static void draw(void) {
    draw_if_allowed(&game);
    draw_if_allowed(&right);
    draw_if_allowed(&editor);
}

static void open_view(view *shown) {
#ifdef WITH_SDL3
    shown->window = SDL_CreateWindow(shown->title, 320, 240, SDL_WINDOW_RESIZABLE);
#else
    shown->window = open_window(shown->title, SDL_WINDOWPOS_UNDEFINED, SDL_WINDOWPOS_UNDEFINED);
#endif
    CHECK(shown->window && (shown->renderer = open_renderer(shown->window)) != NULL);
}

static void go_fullscreen(view *shown, uint32_t adapter) {
    shown->mode = VIDARB_FULLSCREEN;
    CHECK(vidarb_sdl_create_device(&host, game_object, adapter, shown->window, game.window,
                                   shown->mode, &shown->device) == VIDARB_OK);
}

static void start_game(uint32_t adapter) {
    open_view(&game);
    go_fullscreen(&game, adapter);
    SDL_Delay(LOADING_MS);
}

static void show_until_focused(view *shown) {
    open_view(shown);
    present(shown);
    EVENTUALLY(SDL_GetKeyboardFocus() == shown->window);
}

/* The game appears on a monitor and stays there, and is not lost for a single frame. */
static void game_keeps(int monitor) {
    EVENTUALLY(fills(&game, monitor) || game.frames_missed);
    settle();
    CHECK(game.frames_missed == 0 && fills(&game, monitor));
}

static void game_goes_to_background(void) {
    EVENTUALLY(causes_of(&game) == VIDARB_CAUSE_BACKGROUND);
    EVENTUALLY(sway_has("game", ".fullscreen_mode == 0"));
}

static void game_comes_back(int monitor) {
    EVENTUALLY(vidarb_frame(&host.arbiter, game.device) == VIDARB_DRAW && fills(&game, monitor));
    game.frames_missed = 0;
    game_keeps(monitor);
}

static void sway_focus_monitor(int monitor) {
    CHECK(succeeds("swaymsg -q focus output HEADLESS-%d", monitor + 1));
}

/* Another process opens a window, and ends when this one does. The focus is left on monitor 0. */
static void start_other_program(int monitor) {
    sway_focus_monitor(monitor);
    if (fork() == 0) {
        prctl(PR_SET_PDEATHSIG, SIGKILL);
        _exit(execl("/proc/self/exe", "wayland", "other-program", (char *)NULL));
    }
    EVENTUALLY(sway_has("other", ".focused"));
    sway_focus_monitor(0);
}

static void other_program(void) {
    view other = {.title = "other"};
    for (open_view(&other);; run_frame(), SDL_Delay(100))
        present(&other);
}

static void no_keyboard(void) {
    start_game(0);
    game_keeps(0);
    CHECK(!SDL_GetKeyboardFocus() && vidarb_suspend(&host.arbiter) == VIDARB_OK);
    EVENTUALLY(sway_has("game", ".fullscreen_mode == 0"));
    settle();
    CHECK(vidarb_resume(&host.arbiter) == VIDARB_OK);
    game_comes_back(0);
}

static void slow_start(void) {
    start_game(0);
    game_keeps(0);
    EVENTUALLY(SDL_GetKeyboardFocus() == game.window);
}

/* The launcher's loss of the focus is not the game's, even if the game's loop reads it. */
static void launcher(void) {
    view splash = {.title = "launcher"};
    show_until_focused(&splash);
    start_game(0);
    SDL_DestroyRenderer(splash.renderer);
    SDL_DestroyWindow(splash.window);
    for (int frame = 0; frame < 3; frame++, SDL_Delay(LOADING_MS)) {
        pass_events();
        vidarb_sdl_update(&host);
    }
    game_keeps(0);
}

/* While the window is hidden, the other program has the focus. */
static void shown_again(void) {
    start_other_program(0);
    slow_start();
    SDL_HideWindow(game.window);
    SDL_ShowWindow(game.window);
    pass_events();
    SDL_Delay(LOADING_MS);
    game_keeps(0);

    SDL_HideWindow(game.window);
    EVENTUALLY(causes_of(&game) == VIDARB_CAUSE_BACKGROUND);
    SDL_ShowWindow(game.window);
    game_comes_back(0);
}

static void second_monitor(void) {
    start_other_program(0);
    start_game(1);
    game_keeps(1);
    CHECK(!SDL_GetKeyboardFocus());
}

/* The window has the focus on the first monitor when it is sent to the second. */
static void sent_to_second(void) {
    start_other_program(0);
    show_until_focused(&game);
    go_fullscreen(&game, 1);
    game_keeps(1);
}

static void keyboard_unplugged(void) {
    slow_start();
    CHECK(getenv("KEYBOARD_PROCESS") && kill(atoi(getenv("KEYBOARD_PROCESS")), SIGTERM) == 0);
    EVENTUALLY(succeeds("swaymsg -t get_inputs | jq -e 'length == 0' >/dev/null"));
#ifdef WITH_SDL3
    game_keeps(0);
#else
    /* SDL2 reports exactly what it does for Alt-Tab. */
    game_goes_to_background();
    if (fork() == 0) {
        prctl(PR_SET_PDEATHSIG, SIGKILL);
        _exit(execlp("wtype", "wtype", "-s", "600000", "a", (char *)NULL));
    }
    game_comes_back(0);
#endif
}

static void first_monitor_from_second(void) {
    sway_focus_monitor(1);
    start_game(0);
    game_keeps(0);
}

/* The focus stays in another of the program's windows, and counts only once it moves. */
static void editor_keeps_focus(void) {
    vidarb_object object;
    show_until_focused(&editor);
    CHECK(vidarb_create_object(&host.arbiter, VIDARB_API_D3D9, 0, &object) == VIDARB_OK);
    CHECK(vidarb_sdl_create_device(&host, object, 0, editor.window, editor.window, VIDARB_WINDOWED,
                                   &editor.device) == VIDARB_OK);
    start_game(1);
    game_keeps(1);
    CHECK(SDL_GetKeyboardFocus() == editor.window && causes_of(&editor) != 0);

    sway_focus("game");
    sway_focus("editor");
    game_goes_to_background();
    EVENTUALLY(vidarb_frame(&host.arbiter, editor.device) == VIDARB_DRAW);
}

static void switch_away(void) {
    start_other_program(1);
    slow_start();
    sway_focus("other");
    game_goes_to_background();
    sway_focus("game");
    game_comes_back(0);
}

/* The focus comes and goes before the game reads any event. */
static void switch_while_loading(void) {
    start_other_program(1);
    start_game(0);
    present(&game);
    UNTIL(sway_has("game", ".focused"), (void)0);
    sway_focus("other");
    game_goes_to_background();
}

static void two_monitors(void) {
    start_other_program(1);
    start_game(0);
    open_view(&right);
    go_fullscreen(&right, 1);
    game_keeps(0);
    EVENTUALLY(fills(&right, 1));
    sway_focus("right");
    EVENTUALLY(SDL_GetKeyboardFocus() == right.window);
    game_keeps(0);

    sway_focus("other");
    game_goes_to_background();
    sway_focus("right");
    game_comes_back(0);
    EVENTUALLY(fills(&right, 1));
}

int main(int argc, char **argv) {
    static const struct {
        const char *name;
        void (*play)(void);
    } stories[] = {{"other-program", other_program},
                   {"no-keyboard", no_keyboard},
                   {"slow-start", slow_start},
                   {"launcher", launcher},
                   {"shown-again", shown_again},
                   {"second-monitor", second_monitor},
                   {"first-monitor-from-second", first_monitor_from_second},
                   {"sent-to-second", sent_to_second},
                   {"keyboard-unplugged", keyboard_unplugged},
                   {"editor-keeps-focus", editor_keeps_focus},
                   {"switch-away", switch_away},
                   {"switch-while-loading", switch_while_loading},
                   {"two-monitors", two_monitors}};
    size_t story = 0;
    CHECK(argc == 2);
    while (strcmp(stories[story].name, argv[1]) != 0)
        CHECK(++story < SDL_arraysize(stories));

    CHECK(WORKED(SDL_Init(SDL_INIT_VIDEO)) && strcmp(SDL_GetCurrentVideoDriver(), "wayland") == 0);
    CHECK(vidarb_sdl_init(&host) == VIDARB_OK);
    CHECK(vidarb_create_object(&host.arbiter, VIDARB_API_D3D9, 0, &game_object) == VIDARB_OK);
    stories[story].play();
    SDL_Quit();
    return 0;
}
