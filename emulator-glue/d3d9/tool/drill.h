/* The drill's parts. watch.c sees, verdict.c decides, and drill.c and trials.c wait and cause the
 * losses. */
#ifndef DRILL_H
#define DRILL_H

#include "tool.h"

typedef struct account {
    char text[4096];
} account;

/* programs.c */

typedef struct program {
    HANDLE process;
    BOOL had_debugger;
    /* A crash may leave it in a debugger's hands, and not yet ended. */
    BOOL has_crashed, has_ended;
    DWORD status;
} program;

program open_program(process_key key);
void look_at_program(program *watched);
/* Such as "exited with status 3". */
phrase describe_ending(const program *ended);

/* Starts the game that the drill is for. Returns FALSE, having said why, if it cannot. */
BOOL start_game(WCHAR *command_line);
/* Whether the process is that game's or descends from it. Any is, if the drill started no game. */
BOOL is_drills_business(process_key key);
/* Whether the drill started a game, and every process of it has ended. */
BOOL is_game_over(void);
/* If that game has crashed, closes any dialog that keeps it from ending. */
void dismiss_crash_dialog(void);
/* Ends the game, if the drill started one, or says how it has ended by itself. */
void end_game(void);

/* windows.c */

BOOL is_in_front(process_key process);
BOOL is_shown(HWND window);
/* Whether the window's thread reads its messages within that time. */
BOOL answers_messages(HWND window, DWORD wait_ms);
/* Puts a window of the drill's own in front, as Alt-Tab would. Returns whether that worked. */
BOOL switch_away(void);
/* Restores a window and puts it in front, as Alt-Tab would. */
void switch_to(HWND window);
void close_own_window(void);
/* Sleeps, and reads the messages of the drill's own window. */
void pause_for(DWORD milliseconds);

/* watch.c */

/* Work is measured in stretches. A beat is a glance that finds new work done, and a stretch is at
 * least STRETCH_BEATS of them over at least STRETCH_MS. A longer pause ends a row of stretches. */
enum { STRETCH_MS = 500, STRETCH_BEATS = 3, LONGEST_PAUSE_MS = 2000 };

typedef struct pace {
    BOOL has_begun;
    DWORD row_began;
    uint32_t stretches; /* Finished, in a row. */
    /* Of the stretch under way. */
    uint32_t beats;
    DWORD began, last_beat;
    draw_site sites_at_start[DRAW_SITES];
    /* Of the last one that finished. */
    DWORD length_ms;
    draw_site sites[DRAW_SITES];
} pace;

typedef enum device_state {
    CAN_DRAW,      /* A 9Ex device can do that through S_PRESENT_MODE_CHANGED. */
    MUST_RECOVER,  /* Nothing stops it from resetting, or from being made again. */
    IN_BACKGROUND, /* It is full-screen, and its window is not in front. */
    KEPT_LOST,     /* By any other rule. */
    RELEASED
} device_state;

/* What has been seen of a device. The paces and the looks count from the last watch_afresh. */
typedef struct sighting {
    struct sighting *next;
    vidarb_device device;
    size_t index; /* In the devices' table. */
    object_entry owner;
    program program;
    vidarb_device_info info;
    HWND focus; /* The top-level window of its focus window. */
    BOOL is_in_front;
    device_state state;
    phrase state_words;
    BOOL has_trouble; /* Its last Reset failed though it was not lost. */
    uint32_t calls;   /* Differs whenever it has asked, drawn or presented. */
    device_activity activity;
    pace presenting, working; /* Work is a frame that is shown or a draw that succeeds. */
    /* For drill.c. A sighting that has had a part in the drill is never freed. */
    BOOL came_late, has_part;
    account excuse; /* Why it has no part. */
} sighting;

/* They are in the order in which the devices were first seen. */
sighting *first_sighting(void);
/* Adds the devices that are new, and brings all up to date. Returns whether any is new. */
BOOL watch_devices(session *locked);
void watch_afresh(session *locked, sighting *seen);
void forget_looks(session *locked, sighting *seen);

