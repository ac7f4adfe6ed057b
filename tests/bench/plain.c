#include "plain.h"

vidarb_status plain_floor(const vidarb_arbiter *arbiter, uint32_t unused) {
    (void)unused;
    return (vidarb_status)arbiter->state[1];
}

static void shut_out_others(plain_arbiter *arbiter, const plain_device *holder) {
    for (uint32_t i = 0; i < arbiter->count; i++) {
        plain_device *other = &arbiter->devices[i];
        if (other->fullscreen)
            continue;
        if (other->object != holder->object)
            other->causes |= VIDARB_CAUSE_OTHER_OBJECT;
        if (other->focus != holder->focus)
            other->causes |= VIDARB_CAUSE_OTHER_WINDOW;
        if (other->adapter == holder->adapter)
            other->causes |= VIDARB_CAUSE_ADAPTER_TAKEN;
        if (other->causes)
            other->needs_reset = 1;
    }
}

static void end_exclusive_mode_if_free(plain_arbiter *arbiter) {
    for (uint32_t i = 0; i < arbiter->count; i++)
        if (arbiter->devices[i].fullscreen)
            return;
    for (uint32_t i = 0; i < arbiter->count; i++)
        arbiter->devices[i].causes = 0;
}

vidarb_status plain_reset(plain_arbiter *arbiter, uint32_t device, uint32_t mode) {
    if (device >= arbiter->count)
        return VIDARB_ERR_STALE;
    plain_device *it = &arbiter->devices[device];
    if (it->causes)
        return VIDARB_ERR_LOST;
    it->needs_reset = 0;
    it->fullscreen = mode == VIDARB_FULLSCREEN;
    if (it->fullscreen)
        shut_out_others(arbiter, it);
    else
        end_exclusive_mode_if_free(arbiter);
    return VIDARB_OK;
}

vidarb_status plain_test(const plain_arbiter *arbiter, uint32_t device) {
    if (device >= arbiter->count)
        return VIDARB_ERR_STALE;
    if (arbiter->devices[device].causes)
        return VIDARB_ERR_LOST;
    return arbiter->devices[device].needs_reset ? VIDARB_ERR_NOT_RESET : VIDARB_OK;
}

uint32_t plain_holder(const plain_arbiter *arbiter, uint32_t adapter) {
    for (uint32_t i = 0; i < arbiter->count; i++)
        if (arbiter->devices[i].fullscreen && arbiter->devices[i].adapter == adapter)
            return i;
    return UINT32_MAX;
}
