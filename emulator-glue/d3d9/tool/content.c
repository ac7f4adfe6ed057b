/* Measures how much of a picture has content. The counts depend only on which pixels are alike, so
 * a scene measures the same when it is dimmed or tinted. */
#include <stdlib.h>
#include <string.h>

#include "tool.h"

enum { ACROSS = 32, NOT_PLAIN = 1 << 24 };
_Static_assert(ACROSS *ACROSS == CELLS, "the cells make a square");

/* A cell overlaps its neighbours by a pixel, so that an edge between two cells is not missed. */
static uint32_t colour_of_cell(const picture *shown, uint32_t column, uint32_t row) {
    const uint32_t width = shown->width, height = shown->height;
    const uint32_t left = column * width / ACROSS, top = row * height / ACROSS;
    for (uint32_t y = top; y <= min((row + 1) * height / ACROSS, height - 1); y++)
        for (uint32_t x = left; x <= min((column + 1) * width / ACROSS, width - 1); x++)
            if (shown->pixels[y * width + x] != shown->pixels[top * width + left])
                return NOT_PLAIN;
    return shown->pixels[top * width + left];
}

/* A 16-bit format moves each part of a colour by up to 8. */
static BOOL is_near(uint32_t colour, uint32_t other) {
    for (int shift = 0; shift < 24; shift += 8)
        if (abs((int)(colour >> shift & 255) - (int)(other >> shift & 255)) > 8)
            return FALSE;
    return TRUE;
}

sample measure_picture(const picture *shown) {
    uint32_t cells[CELLS];
    if (!shown->width || !shown->height)
        return (sample){.backdrop = UNREADABLE};
    sample found = {.hash = (uint64_t)shown->width << 32 | shown->height, .covered = CELLS};
    for (uint32_t pixel = 0; pixel < shown->width * shown->height; pixel++)
        found.hash = (found.hash ^ shown->pixels[pixel]) * 0x100000001b3;
    for (uint32_t cell = 0; cell < CELLS; cell++) {
        cells[cell] = colour_of_cell(shown, cell % ACROSS, cell / ACROSS);
        found.detailed += cells[cell] == NOT_PLAIN;
        found.covered -= cells[cell] == found.background;
        if (cells[cell] == NOT_PLAIN || cells[cell] == found.background)
            continue;
        uint32_t unlike = CELLS - 1;
        for (uint32_t earlier = 0; earlier < cell; earlier++)
            unlike -= cells[earlier] == cells[cell];
        if (unlike < found.covered) {
            found.covered = unlike;
            found.background = cells[cell];
        }
    }
    const BOOL is_painted =
        shown->drawn_since_clear && !is_near(found.background, shown->clear_colour);
    found.backdrop = !found.background ? BLACK : is_painted ? PAINTED : CLEARED;
    return found;
}

void add_sample(view *sampled, sample taken) {
    if (!sampled->count || taken.hash != sampled->samples[0].hash)
        sampled->changed_at = sampled->sampled_at;
    memmove(sampled->samples + 1, sampled->samples, (SAMPLES - 1) * sizeof taken);
    sampled->samples[0] = taken;
    sampled->count = min(sampled->count + 1, SAMPLES);
}
