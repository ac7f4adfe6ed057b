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

# Usage: dump_screens CARD... Leaves CARD.ppm for each in $work.
dump_screens() {
    local card
    # The monitor takes commands in turn, so a file is whole once the next one exists.
    rm -f "$work"/*.ppm
    for card in "$@"; do echo "screendump $work/$card.ppm $card"; done >"$work/monitor.in"
    echo "screendump $work/next.ppm $1" >"$work/monitor.in"
    eventually "QEMU has saved the pictures" test -e "$work/next.ppm"
}

# Whether most of the VGA card's picture is the green that init.sh has just written to the console.
console_is_green() {
    dump_screens vga
    /usr/bin/perl -0777 -ne 'exit !(3 * (() = /\0\xAA\0/g) > length() / 2)' "$work/vga.ppm"
}

give_up() {
    kill "$1"
    fail "the guest has said nothing for 300 seconds, since:"$'\n'"$(tail "$work"/{seen,said,console})"
}

# Usage: boot_and_watch KERNEL INITRD PARAMETERS [QEMU_OPTION...]. Leaves the files said, seen and
# console in $work.
boot_and_watch() {
    local line qemu
    rm -f "$work"/{said,seen,monitor.in,monitor.out}
    mkfifo "$work/monitor.in"
    touch "$work"/{monitor.out,said,seen}
    coproc guest {
        exec qemu-system-x86_64 -accel tcg -smp 2 -m 512 -nic none -vga none -display none -no-reboot \
            -device bochs-display,id=left,addr=5,romfile= -device bochs-display,id=right,addr=6,romfile= "${@:4}" \
            -kernel "$1" -initrd "$2" -append "console=ttyS0 quiet panic=-1 slub_debug=FZP,kmalloc-* cryptomgr.notests $3" \
            -serial "file:$work/console" -serial stdio -monitor "pipe:$work/monitor"
    }
    exec 4<&"${guest[0]}" 5>&"${guest[1]}"
    qemu=$!
    while read -r -t 300 line <&4 || { [ $? -gt 128 ] && give_up $qemu; }; do
        case $line in
        look:*)
            dump_screens left right
            printf '%-20s%-20s%s\n' "$(picture_in "$work/left.ppm")" "$(picture_in "$work/right.ppm")" "${line#look: }" >>"$work/seen"
            echo >&5
            ;;
        "look at the console")
            if console_is_green; then echo "ok: the VGA card still shows the console" | tee -a "$work/said"; fi
            echo >&5
            ;;
        "the guest is done") echo >&5 ;;
        # The firmware writes to this port too, until the guest's first line.
        *"the guest has started") : >"$work/said" ;;
        ok:*) tee -a "$work/said" <<<"$line" ;;
        *) echo "$line" >>"$work/said" ;;
        esac
    done
}
