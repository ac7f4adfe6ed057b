/* How programs end, and the game that the drill starts and ends itself. */
#include <stdlib.h>
#include <string.h>

#include "tool.h"

#include <psapi.h>

enum { CLOSING_MS = 2000, KILLING_MS = 10000 };

/* The job has the game and every process that it starts, so a launcher may exit. */
static HANDLE job;
static program game;
static enum { NO_DIRECT3D, OTHER_DIRECT3D, THE_LAYER } loaded;

BOOL is_drilled_process(DWORD id) {
    BOOL is_inside = !job;
    const HANDLE process = job ? OpenProcess(PROCESS_QUERY_INFORMATION, FALSE, id) : NULL;
    if (process) {
        IsProcessInJob(process, job, &is_inside);
        CloseHandle(process);
    }
    return is_inside;
}

static BOOL CALLBACK close_if_games(HWND window, LPARAM unused) {
    DWORD id = 0;
    (void)unused;
    GetWindowThreadProcessId(window, &id);
    if (IsWindowVisible(window) && is_drilled_process(id))
        PostMessageW(window, WM_CLOSE, 0, 0);
    return TRUE;
}

static BOOL has_debugger(HANDLE process) {
    BOOL is_present = FALSE;
    return CheckRemoteDebuggerPresent(process, &is_present) && is_present;
}

program open_program(process_key key) {
    const HANDLE process = OpenProcess(SYNCHRONIZE | PROCESS_QUERY_INFORMATION, FALSE, key.id);
    return (program){.process = process, .had_debugger = has_debugger(process)};
}

/* The status of a process that crashed is its exception's code. */
static BOOL is_exception(DWORD status) {
    return status >> 24 == 0xC0 || status >> 16 == 0x8000 || status == 0xE06D7363;
}

void look_at_program(program *seen) {
    if (seen->has_ended)
        return;
    seen->has_ended = WaitForSingleObject(seen->process, 0) == WAIT_OBJECT_0 &&
                      GetExitCodeProcess(seen->process, &seen->status);
    /* Wine meets a crash by attaching its debugger, which then waits behind a dialog. */
    seen->has_crashed |= seen->has_ended ? is_exception(seen->status)
                                         : !seen->had_debugger && has_debugger(seen->process);
    if (job && seen->has_crashed && !seen->has_ended)
        EnumWindows(close_if_games, 0);
}

short_text describe_ending(const program *ended) {
    short_text words = {"crashed, it seems, as a debugger has taken it over"};
    if (ended->has_ended)
        snprintf(words.text, sizeof words.text,
                 ended->has_crashed ? "crashed with status 0x%08lX" : "exited with status %ld",
                 ended->status);
    return words;
}

outcome start_game(void) {
    JOBOBJECT_EXTENDED_LIMIT_INFORMATION limits = {.BasicLimitInformation.LimitFlags =
                                                       JOB_OBJECT_LIMIT_KILL_ON_JOB_CLOSE |
                                                       JOB_OBJECT_LIMIT_DIE_ON_UNHANDLED_EXCEPTION};
    STARTUPINFOW startup = {.cb = sizeof startup,
                            .dwFlags = STARTF_USESTDHANDLES,
                            .hStdInput = GetStdHandle(STD_INPUT_HANDLE),
                            .hStdOutput = GetStdHandle(STD_OUTPUT_HANDLE),
                            .hStdError = GetStdHandle(STD_ERROR_HANDLE)};
    PROCESS_INFORMATION started;
    /* Otherwise the game would start Wine's desktop process, which would then be in the job. */
    GetDesktopWindow();
    job = CreateJobObjectW(NULL, NULL);
    if (!job ||
        !SetInformationJobObject(job, JobObjectExtendedLimitInformation, &limits, sizeof limits) ||
        !CreateProcessW(NULL, options.game, NULL, NULL, TRUE, CREATE_SUSPENDED, NULL, NULL,
                        &startup, &started))
        return refuse("the game cannot be started: %s (error %lu)",
                      GetLastError() <= ERROR_PATH_NOT_FOUND ? "there is no such program"
                                                             : "Windows refuses",
                      GetLastError());
    if (!AssignProcessToJobObject(job, started.hProcess)) {
        TerminateProcess(started.hProcess, 1);
        return refuse("the game cannot be started: Windows refuses to put it in a job");
    }
    game.process = started.hProcess;
    ResumeThread(started.hThread);
    CloseHandle(started.hThread);
    return DONE;
}

