/* The hardware half: each of QEMU's bochs-display cards is an adapter while it is bound.
 * SPDX-License-Identifier: MIT. */
#include "cards.h"

#include <linux/aperture.h>
#include <linux/io.h>
#include <linux/module.h>
#include <linux/pci.h>

#include "vidarb_bochs.h"

enum { PIXELS_BAR = 0, REGISTERS_BAR = 2, CARDS = 2 };
enum { WIDTH = 0x502, HEIGHT = 0x504, DEPTH = 0x506, ENABLE = 0x508, STRIDE = 0x50C };

static struct card {
    struct pci_dev *pci;
    void __iomem *pixels, *registers;
} cards[CARDS];

vidarb_arbiter arbiter;
DEFINE_MUTEX(screens_lock);
DECLARE_WAIT_QUEUE_HEAD(devices_changed);
static DEFINE_SPINLOCK(arbiter_lock);

uint32_t vidarb_hook_lock(void) {
    unsigned long flags;
    spin_lock_irqsave(&arbiter_lock, flags);
    return flags;
}

void vidarb_hook_unlock(uint32_t flags) {
    spin_unlock_irqrestore(&arbiter_lock, flags);
}

void card_set_mode(u32 adapter, u16 width, u16 height) {
    const struct card *card = &cards[adapter];
    /* Nobody may see what the previous device left on the card. */
    memset_io(card->pixels, 0, 4 * width * height);
    writew(width, card->registers + WIDTH);
    writew(width, card->registers + STRIDE);
    writew(height, card->registers + HEIGHT);
    writew(32, card->registers + DEPTH);
    writew(1, card->registers + ENABLE);
}

void card_show(u32 adapter, const void *pixels, size_t size) {
    memcpy_toio(cards[adapter].pixels, pixels, size);
}

static void blank(u32 adapter) {
    card_set_mode(adapter, 640, 480);
}

void cards_follow_arbiter(void) {
    vidarb_change change;
    vidarb_device holder;
    while (vidarb_poll(&arbiter, &change) == VIDARB_OK)
        if (change.kind == VIDARB_CHANGE_ADAPTER && change.id < CARDS && cards[change.id].pci &&
            vidarb_holder(&arbiter, change.id, &holder) == VIDARB_OK && !holder)
            blank(change.id);
    wake_up_interruptible_all(&devices_changed);
}

/* Gives a card the lowest adapter number that is free. The caller has screens_lock. */
static int add_card(struct pci_dev *pci) {
    void __iomem *const *bars;
    u32 adapter = 0;
    int error;
    while (adapter < CARDS && cards[adapter].pci)
        adapter++;
    if (adapter == CARDS)
        return -ENOSPC;

    /* Under UEFI, the firmware's framebuffer may have the card's memory until it is removed. */
    error = aperture_remove_conflicting_pci_devices(pci, KBUILD_MODNAME)
                ?: pcim_enable_device(pci)
                ?: pcim_iomap_regions(pci, BIT(PIXELS_BAR) | BIT(REGISTERS_BAR), "vidarb");
    if (error)
        return error;
    bars = pcim_iomap_table(pci);
    cards[adapter] = (struct card){pci, bars[PIXELS_BAR], bars[REGISTERS_BAR]};
    blank(adapter);
    vidarb_plug(&arbiter, adapter);
    cards_follow_arbiter();
    return 0;
}

static int bind(struct pci_dev *pci, const struct pci_device_id *id) {
    int error;
    if (pci_resource_len(pci, PIXELS_BAR) < 4 * VIDARB_BOCHS_MAX_WIDTH * VIDARB_BOCHS_MAX_HEIGHT)
        return -ENODEV;
    mutex_lock(&screens_lock);
    error = add_card(pci);
    mutex_unlock(&screens_lock);
    return error;
}

static void unbind(struct pci_dev *pci) {
    mutex_lock(&screens_lock);
    for (u32 adapter = 0; adapter < CARDS; adapter++) {
        if (cards[adapter].pci != pci)
            continue;
        vidarb_unplug(&arbiter, adapter);
        cards_follow_arbiter();
        cards[adapter].pci = NULL;
    }
    mutex_unlock(&screens_lock);
}

/* QEMU's ordinary VGA card, which shows the console, has the same ID and another class. There is no
 * MODULE_DEVICE_TABLE, so that installing this module does not displace the usual driver. */
static const struct pci_device_id ids[] = {
    {PCI_DEVICE(0x1234, 0x1111), .class = PCI_CLASS_DISPLAY_OTHER << 8, .class_mask = 0xFFFF00},
    {}};
static struct pci_driver driver = {
    .name = KBUILD_MODNAME, .id_table = ids, .probe = bind, .remove = unbind};

int cards_start(void) {
    return vidarb_init(&arbiter, 0) == VIDARB_OK ? pci_register_driver(&driver) : -EINVAL;
}

void cards_stop(void) {
    pci_unregister_driver(&driver);
}
