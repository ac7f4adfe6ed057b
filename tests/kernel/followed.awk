# Reads `objdump -hdr` of an x86-64 object with a section for each function, and prints the kernel
# options that its code follows. An option that concerns every function must show in every one.
function in_all(option, count) {
    if (count == functions) print option
}
function same_in_all(option, values,    value) {
    for (value in values) if (value > 1) print option "=" value (values[value] == functions ? "" : " in only some")
}
$2 ~ /^\.text\../ && $NF ~ /^2\*\*/ { alignments[2 ^ substr($NF, 4)]++ }
/^Disassembly of section/ { functions++; padding = 0; entered = 0 }
# Padding comes first, under a local label or none.
/^[0-9a-f]+ <.*>:$/ && $2 !~ /^<\.|-0x/ && !entered {
    entered = 1
    step = 0
    paddings[padding]++
    exports += exported = $2 ~ /^<vidarb_/
}
!entered && /\tnop$/ { padding++ }
entered && split($0, part, "\t") == 3 {
    if (++step == 1 && exported) marked += part[3] == "endbr64"
    if (step <= 3 && part[3] ~ /^mov +%rsp,%rbp$/) framed++
    if (after_return && part[3] == "int3") guarded++
    returns += after_return = part[3] ~ /^ret/
}
/__x86_return_thunk/ { thunks++ }
/__asan_(load|store)/ { found["KASAN"] }
/__sanitizer_cov_trace_pc/ { found["KCOV_INSTRUMENT_ALL"] }
/__sanitizer_cov_trace_(const_)?cmp/ { found["KCOV_ENABLE_COMPARISONS"] }
END {
    same_in_all("FUNCTION_ALIGNMENT", alignments)
    same_in_all("FUNCTION_PADDING_BYTES", paddings)
    in_all("FRAME_POINTER", framed)
    if (thunks && !returns) print "RETHUNK"
    if (returns && guarded == returns) print "SLS"
    if (exports && marked == exports) print "X86_KERNEL_IBT"
    for (option in found) print option
}
