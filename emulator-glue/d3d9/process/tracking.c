/* Tracks the things that the program keeps and that would block a Reset (L4), from when it gets one
 * until a Release gives zero. Things are only addresses here: nothing in this file touches one.
 *
 * The entry of a thing that is kept is always right, because the thing is alive. Any other entry is
 * a cache, so that fetching the back buffer each frame costs one lookup. It is believed only until
 * the runtime next creates something, which may be given the old address. Whenever the table is
 * unsure it forgets, because a missed leak does less harm than a false one. */
#include <stdlib.h>
#include <string.h>

#include "process.h"
#include "spin_lock.h"

typedef struct tracked_thing {
    const void *thing; /* Null if the entry is vacant. */
    /* For a level of a texture, which shares the texture's count. The rest is in that entry. */
    const void *texture;
    BOOL is_kept;
    creation_count described_at, made_at, kept_since;
    const device_record *owner;
    description what;
    reference_list references;
} tracked_thing;

typedef struct thing_table {
    tracked_thing *entries;
    size_t capacity, used; /* The capacity is a power of two, and at least twice what is used. */
} thing_table;

_Atomic creation_count creations = 1;
static spin_lock table_lock;

static thing_table *lock_table(void) {
    static thing_table table;
    if (!spin_acquire(&table_lock))
        table = (thing_table){0};
    return &table;
}

static void unlock_table(thing_table **table) {
    (void)table;
    spin_release(&table_lock);
}

/* The only way to the table. It is locked until the end of the block. */
#define LOCK_TABLE(name) thing_table *name __attribute__((cleanup(unlock_table))) = lock_table()

/* The thing's entry, or the vacant one where it belongs. */
static tracked_thing *place_of(const thing_table *table, const void *thing) {
    size_t index = (uint32_t)((uintptr_t)thing >> 3) * 2654435761u >> 8;
    for (;; index++) {
        tracked_thing *const entry = &table->entries[index & (table->capacity - 1)];
        if (entry->thing == thing || !entry->thing)
            return entry;
    }
}

static tracked_thing *find(const thing_table *table, const void *thing) {
    tracked_thing *const entry = table->capacity ? place_of(table, thing) : NULL;
    return entry && entry->thing ? entry : NULL;
}

/* The entry that counts for this one, if the program keeps a reference through it. */
static tracked_thing *kept_through(const thing_table *table, tracked_thing *entry) {
    if (!entry || !entry->texture)
        return entry && entry->is_kept ? entry : NULL;
    tracked_thing *const texture = find(table, entry->texture);
    return texture && texture->is_kept && has_reference_through(&texture->references, entry->thing)
               ? texture
               : NULL;
}

/* Makes room for two more entries, at worst by dropping the cache and growing. */
static BOOL make_room(thing_table *table) {
    thing_table rebuilt = {.capacity = 256};
    if (2 * (table->used + 2) <= table->capacity)
        return TRUE;
    for (size_t index = 0; index < table->capacity; index++)
        rebuilt.used += kept_through(table, &table->entries[index]) != NULL;
    while (rebuilt.capacity < 3 * rebuilt.used)
        rebuilt.capacity *= 2;
    if (!(rebuilt.entries = calloc(rebuilt.capacity, sizeof(tracked_thing))))
        return FALSE;
    for (size_t index = 0; index < table->capacity; index++)
        if (kept_through(table, &table->entries[index]))
            *place_of(&rebuilt, table->entries[index].thing) = table->entries[index];
    free(table->entries);
    *table = rebuilt;
    return TRUE;
}

/* Gives the thing a blank entry. There must be room. */
static tracked_thing *write_entry(thing_table *table, const void *thing, const void *texture) {
    tracked_thing *const entry = place_of(table, thing);
    table->used += !entry->thing;
    entry->thing = thing;
    entry->texture = texture;
    entry->is_kept = FALSE;
    entry->described_at = entry->made_at = 0;
    return entry;
}

