# shellcheck shell=bash
# Tests of .ci/run itself, for the lint step.
. .ci/common.sh

diff <(.ci/run --list | sort) <(basename --suffix=.sh .ci/steps/*.sh | sort) ||
    fail ".ci/run must list exactly the steps that are in .ci/steps"

# A copy whose one step needs packages, run by a user who is not root. Its sudo only takes notes.
copy=$out/test-run
rm -rf "$copy"
mkdir -p "$copy/.ci/steps" "$copy/bin"
cp .ci/run .ci/common.sh "$copy/.ci"
printf '%s\n' '#!/bin/sh' 'echo 1000' >"$copy/bin/id"
printf '%s\n' '#!/bin/sh' 'echo "$*" >>sudo.log' >"$copy/bin/sudo"
chmod +x "$copy"/bin/*

# Usage: run_copy PACKAGES [OPTION...]. Leaves the output in $said.
run_copy() {
    printf '%s\n' '. .ci/common.sh' "need $1" >"$copy/.ci/steps/lint.sh"
    said=$(PATH=$copy/bin:$PATH VIDARB_CI_SUDO='' "$copy/.ci/run" "${@:2}" lint 2>&1)
}

run_copy bash || fail "a step that lacked nothing did not run: $said"
! run_copy "bash absent-package" || fail "a step ran without its package"
[[ $said == *"apt-get install absent-package"*"--sudo"* ]] || fail "it did not say what to do: $said"
[ ! -e "$copy/sudo.log" ] || fail "sudo was used unasked: $(<"$copy/sudo.log")"
run_copy "bash absent-package" --sudo || fail "--sudo was not enough: $said"
grep -q 'apt-get install .* absent-package$' "$copy/sudo.log" || fail "--sudo installed nothing"
passed ".ci/run lists every step, and uses sudo only when asked"

# A whole run in which one step of each lane fails early, and every step says a great deal.
for step in $(.ci/run --list); do
    echo 'seq 500' >"$copy/.ci/steps/$step.sh"
done
# shellcheck disable=SC2016 # The step expands it.
echo '. .ci/common.sh; fail "the first reason" "$(seq 500)"' >"$copy/.ci/steps/d3d9.sh"
echo 'seq 500; echo "the second reason"; false' >"$copy/.ci/steps/lint.sh"
! said=$("$copy/.ci/run" 2>&1) || fail "a run passed although two steps failed"
ending=$(tail -n 100 <<<"$said")
[[ $ending == *"d3d9: FAILED: the first reason"* && $ending == *"lint: the second reason"* ]] ||
    fail "a failed run did not end with its reasons: $ending"
passed "a failed run ends by repeating why"
