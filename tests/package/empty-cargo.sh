#!/bin/sh
# Stands in for Cargo where only the choice of target is in question. It has the real rustc make an
# archive of an empty crate, which needs no core library and has the same header and attributes.
set -eu
[ "$1" = rustc ] || exec /usr/bin/cargo "$@"
while [ $# -gt 1 ]; do
    case $1 in
    --target) target=$2 ;;
    --target-dir) folder=$2 ;;
    --profile) profile=$2 ;;
    esac
    shift
done
# shellcheck disable=SC2086 # RUSTFLAGS has several words.
echo '#![feature(no_core)] #![no_core]' | RUSTC_BOOTSTRAP=1 "$RUSTC" - ${RUSTFLAGS-} -Cpanic=abort -Zunstable-options \
    --target "$target" --crate-type staticlib --crate-name vidarb_ffi --out-dir "$folder/$(basename "$target" .json)/$profile"
