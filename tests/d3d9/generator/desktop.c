/* Programs that go full-screen and back, Alt-Tab, minimise and subclass their windows, beside a
 * rival process. They check only what holds whatever the rules decide:
 *
 * - every message arrives once;
 * - a program in front that follows the textbook gets to draw, whatever the other is doing;
 * - a full-screen game in front is never lost through a bystander;
 * - in the end, the window procedures and the display modes are the original ones. */
#include "generator.h"

enum { STEPS = 14, WINDOWS = 3, SLOTS = 3 };

/* A device, and what the program wants of it. The slot is empty if `d3d` is null. */
typedef struct slot {
    IDirect3D9 *d3d;
    IDirect3DDevice9 *device;
    UINT adapter;
    HWND focus;
    D3DPRESENT_PARAMETERS wanted;
} slot;

static slot slots[SLOTS], *game; /* Only one at a time wants full-screen, as the runtimes expect. */
static IDirect3D9 *objects[3];   /* The last is 9Ex. */
static HWND windows[WINDOWS], rival;
static WNDPROC under_subclass[WINDOWS];
static HANDLE layers_lock;
static int arrivals, subclass_arrivals, deactivations;
/* The render thread has this while it draws, and the main thread while it changes a device. */
static CRITICAL_SECTION drawing;

static void take_devices(void) {
    for (; !TryEnterCriticalSection(&drawing); Sleep(1))
        dispatch_messages();
}

/* Mesa can crash if two devices present to one window, so such devices only ask. */
static HRESULT draw(const slot *own) {
    const HWND window = own->wanted.hDeviceWindow;
    for (const slot *each = slots; each < slots + SLOTS; each++)
        if (each != own && each->device && each->wanted.hDeviceWindow == window)
            return own->d3d == objects[2] ? IDirect3DDevice9Ex_CheckDeviceState(
                                                (IDirect3DDevice9Ex *)own->device, window)
                                          : TEST(own->device);
    return PRESENT(own->device);
}

static DWORD WINAPI render(void *stop) {
    while (WaitForSingleObject(stop, 60) == WAIT_TIMEOUT) {
        EnterCriticalSection(&drawing);
        for (slot *each = slots; each < slots + SLOTS; each++)
            if (each->device && TEST(each->device) == D3D_OK)
                draw(each);
        LeaveCriticalSection(&drawing);
    }
    return 0;
}

/* One round of the textbook loop. Gives D3D_OK if it has drawn. */
static HRESULT run_frame(slot *own, BOOL resets_anyway) {
    D3DPRESENT_PARAMETERS wanted = own->wanted;
    IDirect3DDevice9 *made = own->device;
    take_devices();
    const HRESULT result = own->device ? draw(own) : D3DERR_DEVICELOST;
    if (!own->device)
        IDirect3D9_CreateDevice(own->d3d, own->adapter, D3DDEVTYPE_HAL, own->focus,
                                D3DCREATE_SOFTWARE_VERTEXPROCESSING | D3DCREATE_MULTITHREADED,
                                &wanted, &made);
    else if (resets_anyway || result == S_PRESENT_MODE_CHANGED ||
             TEST(own->device) == D3DERR_DEVICENOTRESET)
        IDirect3DDevice9_Reset(own->device, &wanted);
    own->device = made;
    LeaveCriticalSection(&drawing);
    return result;
}

static HRESULT run_frame_in_front(slot *own) {
    const HWND top = GetAncestor(own->focus, GA_ROOT), window = own->wanted.hDeviceWindow;
    if (IsIconic(window))
        ShowWindow(window, SW_RESTORE);
    ShowWindow(top, IsIconic(top) ? SW_RESTORE : SW_SHOW);
    SetForegroundWindow(top);
    return run_frame(own, FALSE);
}

static void empty(slot *own) {
    take_devices();
    IDirect3DDevice9 *const device = own->device;
    *own = (slot){0};
    CHECK(!device || IDirect3DDevice9_Release(device) == 0);
    LeaveCriticalSection(&drawing);
}

/* Full-screen is at the desktop's size or at a smaller one. */
static void want(slot *own, HWND window, BOOL windowed, BOOL is_small) {
    own->wanted = parameters(window, windowed);
    own->wanted.PresentationInterval = D3DPRESENT_INTERVAL_IMMEDIATE;
    if (!windowed && is_small)
        own->wanted.BackBufferWidth = 800, own->wanted.BackBufferHeight = 600;
}

