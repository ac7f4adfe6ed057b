/* Fetches the pictures that the layer keeps for the drill, compares them, and saves them as PNG. */
#include <stdlib.h>

#include "tool.h"

#include <gdiplus.h>
#include <shlobj.h>

static WCHAR folder[MAX_PATH];

outcome prepare_picture_folder(void) {
    WCHAR probe[MAX_PATH];
    ULONG_PTR token;
    const DWORD length =
        GetFullPathNameW(options.pictures ? options.pictures : L".", MAX_PATH, folder, NULL);
    if (length > 0 && length < MAX_PATH - 64)
        SHCreateDirectoryExW(NULL, folder, NULL);
    if (length == 0 || length >= MAX_PATH - 64 || !GetTempFileNameW(folder, L"png", 0, probe))
        return refuse("the folder for pictures cannot be written; --pictures chooses it");
    DeleteFileW(probe);
    GdiplusStartup(&token, &(GdiplusStartupInput){.GdiplusVersion = 1}, NULL);
    return DONE;
}

picture *fetch_picture(size_t device, size_t view_index) {
    static const picture *mapped[VIDARB_MAX_DEVICES][VIEWS];
    const picture *const kept = mapped[device][view_index];
    if (!kept) {
        char name[48];
        snprintf(name, sizeof name, KEPT_PICTURE_NAME, (unsigned)device, (unsigned)view_index);
        const HANDLE memory = CreateFileMappingA(INVALID_HANDLE_VALUE, NULL, PAGE_READWRITE, 0,
                                                 sizeof(picture) + 4 * MOST_PIXELS, name);
        mapped[device][view_index] = MapViewOfFile(memory, FILE_MAP_READ, 0, 0, 0);
        return NULL;
    }
    const size_t pixels = kept->width * kept->height;
    picture *const copy = pixels <= MOST_PIXELS ? malloc(sizeof *copy + 4 * pixels) : NULL;
    if (copy)
        *copy = *kept;
    for (size_t pixel = 0; copy && pixel < pixels; pixel++)
        copy->pixels[pixel] = kept->pixels[pixel] & 0xffffff;
    return copy;
}

short_text save_picture(const view *sampled, vidarb_device device, const char *moment) {
    picture *const shown = sampled->latest;
    static const CLSID png = {
        0x557cf406, 0x1a04, 0x11d3, {0x9a, 0x73, 0, 0, 0xf8, 0x1e, 0xf3, 0x2e}};
    char window[24] = "";
    WCHAR path[MAX_PATH];
    short_text name;
    GpBitmap *bitmap = NULL;
    if (sampled->index > OFFSCREEN_VIEW + 1)
        snprintf(window, sizeof window, "-window-%u", (unsigned)sampled->index);
    snprintf(name.text, sizeof name.text, "device-%x%s-%s.png", (unsigned)device, window, moment);
    snwprintf(path, ARRAYSIZE(path), L"%ls\\%hs", folder, name.text);
    GdipCreateBitmapFromScan0((INT)shown->width, (INT)shown->height, 4 * (INT)shown->width,
                              PixelFormat32bppRGB, (BYTE *)shown->pixels, &bitmap);
    if (GdipSaveImageToFile(bitmap, path, &png, NULL) != Ok)
        refuse("cannot write %ls", path);
    GdipDisposeImage(bitmap);
    return name;
}

short_text save_differences(const view *was, const view *is, vidarb_device device,
                            const char *moment) {
    picture *const before = was->latest, *const after = is->latest;
    const BOOL is_resized = after->width != before->width || after->height != before->height;
    const unsigned pixels = after->width * after->height;
    unsigned differing = 0;
    short_text words;
    for (unsigned pixel = 0; pixel < pixels; pixel++) {
        const BOOL is_same = !is_resized && before->pixels[pixel] == after->pixels[pixel];
        differing += !is_same;
        after->pixels[pixel] = is_same ? after->pixels[pixel] >> 2 & 0x3f3f3f : 0xff00ff;
    }
    snprintf(words.text, sizeof words.text, "%s-difference", moment);
    snprintf(words.text, sizeof words.text,
             "%u of its %u pixels (%.3g%%) differ%s; %.99s shows where", differing, pixels,
             100.0 * differing / pixels, is_resized ? ", as its size has changed" : "",
             save_picture(is, device, words.text).text);
    return words;
}