static void keep(tracked_thing *entry, const void *pointer, const void *caller, BOOL made) {
    if (entry->what.kind == HARMLESS)
        return;
    if (!entry->is_kept) {
        entry->is_kept = TRUE;
        entry->kept_since = creations;
        entry->references.count = 0;
        entry->references.is_incomplete = FALSE;
    }
    note_reference(&entry->references, pointer, caller, made);
}

void track_made(const device_record *owner, const void *thing, description what,
                const void *caller) {
    const creation_count now = ++creations;
    LOCK_TABLE(table);
    if (!make_room(table))
        return;
    tracked_thing *const entry = write_entry(table, thing, NULL);
    entry->made_at = now;
    entry->owner = owner;
    entry->what = what;
    keep(entry, thing, caller, TRUE);
}

/* A getter and its Release are these two, which are within their budget only if flattened. */
__attribute__((flatten)) BOOL track_fetched(const void *thing, const void *caller) {
    LOCK_TABLE(table);
    tracked_thing *const entry = find(table, thing), *counted = kept_through(table, entry);
    if (!counted && entry && entry->described_at == creations)
        counted = entry->texture ? find(table, entry->texture) : entry;
    if (counted)
        keep(counted, thing, caller, FALSE);
    return counted != NULL;
}

__attribute__((flatten)) void track_released(const void *thing, BOOL was_last,
                                             creation_count before) {
    LOCK_TABLE(table);
    tracked_thing *const counted = kept_through(table, find(table, thing));
    /* Another thread may have made something at the address since the real Release. */
    if (!counted || counted->made_at > before)
        return;
    if (was_last)
        counted->is_kept = FALSE;
    else
        note_release(&counted->references, thing);
}

void track_described(const device_record *owner, const void *thing, const void *texture,
                     description what, const void *caller) {
    LOCK_TABLE(table);
    if (!make_room(table))
        return;
    const void *const whole = texture ? texture : thing;
    tracked_thing *counted = find(table, whole);
    if (!counted || !counted->is_kept) {
        counted = write_entry(table, whole, NULL);
        counted->described_at = creations;
        counted->owner = owner;
        counted->what = what;
    }
    if (texture)
        write_entry(table, thing, texture)->described_at = creations;
    keep(counted, thing, caller, FALSE);
}

void track_shared(const void *source, const void *thing, const void *caller) {
    LOCK_TABLE(table);
    if (!kept_through(table, find(table, source)) || !make_room(table))
        return;
    tracked_thing *const counted = kept_through(table, find(table, source));
    if (thing != counted->thing)
        write_entry(table, thing, counted->thing)->described_at = creations;
    keep(counted, thing, caller, FALSE);
}

void stop_tracking(const device_record *owner) {
    LOCK_TABLE(table);
    ++creations;
    for (size_t index = 0; index < table->capacity; index++)
        if (!owner || table->entries[index].owner == owner)
            table->entries[index].is_kept = FALSE;
}

static void add_blocker(blockers *found, const tracked_thing *entry) {
    struct blocker *row = found->rows;
    while (row < found->rows + found->row_count &&
           !(row->what.noun == entry->what.noun &&
             are_same_places(&row->references, &entry->references)))
        row++;
    found->of_kind[entry->what.kind]++;
    if (row < found->rows + found->row_count) {
        row->count++;
    } else if (found->row_count < MOST_BLOCKERS) {
        *row = (struct blocker){entry->what, entry->references, 1, ""};
        found->row_count++;
    } else {
        found->unlisted++;
    }
}

void find_blockers(const device_record *owner, creation_count kept_before, blockers *found) {
    LOCK_TABLE(table);
    memset(found, 0, sizeof *found);
    for (size_t index = 0; index < table->capacity; index++) {
        const tracked_thing *const entry = &table->entries[index];
        if (entry->is_kept && entry->owner == owner && entry->kept_since < kept_before)
            add_blocker(found, entry);
    }
}