static void start_up(void) {
    InitializeCriticalSection(&drawing);
    objects[0] = object(), objects[1] = object();
    EXPECT(Direct3DCreate9Ex(D3D_SDK_VERSION, (IDirect3D9Ex **)&objects[2]), D3D_OK);
}

/* The rival's orders, which are messages. The first two take an object's number, and a flag. */
enum { TAKE_OVER = WM_APP + 1, EDIT_BEHIND, CHANGE_MODE, GIVE_UP };

static LRESULT CALLBACK obey(HWND window, UINT order, WPARAM number, LPARAM flag) {
    slot *const own = slots;
    if (order < TAKE_OVER || order > GIVE_UP)
        return DefWindowProcA(window, order, number, flag);
    if (order != EDIT_BEHIND || !own->wanted.Windowed)
        empty(own);
    if (order == CHANGE_MODE) {
        set_width(NULL, 800);
        set_width(NULL, 0);
    } else if (order != GIVE_UP) {
        if (!own->d3d)
            *own =
                (slot){objects[number], .adapter = order == EDIT_BEHIND && flag, .focus = window};
        want(own, window, order == EDIT_BEHIND || !flag, TRUE);
        if (order == TAKE_OVER)
            EVENTUALLY(run_frame_in_front(own), D3D_OK);
        for (int round = 0; order == EDIT_BEHIND && round < 3; round++)
            run_frame(own, TRUE);
    }
    return SetEvent(event("rival-has-obeyed"));
}

/* It ends when the program that started it abandons the mutex. */
void be_the_rival(void) {
    const HANDLE parent = CreateMutexA(NULL, FALSE, "rival-is-wanted");
    start_up();
    SetWindowLongPtrA(window_on(0, "rival"), GWLP_WNDPROC, (LONG_PTR)obey);
    SetEvent(event("rival-has-obeyed"));
    while (WaitForSingleObject(parent, 30) == WAIT_TIMEOUT) {
        dispatch_messages();
        if (slots->d3d && slots->wanted.Windowed)
            run_frame(slots, FALSE);
    }
    finish();
}

static void give_order(UINT order, unsigned number, BOOL flag) {
    const HANDLE done = event("rival-has-obeyed");
    ResetEvent(done);
    PostMessageA(rival, order, number, flag);
    /* A launcher reads no message while its game starts, unless that is waiting for an answer. */
    const DWORD interval = order == TAKE_OVER && number == 0 ? 1500 : 10;
    while (WaitForSingleObject(done, interval) == WAIT_TIMEOUT && IsWindow(rival))
        dispatch_messages();
    CHECK(IsWindow(rival) && CloseHandle(done));
}

static LRESULT CALLBACK first_procedure(HWND window, UINT message, WPARAM w, LPARAM l) {
    arrivals += message == WM_APP;
    /* Any message may come in the middle of a Reset, and must find the layer's lock free. */
    CHECK(!ReleaseMutex(layers_lock));
    if (message == WM_WINDOWPOSCHANGED && slots->device)
        TEST(slots->device);
    deactivations += message == WM_ACTIVATEAPP && !w;
    return DefWindowProcA(window, message, w, l);
}

static LRESULT CALLBACK subclass(HWND window, UINT message, WPARAM w, LPARAM l) {
    CHECK(message != WM_APP || ++subclass_arrivals == 1);
    return CallWindowProcA(under_subclass[GetWindowLongPtrA(window, GWLP_USERDATA)], window,
                           message, w, l);
}

/* A runtime cannot take its own procedure out from behind another, so this comes first. */
static void undo_subclassing(void) {
    for (int index = 0; index < WINDOWS; index++) {
        if (GetWindowLongPtrA(windows[index], GWLP_WNDPROC) != (LONG_PTR)subclass)
            continue;
        SetWindowLongPtrA(windows[index], GWLP_WNDPROC, (LONG_PTR)under_subclass[index]);
        under_subclass[index] = NULL;
    }
}

static void expect_to_draw(slot *own) {
    print_call("Device %d must draw.\n", (int)(own - slots));
    EVENTUALLY(run_frame_in_front(own), D3D_OK);
}

