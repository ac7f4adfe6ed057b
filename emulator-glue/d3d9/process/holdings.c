/* What the program holds, from when it gets a thing until the thing's last Release (L4).
 *
 * An entry outlives its thing, so that fetching the back buffer each frame costs one lookup.
 * Whenever the table is unsure it forgets, because a missed leak does less harm than a false one.
 */
#include <stdlib.h>
#include <string.h>

#include "process.h"
#include "spin_lock.h"

typedef struct holding {
    const void *thing; /* Null if the entry is vacant. */
    /* 1 while the program holds it. For a moment it is 2 if one thread makes a thing at the address
     * of another that a second thread has released and not yet reported. */
    uint32_t holders;
    /* A surface that came from no creation method can be at an old entry's address. So what is
     * known of a surface holds only while this is the table's era. */
    uint32_t era;
    /* For a texture's surface, which shares the texture's reference count. */
    const void *texture;
    const device_record *owner;
    description what;
    const void *made_at, *fetched_at;
} holding;

typedef struct holding_table {
    holding *entries;
    size_t capacity, used; /* The capacity is a power of two, and at least twice what is used. */
    uint32_t era;
} holding_table;

static spin_lock table_lock;

static holding_table *lock_table(void) {
    static holding_table table;
    spin_acquire(&table_lock);
    return &table;
}

static void unlock_table(holding_table **table) {
    (void)table;
    spin_release(&table_lock);
}

/* The only way to the table. It is locked until the end of the block. */
#define LOCK_TABLE(name) holding_table *name __attribute__((cleanup(unlock_table))) = lock_table()

/* The thing's entry, or the vacant one where it belongs. */
static holding *place_of(const holding_table *table, const void *thing) {
    size_t index = (uint32_t)((uintptr_t)thing >> 3) * 2654435761u >> 8;
    for (;; index++) {
        holding *const entry = &table->entries[index & (table->capacity - 1)];
        if (entry->thing == thing || !entry->thing)
            return entry;
    }
}

static holding *find(const holding_table *table, const void *thing) {
    holding *const entry = table->capacity ? place_of(table, thing) : NULL;
    return entry && entry->thing ? entry : NULL;
}

/* Keeps only what is held, with room for several times as much. */
static BOOL rebuild(holding_table *table) {
    holding_table rebuilt = {.capacity = 1024, .era = table->era};
    for (size_t index = 0; index < table->capacity; index++)
        rebuilt.used += table->entries[index].holders != 0;
    while (rebuilt.capacity < 4 * rebuilt.used)
        rebuilt.capacity *= 2;
    if (!(rebuilt.entries = calloc(rebuilt.capacity, sizeof(holding))))
        return FALSE;
    for (size_t index = 0; index < table->capacity; index++)
        if (table->entries[index].holders)
            *place_of(&rebuilt, table->entries[index].thing) = table->entries[index];
    free(table->entries);
    *table = rebuilt;
    return TRUE;
}

static holding *find_or_add(holding_table *table, const void *thing) {
    holding *entry = find(table, thing);
    if (!entry && (2 * table->used < table->capacity || rebuild(table))) {
        entry = place_of(table, thing);
        entry->thing = thing;
        table->used++;
    }
    return entry;
}

void holding_made(const device_record *owner, const void *thing, description what,
                  const void *caller) {
    LOCK_TABLE(table);
    holding *const entry = find_or_add(table, thing);
    table->era++;
    if (entry)
        *entry = (holding){.thing = thing,
                           .holders = entry->holders + 1,
                           .era = table->era,
                           .owner = owner,
                           .what = what,
                           .made_at = caller};
}

BOOL holding_fetched(const void *thing, BOOL is_surface, const void *caller) {
    LOCK_TABLE(table);
    holding *entry = find(table, thing);
    if (!entry || (is_surface && entry->era != table->era))
        return FALSE;
    if (entry->texture && !(entry = find(table, entry->texture)))
        return FALSE;
    /* Of a thing that the program did not make, the fetch that is still outstanding is the first.
     */
    if (!entry->holders || entry->made_at)
        entry->fetched_at = caller;
    if (!entry->holders) {
        entry->made_at = NULL;
        entry->holders = 1;
    }
    return TRUE;
}

void holding_described(const device_record *owner, const void *thing, description what) {
    LOCK_TABLE(table);
    holding *const entry = find_or_add(table, thing);
    if (entry && !entry->holders)
        *entry = (holding){.thing = thing, .owner = owner, .what = what};
    if (entry)
        entry->era = table->era;
}

void holding_is_part(const void *surface, const void *texture) {
    LOCK_TABLE(table);
    holding *const entry = find_or_add(table, surface);
    if (entry)
        *entry = (holding){.thing = surface, .era = table->era, .texture = texture};
}

void holding_released(const void *thing) {
    LOCK_TABLE(table);
    holding *const entry = find(table, thing);
    if (entry && entry->holders)
        entry->holders--;
}

void doubt_surfaces(void) {
    LOCK_TABLE(table);
    table->era++;
}

void forget_holdings(const device_record *owner) {
    LOCK_TABLE(table);
    table->era++;
    for (size_t index = 0; index < table->capacity; index++)
        if (!owner || table->entries[index].owner == owner)
            table->entries[index].holders = 0;
}

static void add_blocker(blockers *found, const holding *entry) {
    struct blocker *row = found->rows;
    while (row < found->rows + found->row_count &&
           !(row->made_at == entry->made_at && row->fetched_at == entry->fetched_at &&
             row->what.noun == entry->what.noun))
        row++;
    found->of_kind[entry->what.kind]++;
    if (row < found->rows + found->row_count) {
        row->count++;
    } else if (found->row_count < MOST_BLOCKERS) {
        *row = (struct blocker){entry->what, entry->made_at, entry->fetched_at, 1};
        found->row_count++;
    } else {
        found->unlisted++;
    }
}

void find_blockers(const device_record *owner, blockers *found) {
    LOCK_TABLE(table);
    memset(found, 0, sizeof *found);
    for (size_t index = 0; index < table->capacity; index++) {
        const holding *const entry = &table->entries[index];
        if (entry->holders && entry->owner == owner && entry->what.kind != HARMLESS)
            add_blocker(found, entry);
    }
}
