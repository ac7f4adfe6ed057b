/* One set of names for SDL2 and, with WITH_SDL3, for SDL3. A program of your own needs only one. */
#ifndef EITHER_H
#define EITHER_H

#ifdef WITH_SDL3
#include "vidarb_sdl3.h"
typedef vidarb_sdl3 vidarb_sdl;
#define GLUE(name) vidarb_sdl3_##name
#define WORKED(result) (result)
#define KEY_OF(event) (event)->key.key
#define IS_CLOSE(event) ((event)->type == SDL_EVENT_WINDOW_CLOSE_REQUESTED)
#define open_renderer(window) SDL_CreateRenderer(window, NULL)

static inline SDL_Window *open_window(const char *title, int x, int y) {
    SDL_Window *window =
        SDL_CreateWindow(title, 640, 300, SDL_WINDOW_RESIZABLE | SDL_WINDOW_HIDDEN);
    SDL_SetWindowPosition(window, x, y);
    SDL_ShowWindow(window);
    return window;
}
#else
#include "vidarb_sdl2.h"
typedef vidarb_sdl2 vidarb_sdl;
#define GLUE(name) vidarb_sdl2_##name
#define WORKED(result) ((result) == 0)
#define KEY_OF(event) (event)->key.keysym.sym
#define IS_CLOSE(event)                                                                            \
    ((event)->type == SDL_WINDOWEVENT && (event)->window.event == SDL_WINDOWEVENT_CLOSE)
#define open_renderer(window) SDL_CreateRenderer(window, -1, 0)
#define open_window(title, x, y) SDL_CreateWindow(title, x, y, 640, 300, SDL_WINDOW_RESIZABLE)
#define SDL_SetRenderScale SDL_RenderSetScale
#define SDL_EVENT_KEY_DOWN SDL_KEYDOWN
#define SDL_EVENT_QUIT SDL_QUIT
#endif

#define vidarb_sdl_init GLUE(init)
#define vidarb_sdl_event GLUE(event)
#define vidarb_sdl_update GLUE(update)
#define vidarb_sdl_display GLUE(display)
#define vidarb_sdl_create_device GLUE(create_device)
#define vidarb_sdl_reset GLUE(reset)
#define vidarb_sdl_destroy_device GLUE(destroy_device)

#endif
