/* The command line. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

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
    "  drill [SECONDS]     Take every device through all of these. SECONDS (10) is how long\n"
    "                      to wait for a first device, and then for each recovery\n"
    "\n"
    "Exit status: 0 on success, 1 if a device does not recover, 2 if it cannot do as asked.\n";

typedef enum command { STATUS, LOCK, UNLOCK, MODE_CHANGE, UNPLUG, PLUG, DRILL, COMMANDS } command;

/* Gives -1 unless it is a decimal number up to `most`. */
static long number_in(const char *text, long most) {
    const size_t digits = strspn(text, "0123456789");
    return digits > 0 && digits < 9 && !text[digits] && atol(text) <= most ? atol(text) : -1;
}

/* Returns null, or why it has done nothing. */
static const char *cause(session *locked, command what, uint32_t monitor) {
    staged_faults faults = locked->tables.faults;
    if (faults.drill.id)
        return "a drill is running";
    if (what >= MODE_CHANGE && !locked->tables.displays[monitor].attached)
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
        return refuse(obstacle);
    /* From a copy, since whatever reads the output may keep this waiting. */
    if (what == STATUS)
        print_status(&copy);
    return DONE;
}

int main(int argc, char **argv) {
    static const char *const names[COMMANDS] = {"status", "lock", "unlock", "mode-change",
                                                "unplug", "plug", "drill"};
    const char *const name = argc > 1 ? argv[1] : names[STATUS];
    command what = STATUS;
    setvbuf(stdout, NULL, _IONBF, 0);
    if (strcmp(name, "--help") == 0 || strcmp(name, "-h") == 0 || strcmp(name, "/?") == 0)
        return fputs(help, stdout) < 0;
    while (what < COMMANDS && strcmp(name, names[what]) != 0)
        what++;
    if (what == COMMANDS)
        return refuse("there is no such command; --help lists them");
    if (argc > (what >= MODE_CHANGE ? 3 : 2))
        return refuse("too many arguments; --help gives the usage");
    if (what == DRILL) {
        const long seconds = argc > 2 ? number_in(argv[2], 86400) : 10;
        return seconds > 0 ? run_drill(1000 * (DWORD)seconds)
                           : refuse("SECONDS must be from 1 to 86400");
    }
    const long monitor =
        what < MODE_CHANGE ? 0 : number_in(argc > 2 ? argv[2] : "", VIDARB_MAX_ADAPTERS - 1);
    return monitor < 0 ? refuse("that needs a monitor's number, as `status` gives it")
                       : run_command(what, (uint32_t)monitor);
}
