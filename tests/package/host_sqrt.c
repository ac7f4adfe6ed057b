/* Rust's own sqrt does not set errno, so this fails if the archive has replaced the host's. */
#include <errno.h>
#include <math.h>

#include <vidarb.h>

int main(void) {
    vidarb_arbiter arbiter;
    volatile double negative = -1;
    errno = 0;
    const int failed = isnan(sqrt(negative)) && errno == EDOM;
    return !(failed && vidarb_init(&arbiter, 1) == VIDARB_OK);
}
