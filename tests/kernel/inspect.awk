# Reads `objdump -dr` of an x86-64 object. Reports what no kernel can have, and otherwise prints an
# upper bound on any call's stack: every push and subtraction on the deepest chain of calls.
# Functions whose names match the variable `except` are left out of that bound.
function number(hex,    i, value) {
    for (i = 1; i <= length(hex); i++) value = value * 16 + index("0123456789abcdef", substr(hex, i, 1)) - 1
    return value
}
function complain(what) {
    if (!(what in said)) print what " in " name
    said[what] = bad = 1
}
function depth(routine,    count, i, list, most, below) {
    if (routine in open) complain("recursion")
    if (routine in known || routine in open) return known[routine]
    open[routine] = 1
    count = split(callees[routine], list)
    for (i = 1; i <= count; i++) if ((below = depth(list[i])) > most) most = below
    delete open[routine]
    return known[routine] = 8 + frame[routine] + most
}
/^[0-9a-f]+ <.*>:$/ { name = substr($2, 2, length($2) - 3); frame[name] = 0 }
/%[xyz]?mm[0-9]|%st/ { complain("a vector register") }
/-0x[0-9a-f]+\(%rsp[,)]/ && !/\tlea/ { complain("the red zone") }
/\t(call|jmp) +\*|__x86_indirect_thunk/ { complain("an indirect branch, whose stack is unknown") }
/\tpush/ { frame[name] += 8 }
match($0, /\tsub +\$0x[0-9a-f]+,%rsp/) { sub(/.*\$0x/, ""); sub(/,.*/, ""); frame[name] += number($0) }
/\tadd +\$0xffffffffffffff80,%rsp/ { frame[name] += 128 }
/R_X86_64_PLT32/ {
    callee = $NF
    sub(/^\.text\.(unlikely\.)?/, "", callee)
    sub(/[-+]0x[0-9a-f]+$/, "", callee)
    callees[name] = callees[name] " " callee
    called[callee] = 1
}
END {
    for (routine in called) if (!(routine in frame) && routine !~ /^(vidarb_hook_|__x86_|mem)/) complain("a call to the unknown " routine)
    for (routine in frame) names[routine] = 1
    for (routine in names) if (routine ~ /^vidarb_/ && !(except && routine ~ except) && depth(routine) > most) { most = depth(routine); deepest = routine }
    if (bad || !most) exit 1
    print most, deepest
}
