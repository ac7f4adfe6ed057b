/* What the layer adds to the calls that games make most.
 *
 * `times` takes turns, round by round, with a second process that uses Wine's own d3d9.dll, so that
 * both meet the same noise. `marks` writes a mark after many of each call, for a log
 * of system calls in which the first two marks have nothing between them. `looks` times the layer's
 * looks at the desktop. */
#include "../d3d9/support.h"
#include "timing.h"

static IDirect3DDevice9 *device;
static IDirect3DTexture9 *textures[2];
static IDirect3DVertexBuffer9 *triangle;

#define GETTER(name, Type, call)                                                                   \
    static void name(void) {                                                                       \
        Type *thing;                                                                               \
        CHECK(call == D3D_OK);                                                                     \
        IUnknown_Release(thing);                                                                   \
    }
GETTER(render_target, IDirect3DSurface9, IDirect3DDevice9_GetRenderTarget(device, 0, &thing))
GETTER(back_buffer, IDirect3DSurface9, IDirect3DDevice9_GetBackBuffer(device, 0, 0, 0, &thing))
GETTER(depth_buffer, IDirect3DSurface9, IDirect3DDevice9_GetDepthStencilSurface(device, &thing))
GETTER(default_texture, IDirect3DBaseTexture9, IDirect3DDevice9_GetTexture(device, 0, &thing))
GETTER(managed_texture, IDirect3DBaseTexture9, IDirect3DDevice9_GetTexture(device, 1, &thing))
GETTER(new_texture, IDirect3DTexture9,
       IDirect3DDevice9_CreateTexture(device, 16, 16, 1, 0, D3DFMT_A8R8G8B8, D3DPOOL_DEFAULT,
                                      &thing, NULL))
GETTER(new_buffer, IDirect3DVertexBuffer9,
       IDirect3DDevice9_CreateVertexBuffer(device, 256, 0, 0, D3DPOOL_DEFAULT, &thing, NULL))
GETTER(new_block, IDirect3DStateBlock9,
       IDirect3DDevice9_CreateStateBlock(device, D3DSBT_ALL, &thing))

static void test(void) {
    EXPECT(TEST(device), D3D_OK);
}

static void set_state(void) {
    IDirect3DDevice9_SetRenderState(device, D3DRS_ALPHAREF, 1);
}

/* A game's frame: 500 draws, with 2,000 changes of state, 200 getters and 5 new buffers. */
static void frame(void) {
    test();
    IDirect3DDevice9_BeginScene(device);
    for (int draw = 0; draw < 500; draw++) {
        IDirect3DDevice9_SetTexture(device, 2, (IDirect3DBaseTexture9 *)textures[draw % 2]);
        IDirect3DDevice9_SetStreamSource(device, 0, triangle, 0, 16);
        IDirect3DDevice9_SetFVF(device, D3DFVF_XYZRHW);
        set_state();
        EXPECT(IDirect3DDevice9_DrawPrimitive(device, D3DPT_TRIANGLELIST, 0, 1), D3D_OK);
        if (draw % 5 == 0)
            render_target(), default_texture();
        if (draw % 100 == 0)
            new_buffer();
    }
    IDirect3DDevice9_EndScene(device);
    EXPECT(PRESENT(device), D3D_OK);
}

static const struct {
    const char *name;
    void (*call)(void);
    int calls_a_round;
    double target;
} rows[] = {{"GetRenderTarget and Release", render_target, 5000, 3},
            {"GetBackBuffer and Release", back_buffer, 5000, 3},
            {"GetDepthStencilSurface and Release", depth_buffer, 5000, 3},
            {"GetTexture and Release, default pool", default_texture, 5000, 3},
            {"GetTexture and Release, managed", managed_texture, 5000, 3},
            {"CreateTexture and Release", new_texture, 100, 1.25},
            {"CreateVertexBuffer and Release", new_buffer, 100, 1.25},
            {"CreateStateBlock and Release", new_block, 100, 1.25},
            {"TestCooperativeLevel", test, 20000, 0},
            {"SetRenderState", set_state, 20000, 0},
            {"A frame of 500 draws", frame, 1, 0}};
enum { ROWS = ARRAYSIZE(rows), ROUNDS = 201 };

/* A new buffer has whatever was in its memory, which would give each process other work to draw. */
static void make_triangle(void) {
    static const float corners[3][4] = {{0, 0, 0, 1}, {4, 0, 0, 1}, {0, 4, 0, 1}};
    void *memory;
    EXPECT(IDirect3DDevice9_CreateVertexBuffer(device, sizeof corners, 0, 0, D3DPOOL_DEFAULT,
                                               &triangle, NULL),
           D3D_OK);
    EXPECT(IDirect3DVertexBuffer9_Lock(triangle, 0, 0, &memory, 0), D3D_OK);
    memcpy(memory, corners, sizeof corners);
    IDirect3DVertexBuffer9_Unlock(triangle);
}

