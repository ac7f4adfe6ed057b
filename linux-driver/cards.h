/* The cards and their arbiter. SPDX-License-Identifier: MIT. */
#ifndef CARDS_H
#define CARDS_H

#include <linux/mutex.h>
#include <linux/wait.h>
#include <vidarb.h>

/* Every call on the arbiter takes a spinlock, so a call that only asks needs no other lock. */
extern vidarb_arbiter arbiter;
/* Keeps a change to the arbiter and the change to the cards together. Take it before you call any
 * of the last three functions. */
extern struct mutex screens_lock;
/* This is woken whenever a device's state may have changed. */
extern wait_queue_head_t devices_changed;

int cards_start(void);
void cards_stop(void);

/* Call these only for an adapter that a device occupies, which therefore has a card. */
void card_set_mode(u32 adapter, u16 width, u16 height);
void card_show(u32 adapter, const void *pixels, size_t size);

/* Call this after any change. It blanks each card that is no longer occupied, and wakes the
 * programs. */
void cards_follow_arbiter(void);

#endif
