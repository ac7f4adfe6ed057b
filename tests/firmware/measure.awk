# Reads QEMU's log of every instruction, with registers, from a run of scenarios.c. Prints the most
# stack, and the most instructions from lock hook to unlock hook, that any one call took.
function hex(text,    i, value) {
    for (i = 1; i <= 8; i++) value = value * 16 + index("0123456789abcdef", substr(text, i, 1)) - 1
    return value
}
function most(table, amount) {
    if (amount > table[group]) table[group] = amount
}
function stack_pointer(sp) {
    if (call && !top) top = sp
    if (call) most(stack, top - sp)
}
/^Trace/ {
    if ($NF == "main" || $NF ~ /^run_/) call = top = ""
    else if (!call && $NF ~ /^vidarb_/) {
        call = $NF
        group = call ~ /init|save|restore|rebind/ ? "snapshots" : "calls"
    }
    if ($NF == "vidarb_hook_lock" && !count) count = 1
    else if ($NF == "vidarb_hook_unlock") { most(masked, count + 1); count = 0 }
    else if (count) count++
}
match($0, /R13=/) { stack_pointer(hex(substr($0, RSTART + 4))) }
match($0, /x2\/sp +/) { stack_pointer(hex(substr($0, RSTART + RLENGTH))) }
END {
    print "stack", stack["calls"] + 0
    print "stack-snapshots", stack["snapshots"] + 0
    print "masked", masked["calls"] + 0
    print "masked-snapshots", masked["snapshots"] + 0
}
