/* The programs' half: each open file of /dev/vidarb is one Direct3D object.
 * SPDX-License-Identifier: MIT. */
#include <linux/debugfs.h>
#include <linux/miscdevice.h>
#include <linux/module.h>
#include <linux/poll.h>
#include <linux/slab.h>
#include <linux/uaccess.h>

#include "cards.h"
#include "vidarb_bochs.h"

struct view {
    vidarb_device device; /* Zero if the entry is vacant. */
    vidarb_status told;   /* vidarb_frame's answer, as the program knows it. */
    u32 adapter, mode;
    u16 width, height;
};

struct program {
    vidarb_object object;
    struct view views[VIDARB_BOCHS_DEVICES];
};

/* A handle is good only if it is in the file's own table. */
static struct view *find_view(struct program *program, vidarb_device device) {
    for (int i = 0; i < VIDARB_BOCHS_DEVICES; i++)
        if (program->views[i].device == device)
            return &program->views[i];
    return NULL;
}

/* With the object in its upper half, a window can be no other program's. */
static vidarb_window window_of(const struct program *program, u32 number) {
    return number ? (u64)program->object << 32 | number : 0;
}

static bool has_good_size(const struct vidarb_bochs_request *it) {
    return it->width >= 64 && it->width <= VIDARB_BOCHS_MAX_WIDTH && it->width % 8 == 0 &&
           it->height >= 64 && it->height <= VIDARB_BOCHS_MAX_HEIGHT;
}

/* Creates or resets. These cards cannot refuse a mode. For one that can, ask vidarb_check_create
 * or vidarb_check_reset, then set the mode, and only then commit or report the failure. */
static int set_up(struct program *program, struct view *view, struct vidarb_bochs_request *it) {
    if (it->mode > VIDARB_FULLSCREEN || !has_good_size(it))
        return -EINVAL;
    if (view->device) {
        it->status = vidarb_reset(&arbiter, view->device, it->mode);
    } else {
        it->status = vidarb_create_device(&arbiter, program->object, it->adapter,
                                          window_of(program, it->window), it->mode, &view->device);
        view->adapter = it->adapter;
        it->device = view->device;
    }
    if (it->status != VIDARB_OK)
        return 0;
    *view =
        (struct view){view->device, VIDARB_DRAW, view->adapter, it->mode, it->width, it->height};
    if (view->mode == VIDARB_FULLSCREEN)
        card_set_mode(view->adapter, view->width, view->height);
    return 0;
}

static int serve(struct program *program, unsigned int command, struct vidarb_bochs_request *it,
                 const void *pixels) {
    struct view *view = find_view(program, command == VIDARB_BOCHS_CREATE ? 0 : it->device);
    vidarb_device holder = 0;
    if (command == VIDARB_BOCHS_CREATE)
        return view ? set_up(program, view, it) : -ENOSPC;
    if (command == VIDARB_BOCHS_ACTIVATE) {
        if (!it->window)
            return -EINVAL;
        it->status = vidarb_activate(&arbiter, window_of(program, it->window));
        return 0;
    }
    if (!view || !view->device)
        return -ENOENT;

    switch (command) {
    case VIDARB_BOCHS_RESET:
        return set_up(program, view, it);
    case VIDARB_BOCHS_TEST:
        it->status = view->told = vidarb_frame(&arbiter, view->device);
        return 0;
    case VIDARB_BOCHS_PRESENT:
        if (it->width != view->width || it->height != view->height)
            return -EINVAL;
        it->status = vidarb_present(&arbiter, view->device);
        vidarb_holder(&arbiter, view->adapter, &holder);
        if (it->status == VIDARB_OK && holder == view->device)
            card_show(view->adapter, pixels, 4 * view->width * view->height);
        return 0;
    default:
        it->status = vidarb_destroy_device(&arbiter, view->device);
        view->device = 0;
        return 0;
    }
}

