/* What an X server cannot be made to do: refuse full-screen, reset a renderer, suspend. It runs on
 * SDL's dummy video driver, linked with --wrap=SDL_SetWindowFullscreen. */
#include "../c/check.h"
#include "either.h"

#ifdef WITH_SDL3
typedef bool switch_result, switch_flags;
#define BACKGROUND SDL_EVENT_WILL_ENTER_BACKGROUND
#define FOREGROUND SDL_EVENT_DID_ENTER_FOREGROUND
#define TARGETS_RESET SDL_EVENT_RENDER_TARGETS_RESET
#define DEVICE_RESET SDL_EVENT_RENDER_DEVICE_RESET
#else
typedef int switch_result;
typedef Uint32 switch_flags;
#define BACKGROUND SDL_APP_WILLENTERBACKGROUND
#define FOREGROUND SDL_APP_DIDENTERFOREGROUND
#define TARGETS_RESET SDL_RENDER_TARGETS_RESET
#define DEVICE_RESET SDL_RENDER_DEVICE_RESET
#endif

static vidarb_sdl host;
static int refusing;
static Uint32 sender;

switch_result __real_SDL_SetWindowFullscreen(SDL_Window *window, switch_flags flags);

switch_result __wrap_SDL_SetWindowFullscreen(SDL_Window *window, switch_flags flags) {
    return refusing && flags ? SDL_SetError("no") : __real_SDL_SetWindowFullscreen(window, flags);
}

static int is_fullscreen(SDL_Window *window) {
    return (SDL_GetWindowFlags(window) & SDL_WINDOW_FULLSCREEN) != 0;
}

static vidarb_device holder(void) {
    vidarb_device device;
    CHECK(vidarb_holder(&host.arbiter, 0, &device) == VIDARB_OK);
    return device;
}

/* The dummy driver has no focus to settle on, and a slow run must not come to read it. */
static void send(Uint32 type) {
    SDL_Event event = {.type = type};
#ifdef WITH_SDL3
    event.render.windowID = sender;
#endif
    vidarb_sdl_event(&host, &event);
    host.state.unsettled = 0;
    vidarb_sdl_update(&host);
}

static vidarb_status create(uint32_t api, SDL_Window *window, uint32_t mode,
                            vidarb_device *device) {
    vidarb_object object;
    CHECK(vidarb_create_object(&host.arbiter, api, 0, &object) == VIDARB_OK);
    return vidarb_sdl_create_device(&host, object, 0, window, window, mode, device);
}

int main(void) {
    vidarb_device device = 0;
    CHECK(vidarb_sdl_init(&host) == VIDARB_ERR_UNINITIALIZED);
    CHECK(WORKED(SDL_Init(SDL_INIT_VIDEO)) && vidarb_sdl_init(&host) == VIDARB_OK);
    SDL_Window *window = open_window("test", 0, 0);
    sender = SDL_GetWindowID(window);

    refusing = 1;
    CHECK(create(VIDARB_API_D3D9, window, VIDARB_FULLSCREEN, &device) == VIDARB_ERR_RESET_FAILED);
    CHECK(!device && create(VIDARB_API_D3D9, window, VIDARB_WINDOWED, &device) == VIDARB_OK);
    CHECK(create(VIDARB_API_D3D9, window, VIDARB_WINDOWED, &device) == VIDARB_ERR_ARGUMENT);
    CHECK(vidarb_sdl_reset(&host, device, VIDARB_FULLSCREEN) == VIDARB_ERR_RESET_FAILED);
    CHECK(vidarb_frame(&host.arbiter, device) == VIDARB_RESET && !holder());

    refusing = 0;
    CHECK(vidarb_sdl_reset(&host, device, VIDARB_FULLSCREEN) == VIDARB_OK && is_fullscreen(window));
    send(TARGETS_RESET);
    CHECK(vidarb_frame(&host.arbiter, device) == VIDARB_DRAW);
    send(DEVICE_RESET);
    CHECK(vidarb_frame(&host.arbiter, device) == VIDARB_RESET && holder() == device);
    CHECK(vidarb_sdl_destroy_device(&host, device) == VIDARB_OK && !is_fullscreen(window));

    CHECK(create(VIDARB_API_D3D9EX, window, VIDARB_FULLSCREEN, &device) == VIDARB_OK);
    for (refusing = 0; refusing <= 1; refusing++) {
        send(BACKGROUND);
        CHECK(!is_fullscreen(window) && !holder());
        send(FOREGROUND);
        CHECK(is_fullscreen(window) == !refusing && holder() == (refusing ? 0 : device));
    }

    refusing = 0;
    CHECK(vidarb_sdl_reset(&host, device, VIDARB_FULLSCREEN) == VIDARB_OK);
    SDL_DestroyWindow(window);
    send(0);
    CHECK(!holder());

    /* SDL3 says whose renderer it was, and SDL2 does not. */
    vidarb_device other;
    CHECK(create(VIDARB_API_D3D9, open_window("other", 0, 0), VIDARB_WINDOWED, &other) == 0);
    CHECK(create(VIDARB_API_D3D9, window = open_window("", 0, 0), VIDARB_WINDOWED, &device) == 0);
    sender = SDL_GetWindowID(window);
    send(DEVICE_RESET);
    CHECK(vidarb_frame(&host.arbiter, device) == VIDARB_RESET);
    CHECK(vidarb_frame(&host.arbiter, other) ==
          (SDL_MAJOR_VERSION == 3 ? VIDARB_DRAW : VIDARB_RESET));
    SDL_Quit();
    return 0;
}
