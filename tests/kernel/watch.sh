# shellcheck shell=bash disable=SC2154 # .ci/steps/kernel.sh sets the variables.
# Runs the guest, and looks at its monitors whenever it asks.

# Usage: picture_in PPM. Names what story.c's `perform` painted, having checked every pixel.
picture_in() {
    local width height
    read -r width height < <(sed -n '2{p;q}' "$1")
    tail -c $((3 * width * height)) "$1" | /usr/bin/perl -e '
        my ($width, $height) = @ARGV;
        read STDIN, my $seen, 3 * $width * $height;
        my $red = ord $seen;
        my $painted = "";
        for my $y (0 .. $height - 1) { $painted .= pack "C*", map { $red, $y % 256, $_ % 256 } 0 .. $width - 1 }
        print $seen !~ /[^\0]/ ? "blank" : $seen ne $painted ? "garbage" :
            ($red < 20 ? "game-" : "editor-") . $red % 10 . " ${width}x$height"' "$width" "$height"
}

# Usage: boot_and_watch KERNEL INITRD. Leaves the files said, seen and console in $work.
boot_and_watch() {
    local line monitor
    rm -f "$work"/{said,seen,monitor.in,monitor.out}
    mkfifo "$work/monitor.in"
    touch "$work"/{monitor.out,seen}
    coproc guest {
        timeout 600 qemu-system-x86_64 -accel tcg -smp 2 -m 512 -nic none -vga none -display none -no-reboot \
            -device bochs-display,id=left,addr=5,romfile= -device bochs-display,id=right,addr=6,romfile= \
            -kernel "$1" -initrd "$2" -append 'console=ttyS0 quiet panic=-1 slub_debug=FZP,kmalloc-* cryptomgr.notests' \
            -serial "file:$work/console" -serial stdio -monitor "pipe:$work/monitor"
    }
    exec 4<&"${guest[0]}" 5>&"${guest[1]}"
    while read -r line <&4; do
        if [[ $line != look:* ]]; then
            tee -a "$work/said" <<<"$line"
            continue
        fi
        # The monitor takes commands in turn, so a file is whole once the next one exists.
        rm -f "$work"/*.ppm
        for monitor in left right; do echo "screendump $work/$monitor.ppm $monitor"; done >"$work/monitor.in"
        echo "screendump $work/next.ppm left" >"$work/monitor.in"
        eventually "QEMU has saved the pictures" test -e "$work/next.ppm"
        printf '%-20s%-20s%s\n' "$(picture_in "$work/left.ppm")" "$(picture_in "$work/right.ppm")" "${line#look: }" >>"$work/seen"
        echo >&5
    done
}
