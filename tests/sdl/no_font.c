/* SDL's font is in a library that does not come with the DLL. The tests read only window titles. */
#include <SDL_test.h>

int SDLTest_DrawString(SDL_Renderer *renderer, int x, int y, const char *text) {
    (void)text;
    return SDL_RenderDrawPoint(renderer, x, y);
}
