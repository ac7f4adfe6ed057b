# shellcheck shell=bash disable=SC2154,SC2034 # .ci/steps/kernel.sh shares the variables.
# Debian's kernels, unpacked under $work. Installing 6.12's headers would install its image too, and
# so change what this machine boots.

# Usage: unpack_kernel SERIES. Sets `kernel`, `makefiles` and `image` for the series' newest release.
unpack_kernel() {
    local release root kbuild package
    release=$(newest_release "$1")
    if [ -z "$release" ]; then
        quietly as_root flock "$out/packages.lock" apt-get update
        release=$(newest_release "$1")
    fi
    [ -n "$release" ] || fail "apt knows no headers for Linux $1"
    root=$work/debian/$release
    kernel=$root/usr/src/linux-headers-$release-amd64
    makefiles=$root/usr/src/linux-headers-$release-common
    image=$root/boot/vmlinuz-$release-amd64
    [ ! -e "$root/unpacked" ] || return 0

    mkdir -p "$root"
    kbuild=$(apt-cache depends "linux-headers-$release-amd64" | sed -n 's/.*Depends: \(linux-kbuild-\)/\1/p')
    (cd "$root" && quietly flock "$out/packages.lock" apt-get download \
        "linux-headers-$release"-{amd64,common} "$kbuild" "linux-image-$release-amd64-unsigned")
    for package in "$root"/linux-{headers,kbuild}-*.deb; do dpkg-deb -x "$package" "$root"; done
    dpkg-deb --fsys-tarfile "$root"/linux-image-*.deb | tar -x -C "$root" ./boot
    rm "$root"/*.deb
    echo "include $makefiles/Makefile" >"$kernel/Makefile"
    touch "$root/unpacked"
}

# The packages that stand for a series can lag behind the archive, so this goes by the names.
newest_release() {
    apt-cache pkgnames "linux-headers-$1." | sed -n 's/^linux-headers-\(.*\)-common$/\1/p' | sort -V | tail -n 1
}