static long program_ioctl(struct file *file, unsigned int command, unsigned long address) {
    struct vidarb_bochs_request it;
    void *pixels = NULL;
    int error;
    if (command < VIDARB_BOCHS_CREATE || command > VIDARB_BOCHS_ACTIVATE)
        return -ENOTTY;
    /* A program can stall a copy for ever, so none is made under the lock. */
    if (copy_from_user(&it, (void __user *)address, sizeof it))
        return -EFAULT;
    if (command == VIDARB_BOCHS_PRESENT) {
        if (!has_good_size(&it))
            return -EINVAL;
        pixels = vmemdup_user(u64_to_user_ptr(it.pixels), 4 * it.width * it.height);
        if (IS_ERR(pixels))
            return PTR_ERR(pixels);
    }

    mutex_lock(&screens_lock);
    error = serve(file->private_data, command, &it, pixels);
    cards_follow_arbiter();
    mutex_unlock(&screens_lock);
    kvfree(pixels);
    return error ?: copy_to_user((void __user *)address, &it, sizeof it) ? -EFAULT : 0;
}

static __poll_t program_poll(struct file *file, poll_table *table) {
    const struct program *program = file->private_data;
    poll_wait(file, &devices_changed, table);
    for (int i = 0; i < VIDARB_BOCHS_DEVICES; i++) {
        const vidarb_device device = READ_ONCE(program->views[i].device);
        if (device && vidarb_frame(&arbiter, device) != READ_ONCE(program->views[i].told))
            return EPOLLIN | EPOLLRDNORM;
    }
    return 0;
}

static int program_open(struct inode *inode, struct file *file) {
    struct program *program = kzalloc(sizeof *program, GFP_KERNEL);
    if (!program)
        return -ENOMEM;
    if (vidarb_create_object(&arbiter, VIDARB_API_D3D9, 0, &program->object) != VIDARB_OK) {
        kfree(program);
        return -EBUSY;
    }
    file->private_data = program;
    return nonseekable_open(inode, file);
}

/* Destroying an object destroys its devices, however the program ended. */
static int program_release(struct inode *inode, struct file *file) {
    struct program *program = file->private_data;
    mutex_lock(&screens_lock);
    vidarb_destroy_object(&arbiter, program->object);
    cards_follow_arbiter();
    mutex_unlock(&screens_lock);
    kfree(program);
    return 0;
}

static const struct file_operations program_operations = {.owner = THIS_MODULE,
                                                          .open = program_open,
                                                          .release = program_release,
                                                          .poll = program_poll,
                                                          .unlocked_ioctl = program_ioctl,
                                                          .compat_ioctl = compat_ptr_ioctl};
static struct miscdevice node = {
    .minor = MISC_DYNAMIC_MINOR, .name = "vidarb", .fops = &program_operations};

/* The arbiter's state for a bug report, in debugfs. Read it in one piece. */
static ssize_t snapshot_read(struct file *file, char __user *to, size_t size, loff_t *position) {
    size_t length = 0;
    ssize_t result;
    void *bytes = kmalloc(VIDARB_SNAPSHOT_SIZE, GFP_KERNEL);
    if (!bytes)
        return -ENOMEM;
    if (!*position)
        vidarb_save(&arbiter, bytes, VIDARB_SNAPSHOT_SIZE, &length);
    result = simple_read_from_buffer(to, size, position, bytes, length);
    kfree(bytes);
    return result;
}

static const struct file_operations snapshot_operations = {.owner = THIS_MODULE,
                                                           .read = snapshot_read};
static struct dentry *snapshot;

static int __init start(void) {
    int error = cards_start();
    if (error)
        return error;
    error = misc_register(&node);
    if (error)
        cards_stop();
    else
        snapshot = debugfs_create_file("vidarb", 0400, NULL, NULL, &snapshot_operations);
    return error;
}

static void __exit stop(void) {
    debugfs_remove(snapshot);
    misc_deregister(&node);
    cards_stop();
}

module_init(start);
module_exit(stop);
MODULE_DESCRIPTION("An example display driver in which vidarb decides who owns the screens");
MODULE_LICENSE("Dual MIT/GPL");
