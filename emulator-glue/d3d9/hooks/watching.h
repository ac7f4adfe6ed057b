/* How the layer watches a device for the drill. While none runs, each hook only tests for one. */
#ifndef WATCHING_H
#define WATCHING_H

#include "hooks.h"

/* Where to count what the device does. Null if no drill is watching it. */
static inline drilled_work *watched_work(const device_proxy *proxy) {
    const device_record *const record = proxy ? proxy->record : NULL;
    return record && is_drill_running() ? &record->activity->work : NULL;
}

/* drawing.c */

void install_drawing_methods(void);

/* pictures.c. Both release all that they get from the real device, and change none of its state. */

/* Call it just before a real Present, with that call's arguments. `chain` is null for the device's
 * own Present. `proxy` is null for a device that the layer does not know. */
void look_before_present(const device_proxy *proxy, IDirect3DSwapChain9 *chain, const RECT *from,
                         HWND window);
void look_after_scene(const device_proxy *proxy);

#endif
