/* Takes every running device through each kind of loss, and sees whether it comes back. */
#include <stdio.h>
#include <string.h>

#include "tool.h"

enum { GLANCE_MS = 25, WATCH_MS = 1000, SHORTEST_FAULT_MS = 250, LONGEST_FAULT_MS = 2000 };

/* A device under the drill. One that its program makes in its place takes its part. */
typedef struct subject {
    vidarb_device first_device, device;
    size_t index; /* In the devices' table. */
    object_entry owner;
    enum { DRILLED, EXCUSED, FAILED } standing;
    BOOL presents;          /* If so, it has recovered only once it presents again. */
    device_activity before; /* As of the start of what is being waited for. */
    BOOL has_recovered;
    char verdict[480];
} subject;

typedef struct drill {
    subject subjects[VIDARB_MAX_DEVICES];
    size_t count;
    uint32_t monitors; /* A bit for each that a drilled device is on. */
    DWORD patience_ms;
} drill;

#define EACH_SUBJECT(one, run)                                                                     \
    for (subject *one = (run)->subjects; one < (run)->subjects + (run)->count; one++)

/* Fills in `device`, and gives its object's entry, or null if this entry of the table is vacant. */
static const object_entry *owner_at(const session *locked, size_t index,
                                    vidarb_device_info *device) {
    *device = (vidarb_device_info){.size = sizeof *device};
    if (vidarb_get_device_info(&locked->arbiter, locked->tables.devices[index].device, device) !=
        VIDARB_OK)
        return NULL;
    return entry_of_object(locked, device->object);
}

static BOOL has_a_device(void) {
    vidarb_device_info device;
    if (session_exists())
        WITH_SESSION(locked)
            for (size_t index = 0; index < VIDARB_MAX_DEVICES; index++)
                if (owner_at(locked, index, &device))
                    return TRUE;
    return FALSE;
}

static void find_subjects(drill *run, const session *locked) {
    for (size_t index = 0; index < VIDARB_MAX_DEVICES; index++) {
        vidarb_device_info info;
        const object_entry *const owner = owner_at(locked, index, &info);
        const vidarb_device device = locked->tables.devices[index].device;
        if (!owner)
            continue;
        subject *const one = &run->subjects[run->count++];
        *one = (subject){.first_device = device,
                         .device = device,
                         .index = index,
                         .owner = *owner,
                         .verdict = "PASS"};
        /* One that the rules keep lost has had no chance to recover. */
        if (vidarb_frame(&locked->arbiter, device) == VIDARB_WAIT) {
            one->standing = EXCUSED;
            snprintf(one->verdict, sizeof one->verdict, "NOT DRILLED, as it is %s",
                     describe_state(locked, index).text);
        } else {
            run->monitors |= info.adapters;
        }
    }
}

static void take_counts(drill *run) {
    EACH_SUBJECT(one, run)
        one->before = *session_activity(one->index);
}

static BOOL is_subject(drill *run, vidarb_device device) {
    EACH_SUBJECT(one, run)
        if (one->device == device)
            return TRUE;
    return FALSE;
}

static void find_replacement(drill *run, const session *locked, subject *one) {
    for (size_t index = 0; index < VIDARB_MAX_DEVICES; index++) {
        vidarb_device_info info;
        const object_entry *const owner = owner_at(locked, index, &info);
        const vidarb_device device = locked->tables.devices[index].device;
        if (owner && is_same_process(owner->process, one->owner.process) &&
            !is_subject(run, device)) {
            one->device = device;
            one->index = index;
            one->before = *session_activity(index);
            return;
        }
    }
}

static BOOL has_recovered(drill *run, const session *locked, subject *one) {
    if (!is_live_device(locked, one->device))
        find_replacement(run, locked, one);
    const device_activity now = *session_activity(one->index);
    if (vidarb_frame(&locked->arbiter, one->device) == VIDARB_DRAW)
        return !one->presents || now.frames != one->before.frames;
    one->before = now;
    return FALSE;
}

static void fail(const session *locked, subject *one, const char *trial) {
    phrase why = {"its program has ended, or has made no device in its place"};
    if (vidarb_frame(&locked->arbiter, one->device) == VIDARB_DRAW)
        why = (phrase){"it can draw, but has stopped presenting"};
    else if (is_live_device(locked, one->device))
        why = describe_state(locked, one->index);
    one->standing = FAILED;
    snprintf(one->verdict, sizeof one->verdict, "FAIL %.60s: %s", trial, why.text);
}

