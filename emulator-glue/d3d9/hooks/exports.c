/* What d3d9.dll exports. The creation functions adopt their object; the rest pass through. */
#include "hooks.h"

/* Declares `real`, the runtime's function, or null. Programs call some every frame. */
#define FIND(Name, known_as)                                                                       \
    static __typeof__(&Name) real;                                                                 \
    if (!real)                                                                                     \
    real = (__typeof__(&Name))runtime_export(known_as)

static IDirect3D9 *create_real(UINT version) {
    FIND(Direct3DCreate9, "Direct3DCreate9");
    return real ? real(version) : NULL;
}

static HRESULT create_real_ex(UINT version, IDirect3D9Ex **d3d) {
    FIND(Direct3DCreate9Ex, "Direct3DCreate9Ex");
    return real ? real(version, d3d) : D3DERR_NOTAVAILABLE;
}

static HRESULT adopt_result(HRESULT result, IDirect3D9Ex **d3d, const void *caller) {
    if (SUCCEEDED(result))
        *d3d = adopt_object(*d3d, caller);
    return result;
}

IDirect3D9 *WINAPI Direct3DCreate9(UINT version) {
    return adopt_object(create_real(version), CALLER);
}

HRESULT WINAPI Direct3DCreate9Ex(UINT version, IDirect3D9Ex **d3d) {
    return adopt_result(create_real_ex(version, d3d), d3d, CALLER);
}

/* Where the runtime lacks these two, a program would not have found them, and would have made an
 * ordinary object instead. So that is what it gets. */
IDirect3D9 *WINAPI Direct3DCreate9On12(UINT version, void *overrides, UINT count) {
    FIND(Direct3DCreate9On12, "Direct3DCreate9On12");
    return adopt_object(real ? real(version, overrides, count) : create_real(version), CALLER);
}

HRESULT WINAPI Direct3DCreate9On12Ex(UINT version, void *overrides, UINT count,
                                     IDirect3D9Ex **d3d) {
    FIND(Direct3DCreate9On12Ex, "Direct3DCreate9On12Ex");
    return adopt_result(real ? real(version, overrides, count, d3d) : create_real_ex(version, d3d),
                        d3d, CALLER);
}

#define PASS(Type, Name, parameters, arguments, otherwise)                                         \
    Type WINAPI Name parameters {                                                                  \
        FIND(Name, #Name);                                                                         \
        return real ? real arguments : otherwise;                                                  \
    }
#define PASS_VOID_AS(known_as, Name, parameters, arguments)                                        \
    void WINAPI Name parameters {                                                                  \
        FIND(Name, known_as);                                                                      \
        if (real)                                                                                  \
            real arguments;                                                                        \
    }
#define PASS_VOID(Name, ...) PASS_VOID_AS(#Name, Name, __VA_ARGS__)
/* Windows' compatibility shims call these, which have a number and no name. */
#define PASS_SHIM(ordinal, ...) PASS_VOID_AS(MAKEINTRESOURCEA(ordinal), shim_##ordinal, __VA_ARGS__)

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
PASS_VOID(PSGPError, (void *a, UINT b, UINT c), (a, b, c))
PASS_VOID(PSGPSampleTexture, (void *a, UINT b, void *c, UINT d, void *e), (a, b, c, d, e))
PASS_SHIM(16, (UINT a), (a))
PASS_SHIM(17, (UINT a, UINT b), (a, b))
PASS_SHIM(18, (UINT a), (a))
PASS_SHIM(19, (UINT a), (a))
PASS_SHIM(22, (UINT a), (a))
PASS_SHIM(23, (UINT a), (a))
/* clang-format on */