BOOL is_game_over(void) {
    JOBOBJECT_BASIC_ACCOUNTING_INFORMATION counts;
    return job &&
           QueryInformationJobObject(job, JobObjectBasicAccountingInformation, &counts,
                                     sizeof counts, NULL) &&
           counts.ActiveProcesses == 0;
}

/* Wine gives its own d3d9.dll the path of the file that it has passed over, so only the contents
 * tell. The layer has the name of the session in it. */
static void look_at_module(HANDLE process, HMODULE module) {
    WCHAR name[16];
    MODULEINFO where;
    if (!GetModuleBaseNameW(process, module, name, ARRAYSIZE(name)) ||
        _wcsicmp(name, L"d3d9.dll") || !GetModuleInformation(process, module, &where, sizeof where))
        return;
    char *const image = malloc(where.SizeOfImage);
    if (image && ReadProcessMemory(process, module, image, where.SizeOfImage, NULL)) {
        loaded = max(loaded, OTHER_DIRECT3D);
        for (size_t at = 0; at + sizeof SESSION_NAME <= where.SizeOfImage; at += sizeof(WCHAR))
            loaded = memcmp(image + at, SESSION_NAME, sizeof SESSION_NAME) ? loaded : THE_LAYER;
    }
    free(image);
}

void look_at_game(void) {
    DWORD ids[4096], ids_size = 0;
    if (!job)
        return;
    look_at_program(&game);
    if (loaded != THE_LAYER)
        EnumProcesses(ids, sizeof ids, &ids_size);
    for (const DWORD *id = ids; id < ids + ids_size / sizeof *ids; id++) {
        HMODULE modules[1024];
        DWORD size;
        if (!is_drilled_process(*id))
            continue;
        const HANDLE process = OpenProcess(PROCESS_QUERY_INFORMATION | PROCESS_VM_READ, FALSE, *id);
        if (EnumProcessModulesEx(process, modules, sizeof modules, &size, LIST_MODULES_ALL))
            for (size_t index = 0; index < min(size, sizeof modules) / sizeof *modules; index++)
                look_at_module(process, modules[index]);
        CloseHandle(process);
    }
}

outcome explain_no_device(void) {
    printf("NOT DRILLED, as no device was made through the layer\n");
    look_at_game();
    if (!job)
        return refuse("no program has a device through the layer");
    if (game.has_ended && game.status == STATUS_DLL_NOT_FOUND)
        return refuse("the game could not start, because a DLL that it needs is missing");
    if (loaded == OTHER_DIRECT3D)
        return refuse(
            "the game runs without the layer; see that this release's d3d9.dll, of the game's "
            "width, is beside it, and that Wine has WINEDLLOVERRIDES=d3d9=n,b");
    if (is_game_over() || game.has_crashed)
        return refuse("the game ended before the layer saw a device; see what it has printed");
    return refuse("the game %s; if it was still starting, give the drill more SECONDS",
                  loaded == THE_LAYER ? "has the layer, but no device yet"
                                      : "is running, but was not seen to load any d3d9.dll (only "
                                        "the 64-bit tool can look into a 64-bit game)");
}

static BOOL await_end(DWORD wait_ms) {
    for (const DWORD began = GetTickCount(); !is_game_over(); pause_for(25))
        if (since(began) > wait_ms)
            return FALSE;
    return TRUE;
}

void end_game(void) {
    if (!job)
        return;
    look_at_program(&game);
    /* A launcher's exit is not the game's. */
    if (game.has_crashed || (game.has_ended && (game.status != 0 || is_game_over())))
        printf("The game %s\n", describe_ending(&game).text);
    EnumWindows(close_if_games, 0);
    if (!await_end(CLOSING_MS)) {
        TerminateJobObject(job, 1);
        await_end(KILLING_MS);
    }
}
