#include <vidarb.h>

size_t other_digits(uint32_t number);

int main(void) {
    vidarb_arbiter arbiter;
    return !(vidarb_init(&arbiter, 1) == VIDARB_OK && other_digits(1234) == 4);
}
