/* A module that runs the scenarios as it loads. firmware-table writes table.h. */
#include <linux/module.h>
#include <linux/spinlock.h>
#include <vidarb.h>

static vidarb_arbiter arbiter;
static vidarb_status status;
static uint32_t word;
static vidarb_window window;
static unsigned char snapshot[VIDARB_SNAPSHOT_SIZE];
static size_t length;
static int failures;
static DEFINE_SPINLOCK(lock);

uint32_t vidarb_hook_lock(void) {
    unsigned long flags;
    spin_lock_irqsave(&lock, flags);
    return flags;
}

void vidarb_hook_unlock(uint32_t flags) {
    spin_unlock_irqrestore(&lock, flags);
}

static noinline void check(const char *where, int holds) {
    if (!holds)
        pr_err("%s: the expectation does not hold\n", where);
    failures += !holds;
}

static vidarb_status run_reload(void) {
    check("save", vidarb_save(&arbiter, snapshot, sizeof snapshot, &length) == VIDARB_OK);
    check("init", vidarb_init(&arbiter, 0) == VIDARB_OK);
    return vidarb_restore(&arbiter, snapshot, length);
}

#define STEP(where, call, expectation) (status = (call), check(where, expectation))
#define board_print(text) pr_info("%s", text)
#include "table.h"

static int __init start(void) {
    run_scenarios();
    STEP("restore", vidarb_restore(&arbiter, from_the_host, sizeof from_the_host), !status);
    STEP("save", vidarb_save(&arbiter, snapshot, sizeof snapshot, &length),
         length == sizeof from_the_host && memcmp(snapshot, from_the_host, length) == 0);
    return failures ? -EINVAL : 0;
}

static void __exit stop(void) {}

module_init(start);
module_exit(stop);
MODULE_LICENSE("Dual MIT/GPL");
