/* vidarb-screens.exe, which looks at the running session and causes losses in it. Each file here
 * calls only those that come before it in this header. */
#ifndef TOOL_H
#define TOOL_H

#include <stdio.h>

#include "shared.h"

/* The exit statuses. */
typedef enum outcome { DONE, NOT_RECOVERED, UNUSABLE } outcome;

typedef struct long_text {
    char text[4096];
} long_text;

/* What the command line asks of the drill. main.c fills it in. */
extern struct options {
    DWORD start_ms, wait_ms; /* For a device; then for it to work, and for each recovery. */
    BOOL is_still;           /* Pictures must come back exactly. */
    const WCHAR *pictures;   /* A folder to save them in, or null. */
    WCHAR *game;             /* A command line to start, or null to drill what is running. */
} options;

static inline DWORD since(DWORD moment) {
    return GetTickCount() - moment;
}

/* status.c. `refuse` says why on standard error, and gives UNUSABLE. */
outcome refuse(const char *format, ...) PRINTF_LIKE(1);
void print_status(const session *locked);
/* Such as "needs a reset: still held: ...". `index` is a live entry of the devices' table. */
short_text describe_state(const session *locked, size_t index);

/* windows.c */
BOOL is_in_front(process_key process);
BOOL is_shown(HWND window);
/* Whether the window's thread reads its messages within that time. */
BOOL answers_messages(HWND window, DWORD wait_ms);
/* Sleeps, and reads the messages of the drill's own windows. */
void pause_for(DWORD milliseconds);
/* The two halves of an Alt-Tab. The first gives the window that it has put in front, or null. */
HWND switch_away(void);
void switch_to(HWND window);

/* programs.c. "The game" is what the drill has started, if anything, with all that it starts. */
typedef struct program {
    HANDLE process;
    BOOL had_debugger, has_crashed, has_ended; /* A debugger may keep a crash from ending it. */
    DWORD status;
} program;

program open_program(process_key key);
void look_at_program(program *watched);
/* Such as "exited with status 3". */
short_text describe_ending(const program *ended);
outcome start_game(void);
/* Without a game, every process is. */
BOOL is_drilled_process(DWORD id);
BOOL is_game_over(void);
/* Notes whether it has ended, and which d3d9.dll it has, for explain_no_device. */
void look_at_game(void);
outcome explain_no_device(void);
/* Ends the game, or says how it has ended by itself. */
void end_game(void);

/* content.c cuts a picture into CELLS cells. A cell is plain if it has only one colour. */
enum { CELLS = 1024, SAMPLES = 15 };

typedef struct sample {
    uint64_t hash;       /* Of the picture's size and all its pixels. */
    uint32_t background; /* The colour that most plain cells have. */
    enum { UNREADABLE, BLACK, CLEARED, PAINTED } backdrop; /* What put that colour there. */
    uint32_t detailed, covered; /* The cells that are not plain, and those not all background. */
} sample;

typedef struct view {
    uint32_t window, sampled_at, changed_at, count;
    sample samples[SAMPLES]; /* The first `count` are of its latest pictures, the newest first. */
    picture *latest;
    size_t index;
    BOOL was_shown, has_closed; /* Its window, when the drill began and since. */
} view;

sample measure_picture(const picture *shown);
void add_sample(view *sampled, sample taken);

/* pictures.c. The first argument of fetch_picture is an index in the devices' table. */
outcome prepare_picture_folder(void);
/* Under the lock, gives a copy of what the layer has kept, or null. */
picture *fetch_picture(size_t device, size_t view_index);
/* Saves the view's latest picture in a file named for the other arguments, and gives its name. */
short_text save_picture(const view *sampled, vidarb_device device, const char *moment);
/* Turns the latest picture of `is` into one of where it differs, saves that, and says how much. */
short_text save_differences(const view *was, const view *is, vidarb_device device,
                            const char *moment);

/* sources.c puts function, file and line in place of the addr2line commands, where it can. */
void name_sources(long_text *words, const code_place places[PLACES]);

/* watch.c measures work in periods. A period lasts at least PERIOD_MS, and until PERIOD_POLLS polls
 * have found new work done. A loss, a Reset or a long pause starts the count of periods again. */
enum { PERIOD_MS = 500, PERIOD_POLLS = 3, LONGEST_PAUSE_MS = 2000 };

typedef struct progress {
    BOOL has_begun;
    DWORD began, last_worked;
    uint32_t periods;
    struct period {
        DWORD began;
        uint32_t polls;
        draw_site sites[DRAW_SITES]; /* The totals when `current` began; the calls within `last`. */
    } current, last;
} progress;

typedef enum device_state {
    CAN_DRAW,      /* A 9Ex device can do that through S_PRESENT_MODE_CHANGED. */
    MUST_RECOVER,  /* Nothing stops it from resetting, or from being made again. */
    IN_BACKGROUND, /* It is full-screen, and its window is not in front. */
    KEPT_LOST,     /* By any other rule. */
    RELEASED
} device_state;

