#!/bin/busybox sh
# shellcheck shell=dash
# The guest's first process. It talks to the host on the second serial port.
/bin/busybox --install -s /bin
mkdir -p /proc /sys
mount -t devtmpfs none /dev && mount -t proc none /proc && mount -t sysfs none /sys
mount -t debugfs none /sys/kernel/debug
exec </dev/ttyS1 >/dev/ttyS1 2>&1
stty -echo -onlcr
dmesg -c >/dev/null

insmod /vidarb_scenarios.ko && rmmod vidarb_scenarios && dmesg | grep -o '[0-9]* of [0-9]* scenarios.*' | sed 's/^/ok: /' &&
    insmod /vidarb_bochs.ko && /story && /random && rmmod vidarb_bochs && echo "finished with taint $(cat /proc/sys/kernel/tainted)"
# Warnings and worse, but for the two that any module from outside the tree brings.
dmesg -r | grep '^<[0-4]>' | grep -v 'loading out-of-tree module\|module verification failed' | sed 's/^/warning: /'
sleep 1
poweroff -f
