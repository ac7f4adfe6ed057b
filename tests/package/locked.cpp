// C++ firmware's hooks, which link only if the header declares them.
#include <vidarb.h>

static int locks;

uint32_t vidarb_hook_lock() {
    return uint32_t(++locks);
}

void vidarb_hook_unlock(uint32_t) {}

// The exit status is 0 if it locks, and 29 for a mismatch.
int main() {
    static vidarb_arbiter arbiter;
    const vidarb_status status = vidarb_init(&arbiter, 1);
    // A binary from the first release passes only its capacities.
    if (vidarb_init_sized(&arbiter, sizeof arbiter, VIDARB_CAPACITIES, 1) != VIDARB_OK)
        return 2;
    return status == VIDARB_OK ? !locks : -status;
}