/* What has been seen of a device. Progress, resets and samples count from the last watch_afresh. */
typedef struct watched {
    struct watched *next;
    vidarb_device device;
    size_t index; /* In the devices' table. */
    object_entry owner;
    program program;
    vidarb_device_info info;
    HWND focus; /* The top-level window of its focus window. */
    BOOL is_in_front;
    device_state state;
    short_text state_words;
    BOOL has_trouble;       /* Its last Reset failed though it was not lost. */
    uint32_t calls, resets; /* `calls` differs whenever it has asked, drawn or presented. */
    device_activity activity;
    view views[VIEWS];
    progress presenting, working; /* Work is a frame that is shown or a draw that succeeds. */
    BOOL came_late, is_subject;   /* One that has been a subject's is never freed. */
    long_text excuse;             /* Why it is no subject. */
} watched;

/* They are in the order in which they were first seen. */
extern watched *watched_devices;
#define EACH_WATCHED(seen) for (watched *seen = watched_devices; seen; seen = seen->next)
#define EACH_VIEW(each, seen)                                                                      \
    for (__typeof__(&(seen)->views[0]) each = (seen)->views; each < (seen)->views + VIEWS; each++)
#define window_of(sampled) ((HWND)(uintptr_t)(sampled)->window)

/* Adds the devices that are new, and brings all up to date. Returns whether any is new. */
BOOL watch_devices(session *locked);
void watch_afresh(watched *seen);

/* verdict.c. A subject is a device that is being drilled, or the one made in its place. */
typedef struct subject {
    watched before, *now; /* `before` is as it worked before any loss. */
    /* In the trial under way. */
    BOOL met_the_loss, has_come_back, is_hung, is_alt_tabbed;
    uint32_t calls_at_loss, questions_at_loss;
    enum ruling { PASS, FAIL, NOT_DRILLED } ruling;
    long_text reason;
} subject;

/* What a verdict rests on. report.c has the words for each. */
typedef enum finding {
    CAME_BACK,
    /* FAIL */
    PROGRAM_ENDED,
    NOT_REPLACED,
    STILL_LOST,
    HUNG,
    KEEPS_RESETTING,
    STOPPED_WORKING,
    DRAWS_FAIL,
    WINDOW_ABANDONED,
    PICTURE_BLANK,
    PICTURE_DIFFERS,
    /* NOT DRILLED */
    PROGRAM_FINISHED,
    DEVICE_FINISHED,
    NEVER_MET_THE_LOSS,
    MAY_BE_LOADING,
    RULES_KEEP_IT_LOST,
    LEFT_THE_FRONT,
    PICTURE_UNREADABLE
} finding;

/* The views, before and now, are those that the finding is about. */
typedef struct comparison {
    finding found;
    const view *was, *is;
} comparison;

BOOL presents(const watched *seen);
BOOL keeps_resetting(const watched *seen);
BOOL is_in_use(const watched *seen, const view *sampled);
/* What the fullest of its views usually shows. */
sample usual_picture(const watched *seen);
/* Whether a recovery could be judged against it, and whether waiting would show no more. */
BOOL can_be_drilled(const watched *seen, BOOL exactly);
BOOL has_shown_its_picture(const watched *seen);
/* The progress of `seen` by which the subject is judged. */
const progress *progress_of(const subject *drilled, const watched *seen);
/* A place whose draws used to succeed and now keep failing, or null. */
const draw_site *failing_site(const subject *drilled);
comparison compare_pictures(const subject *drilled);
/* The verdict, if the wait for a recovery were to end now. */
finding judge(const subject *drilled);
enum ruling ruling_on(finding found);

/* report.c gives what follows the ruling on a device's line. `trial` is such as "a lock screen". */
long_text explain_finding(const subject *drilled, finding found, const char *trial,
                          const char *moment);
long_text explain_idleness(const watched *seen);

/* subjects.c. Work that has begun when a wait runs out has GRACE_MS more to show that it lasts. */
enum { POLL_MS = 25, GRACE_MS = 6000, NUDGE_EVERY_MS = 1000 };

extern subject subjects[VIDARB_MAX_DEVICES];
extern size_t subject_count;
extern BOOL has_arbiter;

/* Those that have passed every trial so far. */
#define EACH_SUBJECT(drilled)                                                                      \
    for (subject *drilled = subjects; drilled < subjects + subject_count; drilled++)               \
        if (drilled->ruling == PASS)

/* Pauses, and then brings all that is known up to date. Returns whether there is a new device. */
BOOL poll_devices(void);
void choose_subjects(void);
/* Saves the latest pictures of `seen`, if they are wanted, in files named for `device`. */
void save_pictures(const watched *seen, vidarb_device device, const char *moment);

/* trials.c and drill.c */
void run_trials(void);
outcome run_drill(void);

#endif
