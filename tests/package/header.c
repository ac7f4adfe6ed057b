/* Compiled as each language standard. It expands the macros, which including alone would not. */
#ifdef _WIN32
#include <windows.h>

#include <d3d9.h>
#endif

#include <vidarb.h>
#include <vidarb_driver.h>

vidarb_status start(vidarb_arbiter *arbiter);

vidarb_status start(vidarb_arbiter *arbiter) {
    unsigned char snapshot[VIDARB_SNAPSHOT_SIZE];
    size_t length;
    const vidarb_status status = vidarb_init(arbiter, 1);
    return status == VIDARB_OK ? vidarb_save(arbiter, snapshot, sizeof snapshot, &length) : status;
}