/* Creates the slot's device or resets it, to windowed or full-screen. */
static void change_device(slot *own) {
    const BOOL windowed = (game && game != own) || roll(3) == 0, is_small = roll(2);
    const unsigned number = roll(3), focus = roll(WINDOWS), index = roll(3) ? focus : roll(WINDOWS);
    if (!own->d3d) {
        *own = (slot){objects[number], .adapter = index == 2, .focus = windows[focus]};
        own->wanted.hDeviceWindow = windows[index];
        print_call("Device %d has object %u, focus %u and window %u.\n", (int)(own - slots), number,
                   focus, index);
    } else if (own == game || !windowed) {
        expect_to_draw(own);
    }
    want(own, own->wanted.hDeviceWindow, windowed, is_small);
    print_call("Device %d goes to width %u.\n", (int)(own - slots), own->wanted.BackBufferWidth);
    if (windowed)
        undo_subclassing();
    game = !windowed ? own : game == own ? NULL : game;
    run_frame(own, TRUE);
}

static void release_device(slot *own) {
    print_call("Device %d is released.\n", (int)(own - slots));
    undo_subclassing();
    empty(own);
    game = game == own ? NULL : game;
}

static void disturb_the_game(unsigned number, BOOL flag) {
    /* A rival that leaves full-screen really does change the mode, which the layer needs a tenth of
     * a second to see. */
    give_order(EDIT_BEHIND, number, flag);
    pump(110);
    expect_to_draw(game);
    const int before = deactivations;
    print_call("The bystanders make and reset devices.\n");
    give_order(EDIT_BEHIND, number, flag);
    for (slot *each = slots; each < slots + SLOTS; each++)
        if (each->d3d && each != game)
            run_frame(each, TRUE);
    const HRESULT result = run_frame(game, FALSE);
    /* The window manager may really have moved the foreground, late, for an earlier step. */
    dispatch_messages();
    if (deactivations == before)
        EXPECT(result, D3D_OK);
}

static void take_a_step(void) {
    slot *const own = &slots[roll(SLOTS)];
    const unsigned choice = roll(12), number = roll(3), index = roll(WINDOWS), flag = roll(2);
    if (choice < 4) {
        change_device(own);
    } else if (choice == 4) {
        release_device(own);
    } else if (choice == 5 && !under_subclass[index]) {
        print_call("Window %u is subclassed.\n", index);
        under_subclass[index] =
            (WNDPROC)SetWindowLongPtrA(windows[index], GWLP_WNDPROC, (LONG_PTR)subclass);
    } else if (choice == 6) {
        print_call("Window %u is minimised.\n", index);
        ShowWindow(windows[index], SW_MINIMIZE);
    } else if (choice == 7) {
        print_call("The rival changes the mode, and puts it back.\n");
        give_order(CHANGE_MODE, 0, FALSE);
    } else if (choice < 10) {
        if (game)
            expect_to_draw(game);
        print_call("The rival must draw in front, %s.\n", flag ? "full-screen" : "windowed");
        give_order(TAKE_OVER, number, flag);
    } else if (game) {
        disturb_the_game(number, flag);
    } else if (own->d3d) {
        expect_to_draw(own);
    }
    for (int each = 0; each < WINDOWS; each++) {
        arrivals = subclass_arrivals = 0;
        SendMessageA(windows[each], WM_APP, 0, 0);
        CHECK(arrivals == 1 && subclass_arrivals == (under_subclass[each] != NULL));
    }
}

void run_desktop_program(void) {
    const HANDLE stop = event(NULL), ready = event("rival-has-obeyed");
    if (!rival) {
        start_up();
        CreateMutexA(NULL, TRUE, "rival-is-wanted");
        layers_lock = CreateMutexA(NULL, FALSE, SESSION_NAME "-lock");
        start_partner("rival");
        await(ready);
        rival = FindWindowA(NULL, "rival");
    }
    for (int index = 0; index < WINDOWS; index++) {
        windows[index] = new_window(index == 2);
        SetWindowLongPtrA(windows[index], GWLP_USERDATA, index);
        SetWindowLongPtrA(windows[index], GWLP_WNDPROC, (LONG_PTR)first_procedure);
    }
    const HANDLE thread = roll(2) ? CreateThread(NULL, 0, render, stop, 0, NULL) : stop;
    for (int step = 0; step < STEPS; step++)
        take_a_step();
    for (slot *each = slots; each < slots + SLOTS; each++)
        release_device(each);
    give_order(GIVE_UP, 0, FALSE);
    SetEvent(stop);
    await(thread);
    undo_subclassing();
    for (int index = 0; index < WINDOWS; index++)
        CHECK(GetWindowLongPtrA(windows[index], GWLP_WNDPROC) == (LONG_PTR)first_procedure);
    EVENTUALLY(GetSystemMetrics(SM_CXVIRTUALSCREEN), 2 * 1024);
}
