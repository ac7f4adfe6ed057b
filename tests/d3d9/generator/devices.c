/* The steps that make objects and devices, lose them and reset them, and what the rules say of
 * each.
 */
#include "generator.h"

static void expect(HRESULT result, HRESULT expected) {
    print_result(result);
    if (result != expected) {
        printf("The program's own list says 0x%lX.\n", (unsigned long)expected);
        fflush(stdout);
        TerminateProcess(GetCurrentProcess(), EXIT_FAILURE);
    }
}

static BOOL is_lost(const family *of) {
    return program.is_locked && !of->ex;
}

void make_object(void) {
    family facts = {.ex = roll(3) == 0};
    if (!program.objects_left)
        return;
    program.objects_left--;
    print_call("Direct3DCreate9%s()", facts.ex ? "Ex" : "");
    if (facts.ex)
        EXPECT(Direct3DCreate9Ex(D3D_SDK_VERSION, &facts.object), D3D_OK);
    else
        facts.object = (IDirect3D9Ex *)Direct3DCreate9(D3D_SDK_VERSION);
    receive(S_OK, facts.object, OBJECT, new_family(facts));
}

static D3DPRESENT_PARAMETERS random_parameters(HWND window) {
    D3DPRESENT_PARAMETERS wanted = parameters(window, WINDOWED);
    wanted.BackBufferWidth = 32 + 32 * roll(2);
    wanted.BackBufferCount = 1 + roll(2);
    wanted.EnableAutoDepthStencil = roll(2);
    wanted.AutoDepthStencilFormat = D3DFMT_D16;
    wanted.PresentationInterval = D3DPRESENT_INTERVAL_IMMEDIATE;
    return wanted;
}

void make_device(void) {
    reference parent;
    if (!program.devices_left || !pick(&parent, OBJECT, NULL) || is_lost(parent.family))
        return;
    program.devices_left--;
    const UINT adapter = roll(2);
    const DWORD flags =
        D3DCREATE_HARDWARE_VERTEXPROCESSING | (roll(2) ? D3DCREATE_MULTITHREADED : 0);
    const BOOL ex = parent.family->ex && roll(2);
    family facts = {parent.pointer, .ex = parent.family->ex, .window = new_window(adapter)};
    D3DPRESENT_PARAMETERS wanted = random_parameters(facts.window);
    print_call("%s.CreateDevice%s(%u)", parent.name, ex ? "Ex" : "", adapter);
    EXPECT(ex ? IDirect3D9Ex_CreateDeviceEx(facts.object, adapter, D3DDEVTYPE_HAL, facts.window,
                                            flags, &wanted, NULL, &facts.device)
              : IDirect3D9Ex_CreateDevice(facts.object, adapter, D3DDEVTYPE_HAL, facts.window,
                                          flags, &wanted, (IDirect3DDevice9 **)&facts.device),
           D3D_OK);
    receive(S_OK, facts.device, DEVICE, new_family(facts));
}

/* Gives whether it has reset the device. */
static BOOL try_reset(const reference *device) {
    family *const of = device->family;
    D3DPRESENT_PARAMETERS wanted = random_parameters(of->window);
    const BOOL ex = of->ex && roll(2);
    const HRESULT expected = is_lost(of)          ? D3DERR_DEVICELOST
                             : count_blockers(of) ? D3DERR_INVALIDCALL
                                                  : D3D_OK;
    print_call("%s.Reset%s()", device->name, ex ? "Ex" : "");
    expect(ex ? IDirect3DDevice9Ex_ResetEx(of->device, &wanted, NULL)
              : IDirect3DDevice9Ex_Reset(of->device, &wanted),
           expected);
    of->needs_reset = expected != D3D_OK;
    return expected == D3D_OK;
}

/* A leaking program tries after each Release, so that the last few things block all by themselves.
 */
void reset_device(void) {
    reference device, blocker;
    if (!pick(&device, DEVICE, NULL) || !program.resets_left)
        return;
    const size_t spared = program.leaks ? roll(3) : 0;
    while (count_blockers(device.family) > spared && pick_blocker(&blocker, device.family)) {
        release(&blocker);
        if (program.leaks && count_blockers(device.family))
            try_reset(&device);
    }
    program.resets_left -= try_reset(&device);
}

void ask_device(void) {
    reference chosen;
    if (!pick(&chosen, DEVICE | SWAP_CHAIN, NULL))
        return;
    const family *const of = chosen.family;
    const BOOL is_out = !of->ex && (program.is_locked || of->needs_reset);
    if (chosen.kind == DEVICE) {
        print_call("%s.TestCooperativeLevel()", chosen.name);
        expect(TEST(of->device), is_lost(of) ? D3DERR_DEVICELOST
                                 : is_out    ? D3DERR_DEVICENOTRESET
                                             : D3D_OK);
    }
    if (!is_out && (!program.presents_left || program.is_locked))
        return;
    program.presents_left -= !is_out;
    print_call("%s.Present()", chosen.name);
    expect(chosen.kind == DEVICE
               ? PRESENT(of->device)
               : IDirect3DSwapChain9_Present((IDirect3DSwapChain9 *)chosen.pointer, NULL, NULL,
                                             NULL, NULL, 0),
           is_out ? D3DERR_DEVICELOST : D3D_OK);
}

void toggle_lock_screen(void) {
    if (!program.is_locked && !program.losses_left)
        return;
    program.is_locked = !program.is_locked;
    program.losses_left -= program.is_locked;
    print_call("The screen is %s.\n", program.is_locked ? "locked" : "unlocked");
    screens(program.is_locked ? "lock" : "unlock");
    mark_all_for_reset();
}
