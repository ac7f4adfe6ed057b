/* A game on two monitors and an editor, each window showing its device's state and why. */
#include "either.h"

#ifdef WITH_SDL3
#include <SDL3/SDL_main.h>
#define draw_text(renderer, x, y, text) SDL_RenderDebugText(renderer, (float)(x), (float)(y), text)
#else
#include <SDL_test.h>
#define draw_text SDLTest_DrawString
#endif

typedef struct program {
    vidarb_object object;
    uint32_t mode;
    int leaking;
} program;

typedef struct view {
    const char *name;
    program *program;
    uint32_t adapter;
    SDL_Window *window;
    SDL_Renderer *renderer;
    vidarb_device device;
} view;

static vidarb_sdl host;
static program game, editor;
static view views[] = {{.name = "Editor", .program = &editor, .adapter = 1},
                       {.name = "Game, left", .program = &game, .adapter = 0},
                       {.name = "Game, right", .program = &game, .adapter = 1}};
enum { EDITOR, LEFT, RIGHT, VIEWS };

/* Returns whether it could. */
static int open_view(view *it, int x, int y) {
    SDL_Rect monitor;
    if (!WORKED(SDL_GetDisplayBounds(vidarb_sdl_display(&host, it->adapter), &monitor))) {
        SDL_SetError("the demo needs two monitors");
        return 0;
    }
    it->window = open_window(it->name, monitor.x + x, monitor.y + y);
    it->renderer = it->window ? open_renderer(it->window) : NULL;
    if (!it->renderer)
        return 0;
    /* The game's two devices share one focus window, which is what lets both be full-screen. */
    SDL_Window *focus = views[it->program == &game ? LEFT : EDITOR].window;
    const vidarb_status status = vidarb_sdl_create_device(
        &host, it->program->object, it->adapter, it->window, focus, VIDARB_WINDOWED, &it->device);
    SDL_SetError("%s", vidarb_status_text(status));
    return status == VIDARB_OK;
}

static void draw(const view *it, const char *state, const char *why, SDL_Color colour) {
    const char *keys[] = {"F  full-screen or windowed", "Tab  the other program",
                          it->program->leaking ? "L  free the leaked texture" : "L  leak a texture",
                          "S  suspend or resume", "Q  quit"};
    char title[256];
    SDL_snprintf(title, sizeof title, "%s: %s%s%s%s%s", it->name, state, *why ? ": " : "", why,
                 it->program->leaking ? " [leaking]" : "",
                 it->window == SDL_GetKeyboardFocus() ? " [focus]" : "");
    if (SDL_strcmp(title, SDL_GetWindowTitle(it->window)) != 0)
        SDL_SetWindowTitle(it->window, title);

    const int full = (SDL_GetWindowFlags(it->window) & SDL_WINDOW_FULLSCREEN) != 0;
    SDL_SetRenderScale(it->renderer, full ? 4 : 1.75f, full ? 4 : 1.75f);
    SDL_SetRenderDrawColor(it->renderer, colour.r, colour.g, colour.b, 255);
    SDL_RenderClear(it->renderer);
    SDL_SetRenderDrawColor(it->renderer, 255, 255, 255, 255);
    draw_text(it->renderer, 12, 14, it->name);
    draw_text(it->renderer, 12, 34, state);
    draw_text(it->renderer, 12, 48, why);
    SDL_SetRenderDrawColor(it->renderer, 190, 200, 210, 255);
    for (int line = 0; line < 5; line++)
        draw_text(it->renderer, 12, 90 + 14 * line, keys[line]);
    SDL_RenderPresent(it->renderer);
}

static void frame(const view *it) {
    char why[VIDARB_CAUSES_TEXT_SIZE];
    uint32_t causes = 0;
    vidarb_status status = vidarb_frame(&host.arbiter, it->device);
    if (status == VIDARB_RESET)
        status = vidarb_sdl_reset(&host, it->device, it->program->mode);

    if (status == VIDARB_DRAW) {
        const int full = it->program->mode == VIDARB_FULLSCREEN;
        draw(it, full ? "drawing, full-screen" : "drawing", "", (SDL_Color){24, 96, 64, 255});
    } else if (status == VIDARB_WAIT) {
        vidarb_causes(&host.arbiter, it->device, &causes);
        vidarb_causes_text(causes, why, sizeof why);
        draw(it, "lost", why, (SDL_Color){136, 36, 44, 255});
    } else {
        draw(it, "needs a reset", vidarb_status_text(status), (SDL_Color){140, 96, 16, 255});
    }
}

/* A key goes to the program whose window has the focus. Returns whether to go on. */
static int press(SDL_Keycode key, program *target) {
    static int suspended;
    if (key == 'f')
        target->mode = target->mode == VIDARB_WINDOWED ? VIDARB_FULLSCREEN : VIDARB_WINDOWED;
    else if (key == 'l')
        target->leaking = !target->leaking;
    else if (key == 's')
        ((suspended = !suspended) ? vidarb_suspend : vidarb_resume)(&host.arbiter);
    else if (key == SDLK_TAB)
        SDL_RaiseWindow(views[target == &game ? EDITOR : LEFT].window);

    for (const view *it = views; it < views + VIEWS; it++) {
        if (it->program == target && key == 'f')
            vidarb_sdl_reset(&host, it->device, target->mode);
        if (it->program == target && key == 'l')
            (target->leaking ? vidarb_hold : vidarb_drop)(&host.arbiter, it->device,
                                                          VIDARB_KIND_DEFAULT_POOL);
    }
    return key != 'q' && key != SDLK_ESCAPE;
}

static int handle(const SDL_Event *event) {
    vidarb_sdl_event(&host, event);
    if (event->type == SDL_EVENT_KEY_DOWN && !event->key.repeat) {
        const int in_editor = event->key.windowID == SDL_GetWindowID(views[EDITOR].window);
        return press(KEY_OF(event), in_editor ? &editor : &game);
    }
    return event->type != SDL_EVENT_QUIT && !IS_CLOSE(event);
}

int main(int argc, char **argv) {
    (void)argc;
    (void)argv;
    if (!WORKED(SDL_Init(SDL_INIT_VIDEO)) || vidarb_sdl_init(&host) != VIDARB_OK ||
        vidarb_create_object(&host.arbiter, VIDARB_API_D3D9, 0, &game.object) != VIDARB_OK ||
        vidarb_create_object(&host.arbiter, VIDARB_API_D3D9, 0, &editor.object) != VIDARB_OK ||
        !open_view(&views[EDITOR], 340, 430) || !open_view(&views[LEFT], 60, 60) ||
        !open_view(&views[RIGHT], 60, 60)) {
        SDL_Log("vidarb demo: %s", SDL_GetError());
        return 1;
    }
    for (int running = 1; running; SDL_Delay(16)) {
        for (SDL_Event event; SDL_PollEvent(&event);)
            running &= handle(&event);
        vidarb_sdl_update(&host);
        for (const view *it = views; it < views + VIEWS; it++)
            frame(it);
    }
    SDL_Quit();
    return 0;
}
