/* The cards and their arbiter. SPDX-License-Identifier: MIT. */
#ifndef CARDS_H
#define CARDS_H

#include <linux/mutex.h>
#include <linux/wait.h>
#include <vidarb.h>

/* Each call on it takes a spinlock, so a question needs no more than that. */
extern vidarb_arbiter arbiter;
/* Keeps a change and its mode set together. The last three functions need it held. */
extern struct mutex screens_lock;
/* Woken when a device may have changed. */
extern wait_queue_head_t devices_changed;

int cards_start(void);
void cards_stop(void);

/* Only for an adapter that a device holds, which therefore has a card. */
void card_set_mode(u32 adapter, u16 width, u16 height);
void card_show(u32 adapter, const void *pixels, size_t size);

/* After any change: blanks the cards that have lost their holder, and wakes the programs. */
void cards_follow_arbiter(void);

#endif
