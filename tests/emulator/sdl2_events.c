/* What an X server cannot be made to do: refuse full-screen, reset a renderer, suspend. It runs on
 * SDL's dummy video driver, linked with --wrap=SDL_SetWindowFullscreen. */
#include "../c/check.h"
#include "vidarb_sdl2.h"

static vidarb_sdl2 host;
static int refusing;

int __real_SDL_SetWindowFullscreen(SDL_Window *window, Uint32 flags);

int __wrap_SDL_SetWindowFullscreen(SDL_Window *window, Uint32 flags) {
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
    vidarb_sdl2_event(&host, &(SDL_Event){.type = type});
    host.focus_unsettled = 0;
    vidarb_sdl2_update(&host);
}

static vidarb_status create(uint32_t api, SDL_Window *window, uint32_t mode,
                            vidarb_device *device) {
    vidarb_object object;
    CHECK(vidarb_create_object(&host.arbiter, api, 0, &object) == VIDARB_OK);
    return vidarb_sdl2_create_device(&host, object, 0, window, window, mode, device);
}

int main(void) {
    vidarb_device device = 0;
    CHECK(vidarb_sdl2_init(&host) == VIDARB_ERR_UNINITIALIZED);
    CHECK(SDL_Init(SDL_INIT_VIDEO) == 0 && vidarb_sdl2_init(&host) == VIDARB_OK);
    SDL_Window *window = SDL_CreateWindow("test", 0, 0, 64, 64, 0);

    refusing = 1;
    CHECK(create(VIDARB_API_D3D9, window, VIDARB_FULLSCREEN, &device) == VIDARB_ERR_RESET_FAILED);
    CHECK(!device && create(VIDARB_API_D3D9, window, VIDARB_WINDOWED, &device) == VIDARB_OK);
    CHECK(create(VIDARB_API_D3D9, window, VIDARB_WINDOWED, &device) == VIDARB_ERR_ARGUMENT);
    CHECK(vidarb_sdl2_reset(&host, device, VIDARB_FULLSCREEN) == VIDARB_ERR_RESET_FAILED);
    CHECK(vidarb_frame(&host.arbiter, device) == VIDARB_RESET && !holder());

    refusing = 0;
    CHECK(vidarb_sdl2_reset(&host, device, VIDARB_FULLSCREEN) == VIDARB_OK &&
          is_fullscreen(window));
    send(SDL_RENDER_DEVICE_RESET);
    CHECK(vidarb_frame(&host.arbiter, device) == VIDARB_RESET && holder() == device);
    CHECK(vidarb_sdl2_destroy_device(&host, device) == VIDARB_OK && !is_fullscreen(window));

    CHECK(create(VIDARB_API_D3D9EX, window, VIDARB_FULLSCREEN, &device) == VIDARB_OK);
    for (refusing = 0; refusing <= 1; refusing++) {
        send(SDL_APP_WILLENTERBACKGROUND);
        CHECK(!is_fullscreen(window) && !holder());
        send(SDL_APP_DIDENTERFOREGROUND);
        CHECK(is_fullscreen(window) == !refusing && holder() == (refusing ? 0 : device));
    }

    refusing = 0;
    CHECK(vidarb_sdl2_reset(&host, device, VIDARB_FULLSCREEN) == VIDARB_OK);
    SDL_DestroyWindow(window);
    send(SDL_USEREVENT);
    CHECK(!holder());
    SDL_Quit();
    return 0;
}
