/* How programs end, and the game that the drill starts and ends itself. */
#include <stdio.h>

#include "drill.h"

enum { CLOSING_MS = 2000, KILLING_MS = 10000 };

/* The job has the game and every process that it starts, so a launcher may exit. */
static HANDLE job;
static program game;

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

void look_at_program(program *watched) {
    if (watched->has_ended)
        return;
    watched->has_ended = WaitForSingleObject(watched->process, 0) == WAIT_OBJECT_0 &&
                         GetExitCodeProcess(watched->process, &watched->status);
    /* Wine meets a crash by attaching its debugger, which then waits behind a dialog. */
    watched->has_crashed |= watched->has_ended
                                ? is_exception(watched->status)
                                : !watched->had_debugger && has_debugger(watched->process);
}

phrase describe_ending(const program *ended) {
    phrase words = {"crashed, it seems, as a debugger has taken it over"};
    if (ended->has_ended)
        snprintf(words.text, sizeof words.text,
                 ended->has_crashed ? "crashed with status 0x%08lX" : "exited with status %ld",
                 ended->status);
    return words;
}

static BOOL cannot_start(void) {
    char why[200];
    const DWORD error = GetLastError();
    snprintf(why, sizeof why, "the game cannot be started: %s (error %lu)",
             error == ERROR_FILE_NOT_FOUND || error == ERROR_PATH_NOT_FOUND
                 ? "there is no such program"
                 : "Windows refuses",
             error);
    refuse(why);
    return FALSE;
}

BOOL start_game(WCHAR *command_line) {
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
        !CreateProcessW(NULL, command_line, NULL, NULL, TRUE, CREATE_SUSPENDED, NULL, NULL,
                        &startup, &started))
        return cannot_start();
    if (!AssignProcessToJobObject(job, started.hProcess)) {
        cannot_start();
        TerminateProcess(started.hProcess, 1);
        return FALSE;
    }
    game.process = started.hProcess;
    ResumeThread(started.hThread);
    CloseHandle(started.hThread);
    return TRUE;
}

static BOOL is_in_job(DWORD id) {
    BOOL is_inside = FALSE;
    const HANDLE process = OpenProcess(PROCESS_QUERY_INFORMATION, FALSE, id);
    if (process) {
        IsProcessInJob(process, job, &is_inside);
        CloseHandle(process);
    }
    return is_inside;
}

BOOL is_drills_business(process_key key) {
    return !job || is_in_job(key.id);
}

static BOOL CALLBACK close_if_games(HWND window, LPARAM unused) {
    DWORD id = 0;
    (void)unused;
    GetWindowThreadProcessId(window, &id);
    if (IsWindowVisible(window) && is_in_job(id))
        PostMessageW(window, WM_CLOSE, 0, 0);
    return TRUE;
}

void dismiss_crash_dialog(void) {
    if (!job)
        return;
    look_at_program(&game);
    BOOL is_held = game.has_crashed && !game.has_ended;
    for (sighting *seen = first_sighting(); seen; seen = seen->next)
        is_held |= seen->program.has_crashed && !seen->program.has_ended;
    if (is_held)
        EnumWindows(close_if_games, 0);
}

BOOL is_game_over(void) {
    JOBOBJECT_BASIC_ACCOUNTING_INFORMATION counts;
    return job &&
           QueryInformationJobObject(job, JobObjectBasicAccountingInformation, &counts,
                                     sizeof counts, NULL) &&
           counts.ActiveProcesses == 0;
}

static BOOL await_end(DWORD wait_ms) {
    for (const DWORD began = GetTickCount(); !is_game_over(); pause_for(25))
        if (GetTickCount() - began > wait_ms)
            return FALSE;
    return TRUE;
}

void end_game(void) {
    BOOL is_fullscreen = FALSE;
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
    /* Wine leaves the mode that a full-screen game had set, unless the game released its device. */
    for (sighting *seen = first_sighting(); seen; seen = seen->next)
        is_fullscreen |= seen->info.mode != VIDARB_WINDOWED;
    if (is_fullscreen)
        ChangeDisplaySettingsExW(NULL, NULL, NULL, 0, NULL);
}