/* verdict.c */

/* A device's part in the drill. A device that its program makes in its place takes the part over.
 */
typedef struct subject {
    sighting before;                          /* As it was when it worked, before any loss. */
    BOOL was_shown[VIEWS], has_closed[VIEWS]; /* The windows of its views then. */
    sighting *now;
    /* In the trial under way. */
    BOOL met_the_loss, has_come_back, is_hung, is_alt_tabbed;
    uint32_t calls_at_loss, questions_at_loss;
    /* Its standing in the drill. */
    enum ruling { PASS, FAIL, NOT_DRILLED } ruling;
    account reason;
} subject;

/* What a verdict rests on. report.c has the words for each. */
typedef enum finding {
    CAME_BACK,
    /* FAIL */
    PROGRAM_ENDED,
    NOT_REPLACED,
    STILL_LOST,
    HUNG,
    STOPPED_WORKING,
    DRAWS_FAIL,
    WINDOW_ABANDONED,
    PICTURE_BLANK,
    /* NOT DRILLED */
    PROGRAM_FINISHED,
    DEVICE_FINISHED,
    NEVER_MET_THE_LOSS,
    MAY_BE_LOADING,
    RULES_KEEP_IT_LOST,
    LEFT_THE_FRONT,
    PICTURE_UNREADABLE
} finding;

enum ruling ruling_on(finding found);
/* Whether there is enough to judge a recovery against, and whether waiting would show no more. */
BOOL works_steadily(const sighting *seen);
BOOL has_shown_its_picture(const sighting *seen);
BOOL presents(const sighting *seen);
/* The pace of `seen` by which the subject is judged. */
const pace *pace_of(const subject *drilled, const sighting *seen);
content best_content(const sighting *seen);
/* A place whose draws used to succeed and now keep failing, or null. */
const draw_site *failing_site(const subject *drilled);
/* The verdict, if the wait for a recovery were to end now. */
finding judge(const subject *drilled);

/* drill.c and trials.c */

/* Work that has begun when a wait runs out has GRACE_MS more to show whether it lasts. */
enum { GLANCE_MS = 25, GRACE_MS = 6000, NUDGE_EVERY_MS = 1000 };

typedef struct drill {
    drill_options options;
    subject subjects[VIDARB_MAX_DEVICES];
    size_t count;
    BOOL has_arbiter;
} drill;

/* Those that have passed every trial so far. */
#define EACH_SUBJECT(drilled, run)                                                                 \
    for (subject *drilled = (run)->subjects; drilled < (run)->subjects + (run)->count; drilled++)  \
        if (drilled->ruling == PASS)

static inline DWORD since(DWORD moment) {
    return GetTickCount() - moment;
}

/* Pauses, and then brings all that is known up to date. Returns whether there is a new device. */
BOOL glance(drill *run);
void run_trials(drill *run);

/* successors.c */

/* Hands the part of each of the subjects to a device that has been made in its place, if any. */
void follow_successors(subject *subjects, size_t count);

/* report.c */

/* These give what follows the ruling on a device's line. `trial` is such as "a lock screen". */
account explain_finding(const subject *drilled, finding found, const char *trial, DWORD wait_ms);
account explain_idleness(const sighting *seen, DWORD wait_ms);
void print_verdict(const sighting *seen, enum ruling ruling, const account *reason);

/* sources.c */

/* Puts function, file and line in place of the addr2line command for each place that has them. */
void name_sources(account *words, const code_place places[PLACES]);

/* pictures.c. Without a folder, the others do nothing. */

/* Makes the folder if need be. Returns FALSE, having said why, if it cannot be used. */
BOOL use_picture_folder(const WCHAR *folder);
/* Has the layer keep the pictures of the views that the device is seen to have. */
void ask_for_pictures(session *locked, const sighting *seen);
void forget_pictures(session *locked, const sighting *seen);
/* Saves what has been kept of `seen`, in files named for `device` and `moment`. */
void save_pictures(const sighting *seen, vidarb_device device, const char *moment);

#endif
