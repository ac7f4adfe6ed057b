/* Turns the layer's counts into what each device has been seen doing. */
#include <stdlib.h>
#include <string.h>

#include "tool.h"

watched *watched_devices;

static void note_progress(progress *measured, const watched *seen, BOOL has_worked,
                          BOOL has_reset) {
    const draw_site *const totals = seen->activity.work.sites;
    struct period *const current = &measured->current, *const last = &measured->last;
    const BOOL has_paused = !has_worked && since(measured->last_worked) > LONGEST_PAUSE_MS;
    if (seen->state != CAN_DRAW || has_reset || has_paused)
        measured->has_begun = measured->periods = 0;
    if (seen->state != CAN_DRAW || !has_worked)
        return;
    measured->last_worked = GetTickCount();
    if (!measured->has_begun) {
        measured->has_begun = TRUE;
        measured->began = measured->last_worked;
    } else if (++current->polls < PERIOD_POLLS || since(current->began) < PERIOD_MS) {
        return;
    } else {
        measured->periods++;
        last->began = current->began;
        memcpy(last->sites, totals, sizeof last->sites);
        for (size_t site = 0; site < DRAW_SITES; site++) {
            last->sites[site].succeeded -= current->sites[site].succeeded;
            last->sites[site].failed -= current->sites[site].failed;
        }
    }
    *current = (struct period){.began = measured->last_worked};
    memcpy(current->sites, totals, sizeof current->sites);
}

static device_state state_of(const session *locked, vidarb_device device) {
    uint32_t causes = 0;
    const vidarb_status present = vidarb_present(&locked->arbiter, device);
    if (vidarb_causes(&locked->arbiter, device, &causes) != VIDARB_OK)
        return RELEASED;
    if (present == VIDARB_OK || present == VIDARB_MODE_CHANGED)
        return CAN_DRAW;
    if (vidarb_frame(&locked->arbiter, device) != VIDARB_WAIT)
        return MUST_RECOVER;
    return causes == VIDARB_CAUSE_BACKGROUND ? IN_BACKGROUND : KEPT_LOST;
}

static void take_sample(watched *seen, size_t index) {
    const view_entry entry = seen->activity.work.views[index];
    view *const sampled = &seen->views[index];
    free(sampled->latest);
    if (sampled->window != entry.window)
        *sampled = (view){.window = entry.window, .index = index};
    sampled->sampled_at = entry.sampled_at;
    if ((sampled->latest = fetch_picture(seen->index, index)))
        add_sample(sampled, measure_picture(sampled->latest));
}

static void look_at_device(session *locked, watched *seen) {
    device_activity *const activity = &seen->activity;
    const uint32_t frames = activity->frames, draws = activity->work.draws,
                   resets = activity->resets;
    const BOOL was_live = seen->state != RELEASED;
    seen->state = was_live ? state_of(locked, seen->device) : RELEASED;
    seen->is_in_front = is_in_front(seen->owner.process);
    look_at_program(&seen->program);
    /* What a device did stays in the session until another takes its entry, and is then missed. */
    if (locked->tables.devices[seen->index].device != seen->device) {
        seen->calls += was_live;
        return;
    }
    memcpy(activity, session_activity(seen->index), sizeof *activity);
    seen->calls =
        activity->questions + activity->frames + activity->work.draws + activity->work.failed_draws;
    seen->has_trouble = locked->tables.devices[seen->index].trouble[0] != 0;
    if (seen->state == RELEASED)
        return;
    seen->info = device_info(locked, seen->device);
    /* A device that has no window is given a value too large to be one. */
    seen->focus =
        seen->info.focus >> 32 ? NULL : GetAncestor((HWND)(uintptr_t)seen->info.focus, GA_ROOT);
    seen->state_words = describe_state(locked, seen->index);
    seen->resets += activity->resets - resets;
    const BOOL has_presented = activity->frames != frames, has_reset = activity->resets != resets;
    note_progress(&seen->presenting, seen, has_presented, has_reset);
    note_progress(&seen->working, seen, has_presented || activity->work.draws != draws, has_reset);
    for (size_t index = 0; index < VIEWS; index++)
        if (activity->work.views[index].sampled_at != seen->views[index].sampled_at)
            take_sample(seen, index);
}

/* A device that its program has released and followed with another was a probe, or a first try.
 * Forgets those, and gives the end of the list. */
static watched **forget_probes(process_key process) {
    watched **link = &watched_devices;
    for (watched *seen; (seen = *link);) {
        if (seen->state == RELEASED && !seen->is_subject &&
            is_same_process(seen->owner.process, process)) {
            *link = seen->next;
            CloseHandle(seen->program.process);
            EACH_VIEW(each, seen)
                free(each->latest);
            free(seen);
        } else {
            link = &seen->next;
        }
    }
    return link;
}

static BOOL add_if_new(session *locked, size_t index) {
    const vidarb_device device = locked->tables.devices[index].device;
    const vidarb_object object = device_info(locked, device).object;
    EACH_WATCHED(seen)
        if (seen->device == device && seen->state != RELEASED)
            return FALSE;
    const object_entry *const owner = object ? entry_of_object(locked, object) : NULL;
    watched *const added =
        owner && is_drilled_process(owner->process.id) ? malloc(sizeof *added) : NULL;
    if (!added)
        return FALSE;
    *added = (watched){.device = device, .index = index, .owner = *owner, .came_late = TRUE};
    added->program = open_program(owner->process);
    strcpy(added->excuse.text, ", as it was made after the first loss");
    memcpy(&added->activity, session_activity(index), sizeof added->activity);
    *forget_probes(owner->process) = added;
    look_at_device(locked, added);
    return TRUE;
}

BOOL watch_devices(session *locked) {
    BOOL any_is_new = FALSE;
    EACH_WATCHED(seen)
        look_at_device(locked, seen);
    for (size_t index = 0; index < VIDARB_MAX_DEVICES; index++)
        any_is_new |= add_if_new(locked, index);
    return any_is_new;
}

void watch_afresh(watched *seen) {
    seen->presenting.has_begun = seen->presenting.periods = 0;
    seen->working.has_begun = seen->working.periods = seen->resets = 0;
    for (size_t index = 0; index < VIEWS; index++)
        seen->views[index].count = 0;
}
