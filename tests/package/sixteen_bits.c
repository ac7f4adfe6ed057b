/* For a compiler whose int has 16 bits. */
#include <vidarb.h>
#include <vidarb_driver.h>

_Static_assert(sizeof(int) == 2, "the wrong compiler");
_Static_assert((VIDARB_CAPACITIES | VIDARB_NEEDS) == 0x1202040, "the capacities overflow");
_Static_assert(sizeof(vidarb_arbiter) == 3072, "the size overflows");
_Static_assert(VIDARB_MONITORS_STATE_SIZE == 2572 && VIDARB_PORT_ID == 0x42524156, "overflow");