static void await_recovery(drill *run, const char *trial) {
    take_counts(run);
    EACH_SUBJECT(one, run)
        one->has_recovered = one->standing != DRILLED;
    size_t waiting = run->count;
    for (const DWORD began = GetTickCount(); waiting; Sleep(GLANCE_MS)) {
        const BOOL out_of_time = GetTickCount() - began > run->patience_ms;
        waiting = 0;
        WITH_SESSION(locked) {
            EACH_SUBJECT(one, run) {
                if (one->has_recovered || (one->has_recovered = has_recovered(run, locked, one)))
                    continue;
                if (out_of_time)
                    fail(locked, one, trial);
                else
                    waiting++;
            }
        }
    }
    /* Without the arbiter nothing can be seen, which must not pass for recovery. */
    EACH_SUBJECT(one, run) {
        if (!one->has_recovered && one->standing == DRILLED) {
            one->standing = FAILED;
            strcpy(one->verdict, "FAIL: the arbiter has become unavailable");
        }
    }
}

/* Until every device has had the chance to meet it. */
static void let_the_fault_last(drill *run) {
    take_counts(run);
    BOOL met = FALSE;
    for (const DWORD began = GetTickCount(); !met && GetTickCount() - began < LONGEST_FAULT_MS;) {
        Sleep(SHORTEST_FAULT_MS);
        met = TRUE;
        EACH_SUBJECT(one, run)
            met &= one->standing != DRILLED ||
                   session_activity(one->index)->questions != one->before.questions;
    }
}

static BOOL is_any_left(drill *run) {
    EACH_SUBJECT(one, run)
        if (one->standing == DRILLED)
            return TRUE;
    return FALSE;
}

/* With no `faults`, the trial is a mode change on `monitor`. */
static void run_trial(drill *run, const char *name, staged_faults faults, uint32_t monitor) {
    const BOOL lasts = faults.locked || faults.unplugged;
    char after[64];
    if (!is_any_left(run))
        return;
    printf("Drill: %s\n", name);
    faults.drill = own_process();
    WITH_SESSION(locked) {
        stage_faults(locked, faults);
        if (!lasts)
            vidarb_mode_change(&locked->arbiter, monitor);
        session_note(locked, "drill: %s", name);
    }
    if (lasts) {
        let_the_fault_last(run);
        WITH_SESSION(locked)
            stage_faults(locked, (staged_faults){.drill = own_process()});
    }
    snprintf(after, sizeof after, "after %s", name);
    await_recovery(run, after);
}

static void run_trials(drill *run) {
    char name[48];
    await_recovery(run, "before the drill began");
    take_counts(run);
    Sleep(WATCH_MS);
    EACH_SUBJECT(one, run)
        one->presents = session_activity(one->index)->frames != one->before.frames;

    run_trial(run, "a lock screen", (staged_faults){.locked = TRUE}, 0);
    for (uint32_t monitor = 0; monitor < VIDARB_MAX_ADAPTERS; monitor++) {
        if (!(run->monitors >> monitor & 1))
            continue;
        snprintf(name, sizeof name, "a mode change on monitor %u", (unsigned)monitor);
        run_trial(run, name, (staged_faults){0}, monitor);
        snprintf(name, sizeof name, "an unplug and a plug of monitor %u", (unsigned)monitor);
        run_trial(run, name, (staged_faults){.unplugged = 1u << monitor}, monitor);
    }
}

outcome run_drill(DWORD patience_ms) {
    static drill run;
    const char *obstacle = "no program has a device through the layer";
    run.patience_ms = patience_ms;
    for (const DWORD began = GetTickCount(); !has_a_device(); Sleep(GLANCE_MS))
        if (GetTickCount() - began > patience_ms)
            return refuse(obstacle);
    /* A program that is starting up may still be making devices, or replacing a first one. */
    Sleep(WATCH_MS);

    WITH_SESSION(locked) {
        const staged_faults faults = locked->tables.faults;
        if (faults.drill.id || faults.locked || faults.unplugged) {
            obstacle = faults.drill.id ? "a drill is running" : "unlock and plug in first";
            continue;
        }
        find_subjects(&run, locked);
        locked->tables.faults.drill = own_process();
    }
    if (run.count == 0)
        return refuse(obstacle);
    const BOOL any_drilled = is_any_left(&run);
    run_trials(&run);
    WITH_SESSION(locked)
        stage_faults(locked, (staged_faults){0});

    outcome result = DONE;
    EACH_SUBJECT(one, &run) {
        printf("device-%x of %s: %s\n", (unsigned)one->first_device, one->owner.program,
               one->verdict);
        if (one->standing == FAILED)
            result = NOT_RECOVERED;
    }
    return any_drilled ? result : refuse("no device could be drilled");
}
