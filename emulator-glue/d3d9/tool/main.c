/* The command line. */
#include <stdlib.h>
#include <wchar.h>

#include "tool.h"

static const char help[] =
    "Shows who owns the screens, and makes Direct3D 9 programs lose their devices.\n"
    "It works on the programs that are running with vidarb's d3d9.dll.\n"
    "\n"
    "Usage: vidarb-screens [COMMAND]\n"
    "\n"
    "  status              The monitors, the devices and their programs (the default)\n"
    "  lock, unlock        Begin or end a lock screen\n"
    "  mode-change N       Change monitor N's mode from outside\n"
    "  unplug N, plug N    Take monitor N away, or give it back\n"
    "  drill [SECONDS] [--still] [--pictures FOLDER] [-- GAME.EXE ARGUMENTS]\n"
    "                      Take every working device through all of these, and a full-screen\n"
    "                      one through Alt-Tab too, and say whether it comes back\n"
    "      SECONDS         How long to wait for a device to work, and for each recovery (10,\n"
    "                      but 60 for the first device of a game that the drill starts)\n"
    "      --still         The scene stands still, so each picture must come back exactly\n"
    "      --pictures      Save each device's picture before and after, as PNG files in FOLDER\n"
    "      --              Start the game, drill it alone, and end it\n"
    "\n"
    "Exit status: 0 on success, 1 if a device does not recover, 2 if it cannot do as asked or\n"
    "cannot tell.\n";

typedef enum command { STATUS, LOCK, UNLOCK, MODE_CHANGE, UNPLUG, PLUG, DRILL, COMMANDS } command;

/* Gives -1 unless it is a decimal number up to `most`. */
static long number_in(const WCHAR *text, long most) {
    const size_t digits = wcsspn(text, L"0123456789");
    return digits > 0 && digits < 9 && !text[digits] && _wtol(text) <= most ? _wtol(text) : -1;
}

/* Returns null, or why it has done nothing. */
static const char *cause(session *locked, command what, uint32_t monitor) {
    staged_faults faults = locked->tables.faults;
    if (faults.drill.id)
        return "a drill is running";
    if (what >= MODE_CHANGE && !locked->tables.displays[monitor].size)
        return "there is no such monitor; `status` lists them";
    if (what == LOCK || what == UNLOCK)
        faults.locked = what == LOCK;
    else if (what == UNPLUG)
        faults.unplugged |= 1u << monitor;
    else if (what == PLUG)
        faults.unplugged &= ~(1u << monitor);
    else
        vidarb_mode_change(&locked->arbiter, monitor);
    stage_faults(locked, faults);
    session_note(locked, "as vidarb-screens asked");
    return NULL;
}

static outcome run_command(command what, uint32_t monitor) {
    static session copy;
    const char *obstacle = "the arbiter is unavailable";
    if (!session_exists())
        return refuse("no program is running with vidarb's d3d9.dll");
    WITH_SESSION(locked) {
        obstacle = what == STATUS ? NULL : cause(locked, what, monitor);
        copy = *locked;
    }
    if (obstacle)
        return refuse("%s", obstacle);
    /* From a copy, since whatever reads the output may keep this waiting. */
    if (what == STATUS)
        print_status(&copy);
    return DONE;
}

/* The command line from that argument on, as it was typed, so that the game's quoting is kept. */
static WCHAR *command_line_from(int first) {
    WCHAR *rest = GetCommandLineW();
    for (int index = 0; index < first; index++) {
        BOOL is_quoted = FALSE;
        for (; *rest && (is_quoted || !iswblank(*rest)); rest++)
            is_quoted ^= *rest == L'"';
        rest += wcsspn(rest, L" \t");
    }
    return rest;
}

static outcome start_drill(int argc, WCHAR **argv) {
    for (int index = 2; index < argc && !options.game; index++) {
        const BOOL has_more = index + 1 < argc;
        if (wcscmp(argv[index], L"--") == 0) {
            if (!has_more)
                return refuse("-- needs a game to start");
            options.game = command_line_from(index + 1);
        } else if (wcscmp(argv[index], L"--pictures") == 0) {
            if (!has_more || wcscmp(argv[index + 1], L"--") == 0)
                return refuse("--pictures needs a folder");
            options.pictures = argv[++index];
        } else if (wcscmp(argv[index], L"--still") == 0) {
            options.is_still = TRUE;
        } else if (options.wait_ms) {
            return refuse("too many arguments; --help gives the usage");
        } else {
            const long seconds = number_in(argv[index], 86400);
            if (seconds <= 0)
                return refuse("SECONDS must be from 1 to 86400, and a game goes after --");
            options.wait_ms = 1000 * (DWORD)seconds;
        }
    }
    /* In a new Wine prefix, a game's first window alone can take ten seconds. */
    options.start_ms = options.wait_ms ? options.wait_ms : options.game ? 60000 : 10000;
    options.wait_ms = options.wait_ms ? options.wait_ms : 10000;
    return run_drill();
}

int wmain(int argc, WCHAR **argv) {
    static const WCHAR *const names[COMMANDS] = {L"status", L"lock", L"unlock", L"mode-change",
                                                 L"unplug", L"plug", L"drill"};
    const WCHAR *const name = argc > 1 ? argv[1] : names[STATUS];
    command what = STATUS;
    setvbuf(stdout, NULL, _IONBF, 0);
    if (wcscmp(name, L"--help") == 0 || wcscmp(name, L"-h") == 0 || wcscmp(name, L"/?") == 0)
        return fputs(help, stdout) < 0;
    while (what < COMMANDS && wcscmp(name, names[what]) != 0)
        what++;
    if (what == COMMANDS)
        return refuse("there is no such command; --help lists them");
    if (what == DRILL)
        return start_drill(argc, argv);
    if (argc > (what >= MODE_CHANGE ? 3 : 2))
        return refuse("too many arguments; --help gives the usage");
    const long monitor =
        what < MODE_CHANGE ? 0 : number_in(argc > 2 ? argv[2] : L"", VIDARB_MAX_ADAPTERS - 1);
    return monitor < 0 ? refuse("that needs a monitor's number, as `status` gives it")
                       : run_command(what, (uint32_t)monitor);
}
