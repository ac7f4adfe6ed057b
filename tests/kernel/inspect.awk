# Reads `objdump -dr` of an x86-64 object. Reports what no kernel can have, and otherwise prints an
# upper bound on any call's stack: every push and subtraction on the deepest chain of calls.
function number(hex,    i, value) {
    for (i = 1; i <= length(hex); i++) value = value * 16 + index("0123456789abcdef", substr(hex, i, 1)) - 1
    return value
}
function complain(what) {
    if (!(what in said)) print what " in " name
    said[what] = bad = 1
}
function depth(it,    count, i, list, most, below) {
    if (it in open) complain("recursion")
    if (it in known || it in open) return known[it]
    open[it] = 1
    count = split(callees[it], list)
    for (i = 1; i <= count; i++) if ((below = depth(list[i])) > most) most = below
    delete open[it]
    return known[it] = 8 + frame[it] + most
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
    for (it in called) if (!(it in frame) && it !~ /^(vidarb_hook_|__x86_|mem)/) complain("a call to the unknown " it)
    for (it in frame) names[it] = 1
    for (it in names) if (it ~ /^vidarb_/ && depth(it) > most) { most = depth(it); deepest = it }
    if (bad || !most) exit 1
    print most, deepest
}
