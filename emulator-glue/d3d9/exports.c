/* What d3d9.dll exports. The two creation functions adopt their object; the rest pass through. */
#include "layer.h"

static HMODULE system_d3d9;

static BOOL CALLBACK load(INIT_ONCE *once, void *unused, void **context) {
    WCHAR path[MAX_PATH + 16] = L"";
    HMODULE self = NULL;
    (void)once, (void)unused, (void)context;
    /* Both stay loaded for good, because patched methods and hooks point into them. */
    GetModuleHandleExW(GET_MODULE_HANDLE_EX_FLAG_PIN | GET_MODULE_HANDLE_EX_FLAG_FROM_ADDRESS,
                       (LPCWSTR)&system_d3d9, &self);
    GetSystemDirectoryW(path, MAX_PATH);
    const HMODULE found = LoadLibraryW(lstrcatW(path, L"\\d3d9.dll"));
    if (found && found != self)
        system_d3d9 = found;
    else
        say("cannot load the system's d3d9.dll", "the layer belongs beside the program");
    return TRUE;
}

static method real_export(const char *name) {
    static INIT_ONCE once = INIT_ONCE_STATIC_INIT;
    InitOnceExecuteOnce(&once, load, NULL, NULL);
    return system_d3d9 ? (method)GetProcAddress(system_d3d9, name) : NULL;
}

/* Declares `real`, the system's function of this name, or null. Programs call some every frame. */
#define FIND(Name)                                                                                 \
    static __typeof__(&Name) real;                                                                 \
    if (!real)                                                                                     \
    real = (__typeof__(&Name))real_export(#Name)

IDirect3D9 *WINAPI Direct3DCreate9(UINT version) {
    FIND(Direct3DCreate9);
    IDirect3D9 *d3d = real ? real(version) : NULL;
    if (d3d)
        adopt_object(d3d, FALSE);
    return d3d;
}

HRESULT WINAPI Direct3DCreate9Ex(UINT version, IDirect3D9Ex **d3d) {
    FIND(Direct3DCreate9Ex);
    const HRESULT result = real ? real(version, d3d) : D3DERR_NOTAVAILABLE;
    if (SUCCEEDED(result))
        adopt_object((IDirect3D9 *)*d3d, TRUE);
    return result;
}

#define PASS(Type, Name, parameters, arguments, otherwise)                                         \
    Type WINAPI Name parameters {                                                                  \
        FIND(Name);                                                                                \
        return real ? real arguments : otherwise;                                                  \
    }
#define PASS_VOID(Name, parameters, arguments)                                                     \
    void WINAPI Name parameters {                                                                  \
        FIND(Name);                                                                                \
        if (real)                                                                                  \
            real arguments;                                                                        \
    }

/* clang-format off */
PASS(int, D3DPERF_BeginEvent, (D3DCOLOR colour, LPCWSTR name), (colour, name), -1)
PASS(int, D3DPERF_EndEvent, (void), (), -1)
PASS(DWORD, D3DPERF_GetStatus, (void), (), 0)
PASS(BOOL, D3DPERF_QueryRepeatFrame, (void), (), FALSE)
PASS_VOID(D3DPERF_SetMarker, (D3DCOLOR colour, LPCWSTR name), (colour, name))
PASS_VOID(D3DPERF_SetOptions, (DWORD options), (options))
PASS_VOID(D3DPERF_SetRegion, (D3DCOLOR colour, LPCWSTR name), (colour, name))
PASS(int, DebugSetLevel, (void), (), 0)
PASS_VOID(DebugSetMute, (void), ())
PASS(void *, Direct3DShaderValidatorCreate9, (void), (), NULL)
PASS(int, Direct3D9EnableMaximizedWindowedModeShim, (UINT on), (on), 0)
PASS(IDirect3D9 *, Direct3DCreate9On12, (UINT a, void *b, UINT c), (a, b, c), NULL)
PASS(HRESULT, Direct3DCreate9On12Ex, (UINT a, void *b, UINT c, void *d), (a, b, c, d), E_NOTIMPL)
PASS_VOID(PSGPError, (void *a, UINT b, UINT c), (a, b, c))
PASS_VOID(PSGPSampleTexture, (void *a, UINT b, void *c, UINT d, void *e), (a, b, c, d, e))
/* clang-format on */
