# Reads a kernel's Makefiles, and prints each option that decides a flag for Rust: the ones on a line
# that sets such flags, and the ones in the conditions around that line.
function print_options(text) {
    while (match(text, /CONFIG_[A-Z0-9_]+/)) {
        print substr(text, RSTART + 7, RLENGTH - 7)
        text = substr(text, RSTART + RLENGTH)
    }
}
sub(/\\$/, "") { continued = continued $0; next }
{ $0 = continued $0; continued = "" }
$1 ~ /^ifn?(def|eq)$/ { conditions[++depth] = $0 }
$1 == "else" { conditions[depth] = conditions[depth] $0 }
$1 == "endif" { depth-- }
$2 ~ /^[+:]?=$/ && $1 ~ /RUSTFLAGS|RUSTC_FLAGS|rust_?flags|rflags/ {
    print_options($0)
    for (level = 1; level <= depth; level++) print_options(conditions[level])
}