static void start(IDirect3D9 *d3d) {
    const HWND window = window_on(0, "bench");
    D3DPRESENT_PARAMETERS wanted = parameters(window, WINDOWED);
    wanted.EnableAutoDepthStencil = TRUE;
    wanted.AutoDepthStencilFormat = D3DFMT_D16;
    wanted.PresentationInterval = D3DPRESENT_INTERVAL_IMMEDIATE;
    EXPECT(IDirect3D9_CreateDevice(d3d, 0, D3DDEVTYPE_HAL, window,
                                   D3DCREATE_HARDWARE_VERTEXPROCESSING, &wanted, &device),
           D3D_OK);
    make_triangle();
    for (DWORD stage = 0; stage < 2; stage++) {
        textures[stage] = texture_in(device, stage ? D3DPOOL_MANAGED : D3DPOOL_DEFAULT, 0);
        IDirect3DDevice9_SetTexture(device, stage, (IDirect3DBaseTexture9 *)textures[stage]);
    }
}

/* Fills in the nanoseconds that a call takes in each row's median round. */
static void take_turns(double median[ROWS], const char *my_turn, const char *their_turn) {
    const HANDLE mine = CreateEventA(NULL, FALSE, FALSE, my_turn),
                 theirs = CreateEventA(NULL, FALSE, FALSE, their_turn);
    for (int row = 0; row < ROWS; row++) {
        double rounds[ROUNDS];
        for (int round = 0; round < ROUNDS; round++) {
            CHECK(WaitForSingleObject(mine, 60000) == WAIT_OBJECT_0);
            const double began = nanoseconds_now();
            for (int call = 0; call < rows[row].calls_a_round; call++)
                rows[row].call();
            rounds[round] = (nanoseconds_now() - began) / rows[row].calls_a_round;
            Sleep(2); /* For Wine's rendering thread to finish. */
            SetEvent(theirs);
        }
        median[row] = median_of(rounds, ROUNDS);
    }
}

static double *bare_times(void) {
    const HANDLE memory = CreateFileMappingA(INVALID_HANDLE_VALUE, NULL, PAGE_READWRITE, 0,
                                             ROWS * sizeof(double), "bare-times");
    return MapViewOfFile(memory, FILE_MAP_WRITE, 0, 0, 0);
}

STORY bare(void) {
    start(systems_object());
    SetEvent(CreateEventA(NULL, FALSE, FALSE, "bare"));
    take_turns(bare_times(), "bare", "layered");
}

STORY times(void) {
    const double *bare = bare_times();
    double layered[ROWS];
    start(object());
    const HANDLE partner = start_partner("bare");
    take_turns(layered, "layered", "bare");
    WaitForSingleObject(partner, INFINITE);
    printf("%-38s %9s %9s %6s\n", "Nanoseconds", "Wine", "Layer", "Ratio");
    for (int row = 0; row < ROWS; row++) {
        const double ratio = layered[row] / bare[row];
        printf("%-38s %9.1f %9.1f %6.2f", rows[row].name, bare[row], layered[row], ratio);
        if (rows[row].target)
            printf("  %s %.2f", ratio <= rows[row].target ? "within" : "OVER", rows[row].target);
        puts("");
    }
}

static void mark(const char *name) {
    char line[80];
    DWORD written;
    WriteFile(GetStdHandle(STD_OUTPUT_HANDLE), line,
              (DWORD)snprintf(line, sizeof line, "mark: %.20s\n", name), &written, NULL);
}

static HRESULT WINAPI no_present(IDirect3DDevice9 *real, const RECT *from, const RECT *to,
                                 HWND window, const RGNDATA *dirty) {
    (void)real, (void)from, (void)to, (void)window, (void)dirty;
    return D3D_OK;
}

/* The layer looks at the monitors when its clock has moved on by a tenth of a second. */
static DWORD clock_step;

static DWORD WINAPI layers_clock(void) {
    static DWORD now;
    return now += clock_step;
}

static void time_a_test(const char *name) {
    double rounds[ROUNDS];
    for (int round = 0; round < ROUNDS; round++) {
        const double began = nanoseconds_now();
        test();
        rounds[round] = nanoseconds_now() - began;
    }
    printf("%-48s %9.1f\n", name, median_of(rounds, ROUNDS));
}

STORY looks(void) {
    const HWND window = in_front(window_on(0, "bench"));
    deceive_the_layer("kernel32.dll", "GetTickCount", AS_POINTER(layers_clock));
    device = device_of(object(), 0, window, window, FULLSCREEN);
    time_a_test("A look at the foreground");
    clock_step = 100;
    time_a_test("A look at that and at the monitors");
}

STORY marks(void) {
    deceive_the_layer("kernel32.dll", "GetTickCount", AS_POINTER(layers_clock));
    /* So that only the layer's part of a Present is left. */
    start(systems_object());
    overwrite(&device->lpVtbl->Present, AS_POINTER(no_present));
    const HWND video = window_on(0, "video");
    IDirect3DDevice9Ex *film = ex_device(video, video, WINDOWED, 0);
    start(object());
    for (int row = 0; row < ROWS - 1; row++)
        rows[row].call();
    EXPECT(PRESENT(device) | PRESENT(film), D3D_OK);

    mark("start");
    mark("nothing");
    for (int row = 0; row < ROWS - 1; row++) {
        for (int call = 0; call < 50 * rows[row].calls_a_round; call++)
            rows[row].call();
        mark(rows[row].name);
    }
    for (int call = 0; call < 1000000; call++)
        EXPECT(PRESENT(device) | PRESENT(film), D3D_OK);
    mark("Present");
}

int main(int argc, char **argv) {
    return run_story(argc, argv);
}
