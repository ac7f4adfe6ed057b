/* Turns the layer's counts into what each device has been seen doing. */
#include <stdlib.h>
#include <string.h>

#include "drill.h"

static sighting *sightings;

sighting *first_sighting(void) {
    return sightings;
}

static void begin_stretch(pace *measured, const drilled_work *work) {
    measured->has_begun = TRUE;
    measured->beats = 0;
    measured->began = measured->last_beat = GetTickCount();
    memcpy(measured->sites_at_start, work->sites, sizeof work->sites);
}

static void keep_pace(pace *measured, const sighting *seen, BOOL has_worked) {
    const drilled_work *const work = &seen->activity.work;
    const DWORD now = GetTickCount();
    if (seen->state != CAN_DRAW || now - measured->last_beat > LONGEST_PAUSE_MS)
        measured->has_begun = measured->stretches = 0;
    if (seen->state != CAN_DRAW || !has_worked)
        return;
    if (!measured->has_begun) {
        measured->row_began = now;
        begin_stretch(measured, work);
        return;
    }
    measured->last_beat = now;
    if (++measured->beats < STRETCH_BEATS || now - measured->began < STRETCH_MS)
        return;
    measured->stretches++;
    measured->length_ms = now - measured->began;
    memcpy(measured->sites, work->sites, sizeof work->sites);
    for (size_t site = 0; site < DRAW_SITES; site++) {
        measured->sites[site].succeeded -= measured->sites_at_start[site].succeeded;
        measured->sites[site].failed -= measured->sites_at_start[site].failed;
    }
    begin_stretch(measured, work);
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

/* What a device did stays in the session after it has gone, until another takes its entry. */
static BOOL has_its_entry(const session *locked, const sighting *seen) {
    return locked->tables.devices[seen->index].device == seen->device;
}

static void look_at_device(session *locked, sighting *seen) {
    device_activity *const activity = &seen->activity;
    const uint32_t frames = activity->frames, draws = activity->work.draws;
    const BOOL was_live = seen->state != RELEASED;
    seen->state = was_live ? state_of(locked, seen->device) : RELEASED;
    seen->is_in_front = is_in_front(seen->owner.process);
    look_at_program(&seen->program);
    if (!has_its_entry(locked, seen)) {
        /* Its last calls have been missed. */
        seen->calls += was_live;
        return;
    }
    memcpy(activity, session_activity(seen->index), sizeof *activity);
    seen->calls =
        activity->questions + activity->frames + activity->work.draws + activity->work.failed_draws;
    seen->has_trouble = locked->tables.devices[seen->index].trouble[0] != 0;
    if (seen->state == RELEASED)
        return;
    vidarb_get_device_info(&locked->arbiter, seen->device, &seen->info);
    /* A device that has no window is given a value too large to be one. */
    seen->focus =
        seen->info.focus >> 32 ? NULL : GetAncestor((HWND)(uintptr_t)seen->info.focus, GA_ROOT);
    seen->state_words = describe_state(locked, seen->index);
    keep_pace(&seen->presenting, seen, activity->frames != frames);
    keep_pace(&seen->working, seen, activity->frames != frames || activity->work.draws != draws);
    ask_for_pictures(locked, seen);
}

/* A device that its program has released and followed with another was a probe, or a first try. */
static void forget_probes(process_key process) {
    for (sighting **link = &sightings, *seen; (seen = *link);) {
        if (seen->state == RELEASED && !seen->has_part &&
            is_same_process(seen->owner.process, process)) {
            *link = seen->next;
            CloseHandle(seen->program.process);
            free(seen);
        } else {
            link = &seen->next;
        }
    }
}

static BOOL add_if_new(session *locked, size_t index) {
    const vidarb_device device = locked->tables.devices[index].device;
    vidarb_device_info info = {.size = sizeof info};
    if (vidarb_get_device_info(&locked->arbiter, device, &info) != VIDARB_OK)
        return FALSE;
    for (sighting *seen = first_sighting(); seen; seen = seen->next)
        if (seen->device == device && seen->state != RELEASED)
            return FALSE;
    const object_entry *const owner = entry_of_object(locked, info.object);
    sighting *const added =
        owner && is_drills_business(owner->process) ? calloc(1, sizeof *added) : NULL;
    if (!added)
        return FALSE;
    forget_probes(owner->process);
    added->device = device;
    added->index = index;
    added->owner = *owner;
    added->program = open_program(owner->process);
    added->info = info;
    added->came_late = TRUE;
    added->excuse = (account){", as it was made after the first loss"};
    added->activity.frames = session_activity(index)->frames;
    look_at_device(locked, added);
    sighting **last = &sightings;
    while (*last)
        last = &(*last)->next;
    *last = added;
    return TRUE;
}

BOOL watch_devices(session *locked) {
    BOOL any_is_new = FALSE;
    for (sighting *seen = first_sighting(); seen; seen = seen->next)
        look_at_device(locked, seen);
    for (size_t index = 0; index < VIDARB_MAX_DEVICES; index++)
        any_is_new |= add_if_new(locked, index);
    return any_is_new;
}

void forget_looks(session *locked, sighting *seen) {
    if (!has_its_entry(locked, seen))
        return;
    view *const views = session_activity(seen->index)->work.views;
    for (size_t index = 0; index < VIEWS; index++)
        memset(views[index].looks, 0, sizeof views[index].looks);
    memcpy(seen->activity.work.views, views, sizeof seen->activity.work.views);
    forget_pictures(locked, seen);
}

void watch_afresh(session *locked, sighting *seen) {
    seen->presenting.has_begun = seen->presenting.stretches = 0;
    seen->working.has_begun = seen->working.stretches = 0;
    forget_looks(locked, seen);
}
