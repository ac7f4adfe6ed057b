/* What a desktop cannot be made to do: refuse full-screen, reset a renderer, suspend, or be absent.
 * This runs on SDL's dummy video driver, and the linker's --wrap replaces three of SDL's functions.
 */
#include "frames.h"

#ifdef WITH_SDL3
typedef bool switch_result, switch_flags;
#define BACKGROUND SDL_EVENT_WILL_ENTER_BACKGROUND
#define FOREGROUND SDL_EVENT_DID_ENTER_FOREGROUND
#define TARGETS_RESET SDL_EVENT_RENDER_TARGETS_RESET
#define DEVICE_RESET SDL_EVENT_RENDER_DEVICE_RESET
#else
typedef int switch_result;
typedef Uint32 switch_flags;
#define BACKGROUND SDL_APP_WILLENTERBACKGROUND
#define FOREGROUND SDL_APP_DIDENTERFOREGROUND
#define TARGETS_RESET SDL_RENDER_TARGETS_RESET
#define DEVICE_RESET SDL_RENDER_DEVICE_RESET
#endif

static int refusing;
static Uint32 sender;
static SDL_Window *focused;
static const char *driver = "dummy";

SDL_Window *__wrap_SDL_GetKeyboardFocus(void) {
    return focused;
}

const char *__wrap_SDL_GetCurrentVideoDriver(void) {
    return driver;
}

switch_result __real_SDL_SetWindowFullscreen(SDL_Window *window, switch_flags flags);

switch_result __wrap_SDL_SetWindowFullscreen(SDL_Window *window, switch_flags flags) {
    return refusing && flags ? SDL_SetError("no") : __real_SDL_SetWindowFullscreen(window, flags);
}

static int is_fullscreen(SDL_Window *window) {
    return (SDL_GetWindowFlags(window) & SDL_WINDOW_FULLSCREEN) != 0;
}

static vidarb_device holder(void) {
    vidarb_device device;
    CHECK(vidarb_holder(&host.arbiter, 0, &device) == VIDARB_OK);
    return device;
}

static void send(Uint32 type) {
    SDL_Event event = {.type = type};
#ifdef WITH_SDL3
    event.render.windowID = sender;
#endif
    vidarb_sdl_event(&host, &event);
    vidarb_sdl_update(&host);
}

static vidarb_status create(uint32_t api, SDL_Window *window, uint32_t mode,
                            vidarb_device *device) {
    vidarb_object object;
    CHECK(vidarb_create_object(&host.arbiter, api, 0, &object) == VIDARB_OK);
    return vidarb_sdl_create_device(&host, object, 0, window, window, mode, device);
}

static void send_focus(SDL_Window *window, int gained) {
#ifdef WITH_SDL3
    SDL_Event event = {.type =
                           gained ? SDL_EVENT_WINDOW_FOCUS_GAINED : SDL_EVENT_WINDOW_FOCUS_LOST};
#else
    SDL_Event event = {.type = SDL_WINDOWEVENT};
    event.window.event = gained ? SDL_WINDOWEVENT_FOCUS_GAINED : SDL_WINDOWEVENT_FOCUS_LOST;
#endif
    event.window.windowID = SDL_GetWindowID(window);
    CHECK(SDL_PushEvent(&event));
}

/* Queues what SDL does, at a time that the glue can tell from that of any other call. */
static void move_focus(SDL_Window *window) {
    SDL_Delay(2);
    if (focused)
        send_focus(focused, 0);
    send_focus(focused = window, 1);
    SDL_Delay(2);
}

static void draw(void) {}

/* Each new window takes the focus, as under KMS/DRM. Returns whether a game in the first still
 * occupies its adapter, given a second window opened before or after it goes full-screen. */
static int survives_second_window(const char *driver_name, int opened_before) {
    vidarb_device device;
    driver = driver_name;
    CHECK(vidarb_sdl_init(&host) == VIDARB_OK);
    SDL_Window *first = open_window("first", 0, 0), *second = open_window("second", 0, 0);
    move_focus(first);
    if (opened_before)
        move_focus(second);
    CHECK(create(VIDARB_API_D3D9, first, VIDARB_FULLSCREEN, &device) == VIDARB_OK);
    if (!opened_before)
        move_focus(second);
    settle();
    const int survives = holder() == device;
    focused = NULL;
    SDL_DestroyWindow(first);
    SDL_DestroyWindow(second);
    return survives;
}

int main(void) {
    vidarb_device device = 0;
    CHECK(vidarb_sdl_init(&host) == VIDARB_ERR_UNINITIALIZED);
    CHECK(WORKED(SDL_Init(SDL_INIT_VIDEO)) && vidarb_sdl_init(&host) == VIDARB_OK);
    SDL_Window *window = open_window("test", 0, 0);
    sender = SDL_GetWindowID(window);

    refusing = 1;
    CHECK(create(VIDARB_API_D3D9, window, VIDARB_FULLSCREEN, &device) == VIDARB_ERR_RESET_FAILED);
    CHECK(!device && create(VIDARB_API_D3D9, window, VIDARB_WINDOWED, &device) == VIDARB_OK);
    CHECK(create(VIDARB_API_D3D9, window, VIDARB_WINDOWED, &device) == VIDARB_ERR_ARGUMENT);
    CHECK(vidarb_sdl_reset(&host, device, VIDARB_FULLSCREEN) == VIDARB_ERR_RESET_FAILED);
    CHECK(vidarb_frame(&host.arbiter, device) == VIDARB_RESET && !holder());

    refusing = 0;
    CHECK(vidarb_sdl_reset(&host, device, VIDARB_FULLSCREEN) == VIDARB_OK && is_fullscreen(window));
    send(TARGETS_RESET);
    CHECK(vidarb_frame(&host.arbiter, device) == VIDARB_DRAW);
    send(DEVICE_RESET);
    CHECK(vidarb_frame(&host.arbiter, device) == VIDARB_RESET && holder() == device);
    CHECK(vidarb_sdl_destroy_device(&host, device) == VIDARB_OK && !is_fullscreen(window));

    CHECK(create(VIDARB_API_D3D9EX, window, VIDARB_FULLSCREEN, &device) == VIDARB_OK);
    for (refusing = 0; refusing <= 1; refusing++) {
        send(BACKGROUND);
        CHECK(!is_fullscreen(window) && !holder());
        send(FOREGROUND);
        CHECK(is_fullscreen(window) == !refusing && holder() == (refusing ? 0 : device));
    }

    refusing = 0;
    CHECK(vidarb_sdl_reset(&host, device, VIDARB_FULLSCREEN) == VIDARB_OK);
    SDL_DestroyWindow(window);
    send(0);
    CHECK(!holder());

    /* SDL3 says whose renderer it was, and SDL2 does not. */
    vidarb_device other;
    CHECK(create(VIDARB_API_D3D9, open_window("other", 0, 0), VIDARB_WINDOWED, &other) == 0);
    CHECK(create(VIDARB_API_D3D9, window = open_window("", 0, 0), VIDARB_WINDOWED, &device) == 0);
    sender = SDL_GetWindowID(window);
    send(DEVICE_RESET);
    CHECK(vidarb_frame(&host.arbiter, device) == VIDARB_RESET);
    CHECK(vidarb_frame(&host.arbiter, other) ==
          (SDL_MAJOR_VERSION == 3 ? VIDARB_DRAW : VIDARB_RESET));

    CHECK(survives_second_window("x11", 1) && !survives_second_window("x11", 0));
    CHECK(survives_second_window("KMSDRM", 0) && survives_second_window("kmsdrm", 0));
    SDL_Quit();
    return 0;
}
