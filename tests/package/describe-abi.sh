#!/usr/bin/env bash
# Usage: describe-abi.sh INCLUDE_DIR
# Prints the C ABI, a fact a line, as the compiler sees it: functions, typedefs, the values of
# constants, and the layout of structs.
set -euo pipefail
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"
printf '#include <%s>\n' vidarb.h vidarb_registers.h stdio.h >all.h
options=(-DVIDARB_TRACE -DVIDARB_LOCK -DVIDARB_DEFMT)

gcc -I "$1" "${options[@]}" -x c -fsyntax-only -aux-info prototypes all.h
sed -n 's/.*\*\/ extern \(.*vidarb_.*\);$/function \1/p' prototypes
gcc -I "$1" -E -P all.h | sed -n 's/^\(typedef .* vidarb_[a-z_]*\);$/\1/p'

{
    echo '#include "all.h"'
    echo 'int main(void) {'
    gcc -I "$1" "${options[@]}" -dM -E all.h |
        awk '$2 ~ /^VIDARB_[A-Z0-9_]*$/ && NF > 2 && $2 !~ /_(LOCK|DEFMT|TRACE)$/ { print $2 }' |
        while read -r name; do
            # The version's macros stay from release to release, and their values do not.
            if [[ $name = VIDARB_VERSION* ]]; then
                printf 'puts("constant %s");\n' "$name"
                continue
            fi
            printf 'printf("constant %s %%lld\\n", (long long)(%s));\n' "$name" "$name"
        done
    gcc -I "$1" "${options[@]}" -E -P all.h | awk '
        /^typedef struct .*vidarb_[a-z_]* \{$/ {
            name = $(NF - 1)
            printf "printf(\"struct %s size %%zu align %%zu\\n\", sizeof(%s), _Alignof(%s));\n", name, name, name
            next
        }
        /^}/ { name = "" }
        name {
            sub(/^ *struct /, "")
            field = $2
            sub(/[;[].*/, "", field)
            printf "printf(\"field %s.%s %s at %%zu size %%zu\\n\", offsetof(%s, %s), sizeof(((%s *)0)->%s));\n",
                name, field, $1, name, field, name, field
        }'
    echo '}'
} >facts.c
gcc -I "$1" "${options[@]}" facts.c -o facts
./facts
