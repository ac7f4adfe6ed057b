/* Saves the pictures that the layer keeps for the drill as PNG files. */
#define COBJMACROS
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "drill.h"

#include <shlobj.h>
#include <wincodec.h>

static WCHAR folder[MAX_PATH];
static IWICImagingFactory *factory;
static HANDLE memories[VIDARB_MAX_DEVICES][VIEWS];

BOOL use_picture_folder(const WCHAR *wanted) {
    WCHAR probe[MAX_PATH];
    if (!wanted)
        return TRUE;
    const DWORD length = GetFullPathNameW(wanted, MAX_PATH, folder, NULL);
    if (length > 0 && length < MAX_PATH - 64)
        SHCreateDirectoryExW(NULL, folder, NULL);
    if (length == 0 || length >= MAX_PATH - 64 || !GetTempFileNameW(folder, L"png", 0, probe)) {
        refuse("the folder for --pictures cannot be written");
        return FALSE;
    }
    DeleteFileW(probe);
    CoInitializeEx(NULL, COINIT_MULTITHREADED);
    if (FAILED(CoCreateInstance(&CLSID_WICImagingFactory, NULL, CLSCTX_INPROC_SERVER,
                                &IID_IWICImagingFactory, (void **)&factory))) {
        refuse("--pictures needs the Windows Imaging Component, which is missing");
        return FALSE;
    }
    return TRUE;
}

void ask_for_pictures(session *locked, const sighting *seen) {
    char name[48];
    (void)locked;
    for (size_t index = 0; factory && index < VIEWS; index++) {
        if (memories[seen->index][index] || !seen->activity.work.views[index].looked_at)
            continue;
        snprintf(name, sizeof name, KEPT_PICTURE_NAME, (unsigned)seen->index, (unsigned)index);
        memories[seen->index][index] =
            CreateFileMappingA(INVALID_HANDLE_VALUE, NULL, PAGE_READWRITE, 0,
                               sizeof(kept_picture) + MOST_PIXELS * sizeof(uint32_t), name);
    }
}

void forget_pictures(session *locked, const sighting *seen) {
    (void)locked;
    for (size_t index = 0; index < VIEWS; index++) {
        const HANDLE memory = memories[seen->index][index];
        kept_picture *const kept =
            memory ? MapViewOfFile(memory, FILE_MAP_WRITE, 0, 0, sizeof *kept) : NULL;
        if (kept) {
            *kept = (kept_picture){0};
            UnmapViewOfFile(kept);
        }
    }
}

/* Gives null if none has been kept. Otherwise, free it. */
static kept_picture *copy_of_kept(HANDLE memory) {
    const kept_picture *const kept = memory ? MapViewOfFile(memory, FILE_MAP_READ, 0, 0, 0) : NULL;
    kept_picture *copy = NULL;
    if (!kept)
        return NULL;
    WITH_SESSION(locked) {
        const uint64_t pixels = (uint64_t)kept->width * kept->height;
        const size_t size = sizeof *kept + (size_t)pixels * sizeof *kept->pixels;
        if (pixels > 0 && pixels <= MOST_PIXELS && (copy = malloc(size)))
            memcpy(copy, kept, size);
    }
    UnmapViewOfFile(kept);
    return copy;
}

static void release(void *object) {
    if (object)
        IUnknown_Release((IUnknown *)object);
}

static BOOL write_png(const WCHAR *path, kept_picture *picture) {
    const UINT width = picture->width, height = picture->height;
    BYTE *const packed = (BYTE *)picture->pixels;
    WICPixelFormatGUID format = GUID_WICPixelFormat24bppBGR;
    IWICStream *file = NULL;
    IWICBitmapEncoder *encoder = NULL;
    IWICBitmapFrameEncode *frame = NULL;
    for (size_t pixel = 0; pixel < (size_t)width * height; pixel++)
        memmove(packed + 3 * pixel, &picture->pixels[pixel], 3);
    const BOOL is_written =
        SUCCEEDED(IWICImagingFactory_CreateStream(factory, &file)) &&
        SUCCEEDED(IWICStream_InitializeFromFilename(file, path, GENERIC_WRITE)) &&
        SUCCEEDED(
            IWICImagingFactory_CreateEncoder(factory, &GUID_ContainerFormatPng, NULL, &encoder)) &&
        SUCCEEDED(
            IWICBitmapEncoder_Initialize(encoder, (IStream *)file, WICBitmapEncoderNoCache)) &&
        SUCCEEDED(IWICBitmapEncoder_CreateNewFrame(encoder, &frame, NULL)) &&
        SUCCEEDED(IWICBitmapFrameEncode_Initialize(frame, NULL)) &&
        SUCCEEDED(IWICBitmapFrameEncode_SetSize(frame, width, height)) &&
        SUCCEEDED(IWICBitmapFrameEncode_SetPixelFormat(frame, &format)) &&
        SUCCEEDED(IWICBitmapFrameEncode_WritePixels(frame, height, 3 * width, 3 * width * height,
                                                    packed)) &&
        SUCCEEDED(IWICBitmapFrameEncode_Commit(frame)) &&
        SUCCEEDED(IWICBitmapEncoder_Commit(encoder));
    release(frame);
    release(encoder);
    release(file);
    return is_written;
}

static BOOL has_looks(const view *looked_at) {
    for (content level = BLACK; level < CONTENTS; level++)
        if (looked_at->looks[level])
            return TRUE;
    return FALSE;
}

void save_pictures(const sighting *seen, vidarb_device device, const char *moment) {
    for (size_t index = 0; factory && index < VIEWS; index++) {
        WCHAR path[MAX_PATH], window[24] = L"";
        const BOOL is_wanted = has_looks(&seen->activity.work.views[index]) &&
                               (index != OFFSCREEN_VIEW || !seen->activity.frames);
        kept_picture *const picture = is_wanted ? copy_of_kept(memories[seen->index][index]) : NULL;
        if (!picture)
            continue;
        if (index > OFFSCREEN_VIEW + 1)
            snwprintf(window, ARRAYSIZE(window), L"-window-%u", (unsigned)index);
        snwprintf(path, ARRAYSIZE(path), L"%ls\\device-%x%ls-%hs.png", folder, (unsigned)device,
                  window, moment);
        if (!write_png(path, picture))
            fprintf(stderr, "vidarb-screens: cannot write %ls\n", path);
        free(picture);
    }
}
