#!/bin/sh
# tests/run.sh must let no broken test pass.
. tests/common/lib.sh

# summary_of STATUS SCRIPT: the runner's last line for that script and one that passes.
summary_of() {
    echo 'echo ok sound' >sound.sh
    echo "$2" >subject.sh
    exits "$1" sh "$ROOT/tests/run.sh" subject.sh sound.sh
    tail -n 1 out
}

runner_counts_lines() {
    same "$(summary_of 0 'echo ok a; echo ok b')" '3 passed, 0 failed'
    same "$(summary_of 1 'echo ok a; echo FAIL b; exit 1')" '2 passed, 1 failed'
    same "$(summary_of 1 'echo FAIL a')" '1 passed, 1 failed'
}

runner_fails_crashes_errors_and_silence() {
    # shellcheck disable=SC2016 # the script expands it
    same "$(summary_of 1 'printf "ok a\ncut"; kill -KILL $$')" '2 passed, 1 failed'
    same "$(summary_of 1 'echo ok a; exit 255')" '2 passed, 1 failed'
    same "$(summary_of 1 true)" '1 passed, 1 failed'
}

run_test runner_counts_lines
run_test runner_fails_crashes_errors_and_silence
tests_end
