/* The smallest use of the glue: fills one monitor with blue until its window is closed.
 * docs/sdl.md explains it. */
#include <SDL3/SDL_main.h>

#include "vidarb_sdl3.h"

static vidarb_sdl3 host;

static vidarb_status play(SDL_Window *window, SDL_Renderer *renderer, uint32_t adapter) {
    vidarb_object game;
    vidarb_device device;
    vidarb_status status = vidarb_sdl3_init(&host);
    if (status == VIDARB_OK)
        status = vidarb_create_object(&host.arbiter, VIDARB_API_D3D9, 0, &game);
    /* The window both shows the device and is its focus window. */
    if (status == VIDARB_OK)
        status = vidarb_sdl3_create_device(&host, game, adapter, window, window, VIDARB_FULLSCREEN,
                                           &device);
    if (status != VIDARB_OK)
        return status;

    for (;; SDL_Delay(16)) {
        for (SDL_Event event; SDL_PollEvent(&event);) {
            vidarb_sdl3_event(&host, &event);
            if (event.type == SDL_EVENT_QUIT)
                return vidarb_sdl3_destroy_device(&host, device);
        }
        vidarb_sdl3_update(&host);

        status = vidarb_frame(&host.arbiter, device);
        if (status == VIDARB_RESET)
            status = vidarb_sdl3_reset(&host, device, VIDARB_FULLSCREEN);
        if (status == VIDARB_DRAW) {
            SDL_SetRenderDrawColor(renderer, 0, 0, 160, 255);
            SDL_RenderClear(renderer);
            SDL_RenderPresent(renderer);
        }
    }
}

int main(int argc, char **argv) {
    SDL_Window *window;
    SDL_Renderer *renderer;
    if (!SDL_Init(SDL_INIT_VIDEO) ||
        !SDL_CreateWindowAndRenderer("example", 640, 480, 0, &window, &renderer)) {
        SDL_Log("%s", SDL_GetError());
        return 1;
    }
    const vidarb_status status = play(window, renderer, argc > 1 ? (uint32_t)SDL_atoi(argv[1]) : 0);
    if (status != VIDARB_OK)
        SDL_Log("%s", vidarb_status_text(status));
    SDL_Quit();
    return status != VIDARB_OK;
}
