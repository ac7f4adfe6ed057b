/* Shows SDL2.dll what Windows does when the primary monitor is unplugged: it is gone, and the other
 * becomes the primary, at the origin, under its own device name. Wine would rename it instead. */
#include <windows.h>

#include <dbghelp.h>

static BOOL WINAPI without_primary(HMONITOR monitor, MONITORINFO *info) {
    if (!GetMonitorInfoW(monitor, info) || info->dwFlags & MONITORINFOF_PRIMARY)
        return FALSE;
    info->dwFlags |= MONITORINFOF_PRIMARY;
    OffsetRect(&info->rcMonitor, -info->rcMonitor.left, -info->rcMonitor.top);
    info->rcWork = info->rcMonitor;
    return TRUE;
}

/* Wine numbers its monitors, where Windows gives each its model's name. */
static void make_twins(void) {
    for (int display = 0; display < SDL_GetNumVideoDisplays(); display++)
        SDL_strlcpy((char *)SDL_GetDisplayName(display), "Twin", sizeof "Twin");
}

static void hide_primary(int hidden) {
    const UINT_PTR real = (UINT_PTR)GetProcAddress(GetModuleHandleA("user32"), "GetMonitorInfoW");
    const UINT_PTR fake = (UINT_PTR)without_primary;
    ULONG size;
    DWORD protection;
    UINT_PTR *imports =
        ImageDirectoryEntryToData(GetModuleHandleA("SDL2"), TRUE, IMAGE_DIRECTORY_ENTRY_IAT, &size);
    CHECK(imports && VirtualProtect(imports, size, PAGE_READWRITE, &protection));
    for (ULONG i = 0; i < size / sizeof *imports; i++)
        if (imports[i] == real || imports[i] == fake)
            imports[i] = hidden ? fake : real;
    /* Windows tells each of the two windows. */
    for (int window = 0; window < 2; window++)
        SendMessageA(FindWindowA(NULL, "test"), WM_DISPLAYCHANGE, 32, 0);
    make_twins();
}
