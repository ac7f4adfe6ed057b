#!/bin/busybox sh
# shellcheck shell=dash
# The guest's first process. It talks to the host on the second serial port. With `brief=1` on the
# kernel's command line, it leaves out the random calls.
/bin/busybox --install -s /bin
mkdir -p /proc /sys
mount -t devtmpfs none /dev && mount -t proc none /proc && mount -t sysfs none /sys
mount -t debugfs none /sys/kernel/debug
exec </dev/ttyS1 >/dev/ttyS1 2>&1
stty -echo -onlcr
echo "the guest has started"
dmesg -c >/dev/null

run_scenarios() {
    insmod /vidarb_scenarios.ko && rmmod vidarb_scenarios &&
        dmesg | grep -o '[0-9]* of [0-9]* scenarios.*\|the Retbleed mitigation.*' | sed 's/^/ok: /'
}

# Paints the console green, if the firmware's framebuffer has survived the driver.
show_console() {
    [ -e /dev/fb0 ] || return 0
    printf '\033[42m\033[2J' >/dev/tty1
    echo "look at the console"
    read -r _
}

awk '/: 0000:/ { card = $NF } /: efifb$/ { print "the firmware'"'"'s framebuffer is on", card }' /proc/iomem
run_scenarios && insmod /vidarb_bochs.ko && (cd /sys/bus/pci/drivers/vidarb_bochs && echo bound 0000:*) &&
    /story && { [ -n "${brief:-}" ] || /random; } && show_console && rmmod vidarb_bochs &&
    echo "finished with taint $(cat /proc/sys/kernel/tainted)"
# Warnings and worse, but for the two that any module from outside the tree brings, and the
# one that a busy host causes by holding up a timer.
dmesg -r | grep '^<[0-4]>' | grep -v 'loading out-of-tree module\|module verification failed\|hrtimer: interrupt took' |
    sed 's/^/warning: /'
echo "the guest is done"
read -r _
poweroff -f
