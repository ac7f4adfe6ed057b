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

/* Under retbleed=stuff, the kernel ends the padding before each function with an instruction that
 * counts the depth of calls. A function of vidarb's must have the same opcode there as one in C. */
static void report_call_counting(void) {
#ifdef CONFIG_CALL_THUNKS
    enum { PADDING = CONFIG_FUNCTION_PADDING_BYTES, OPCODE = 4, NOP = 0x90 };
    /* objtool would object to an address in the padding that the compiler had worked out. */
    const u8 *in_c = RELOC_HIDE((const u8 *)vidarb_hook_lock, -PADDING);
    const u8 *in_rust = RELOC_HIDE((const u8 *)vidarb_save, -PADDING);
    const u8 *opcode = memchr_inv(in_c, NOP, PADDING);
    if (opcode && memcmp(in_c, in_rust, opcode - in_c + OPCODE) == 0)
        pr_info("the Retbleed mitigation counts vidarb's calls\n");
#endif
}

static int __init start(void) {
    report_call_counting();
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
