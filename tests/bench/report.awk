# Reads budgets.txt and then callgrind's dumps. Prints the worst count of each row by the number of
# devices, and fails if a row is over its budget, is not flat enough, or was never measured.
FNR == NR {
    if (split($0, field, / *\| */) == 3 && !/^#/) {
        rows[++count] = field[1]
        budget[field[1]] = field[2]
        growth[field[1]] = field[3]
    }
    next
}
sub(/^desc: Trigger: Client Request: /, "") { key = $0 }
/^totals:/ {
    if ($2 > worst[key]) worst[key] = $2
    key = ""
}
END {
    format = "%-26s %8s %8s %8s %8s  %s\n"
    printf format, "Instructions", "1 device", "2", "64", "budget", ""
    for (i = 1; i <= count; i++) {
        row = rows[i]
        one = worst[row "|1"]; two = worst[row "|2"]; full = worst[row "|64"]
        fault = ""
        if (!full) fault = "NOT MEASURED"
        else if (budget[row] != "-" && (full > budget[row] + 0 || two > budget[row] + 0)) fault = "OVER BUDGET"
        else if (growth[row] != "-" && full > growth[row] * (one ? one : two)) fault = "NOT FLAT"
        printf format, row, one, two, full, budget[row], fault
        if (fault) failed = 1
    }
    exit failed
}
