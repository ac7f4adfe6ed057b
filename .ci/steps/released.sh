# shellcheck shell=bash
# What earlier releases offered is still there, and the crates are fit to release.
. .ci/common.sh
need_crate cargo-semver-checks 0.51.0
# Each earlier release and its commit, oldest first, as in 1.0=dfac83e.
mapfile -t releases < <(sed -nE 's/^\| ([0-9]+\.[0-9]+)\.[0-9]+ \| .([0-9a-f]{7,}).*/\1=\2/p' docs/releases.md)
[ ${#releases[@]} -ge 3 ] || fail "the table of docs/releases.md was not understood"
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

# Usage: facts INCLUDE_DIR
facts() {
    tests/package/describe-abi.sh "$1" | LC_ALL=C sort
}

# Usage: functions RELEASE FACTS. Prints the library's functions, each with the release.
functions() {
    grep -oP '^function .*?\K\bvidarb_\w+(?= \()' "$2" | sed "/_hook_/d; s/\$/ $1/"
}

facts "$PWD/include" >"$scratch/facts"
for release in "${releases[@]}"; do
    version=${release%=*} tree=$scratch/${release#*=}
    mkdir "$tree"
    git archive "${release#*=}" | tar -xC "$tree"

    facts "$tree/include" >"$tree/facts"
    [ "$(wc -l <"$tree/facts")" -gt 100 ] || fail "the ABI of $version was not understood"
    if LC_ALL=C comm -23 "$tree/facts" "$scratch/facts" | grep .; then
        fail "those facts of the ABI of $version are gone or changed"
    fi
    functions "$version" "$tree/facts" >>"$scratch/history"

    quietly cargo semver-checks --baseline-root "$tree" --release-type minor -p vidarb -p vidarb-guest-port
    passed "the C ABI and the Rust APIs have all that $version had"
done

functions "$(sed -nE 's/^version = "([0-9]+\.[0-9]+).*/\1/p' Cargo.toml)" "$scratch/facts" >>"$scratch/history"
awk '/^\/\*\*/ { since = "1.0" }
    match($0, /Since [0-9]+\.[0-9]+/) { since = substr($0, RSTART + 6, RLENGTH - 6) }
    /^[a-z]/ && !/_hook_/ && match($0, /vidarb_[a-z_]+\(/) { print substr($0, RSTART, RLENGTH - 1), since }' \
    include/vidarb.h | sort | diff - <(awk '!seen[$1]++' "$scratch/history" | sort) ||
    fail "the comment of a function that came after 1.0 must say \"Since\" and its first release"
passed "the header gives each function's first release"

quietly cargo package --locked --no-verify --allow-dirty --workspace --exclude vidarb-tests --target-dir "$scratch/cargo"
for crate in "$scratch"/cargo/package/*.crate; do
    name=$(basename "$crate" .crate)
    tar -xf "$crate" -C "$scratch"
    cmp LICENSE "$scratch/$name/LICENSE" || fail "$name lacks the licence"
    [ -s "$scratch/$name/README.md" ] || fail "$name has no README"
    if grep -P '\]\((?!https://)' "$scratch/$name/README.md"; then fail "those links of $name lead out of the package"; fi
done
passed "each crate's package has the licence, and a README with no dead link"
