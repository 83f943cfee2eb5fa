#!/bin/sh
# Batches lose nothing: atomic files, failed writes, signals and checkpoints.
# shellcheck source=tests/common/lib.sh
. tests/common/lib.sh

no_temporary_file() {
    [ -z "$(find . -name '.polarcons-*')" ] || fail "a temporary file was left"
}

# await COMMAND...: polls for as long as process $! lives.
await() {
    until "$@"; do
        kill -0 $! 2>/dev/null || "$@" || fail "ended before: $*"
    done
}

has_temporary_file() {
    [ -n "$(find . -name '.polarcons-*')" ]
}

output_replaces_the_file_and_keeps_its_mode() {
    echo 00010111 >mask
    echo old >result
    chmod 640 result
    ln result witness
    exits 0 polarcons convert mask --format info -o result
    [ ! -s out ]
    same "$(cat result witness | tr '\n' ,)" '3 5 6 7,old,'
    same "$(find result -perm 640)" result
    polarcons convert mask --format frozen-mask -o mask
    same "$(cat mask)" 11101000
    no_temporary_file
}

links_fifos_and_standard_output_work() {
    echo 01 >mask
    mkdir folder
    ln -s target folder/link
    polarcons convert mask -o folder/link
    [ -L folder/link ]
    same "$(cat folder/target)" 01
    mkfifo fifo
    cat fifo >received &
    polarcons convert mask -o fifo
    wait $!
    [ -p fifo ]
    same "$(cat received)" 01
    echo first >log
    polarcons convert mask -o /dev/stdout >>log
    same "$(tr '\n' , <log)" first,01,
    same "$(polarcons convert mask -o /dev/stdout)" 01
}

outputs_are_checked_before_the_work() {
    echo 00010111 >mask
    # This run would take years.
    set -- simulate mask --esn0 50 --estimator count --max-frames 1e18
    for option in -o --report --plot --checkpoint; do
        exits 1 polarcons "$@" $option absent/file
        contains err 'cannot write absent/file'
    done
    exits 1 polarcons "$@" -o .
    refuses 'its own file' "$@" -o result --report ./result
    refuses 'overwrite an input' "$@" -o mask
    same "$(cat mask)" 00010111
    no_temporary_file
}

with_small_files() (
    ulimit -f 1
    "$POLARCONS" "$@"
)

failed_write_keeps_the_old_file() {
    echo old >result
    exits 1 with_small_files construct -q -N 8192 --method pw -o result
    contains err 'cannot write result'
    same "$(cat result)" old
    no_temporary_file
    exits 1 with_small_files construct -q -N 8192 --method pw
    contains err 'cannot write standard output'
}

closed_pipe_is_quiet() {
    polarcons construct -q -N 65536 --method pw >mask
    polarcons convert mask --format info 2>err | true
    [ ! -s err ]
    (
        trap '' PIPE
        polarcons convert mask --format info 2>err | true
    )
    [ ! -s err ]
}

signal_ends_it_and_leaves_nothing() {
    echo 00010111 >mask
    echo old >result
    mkfifo messages
    "$POLARCONS" encode mask messages -o result &
    exec 3>messages
    await has_temporary_file
    kill -TERM $!
    status=0
    wait $! || status=$?
    same "$(kill -l $status)" TERM
    same "$(cat result)" old
    no_temporary_file
}

# resumes ARGUMENT...: a run that is killed after its first save gives the unbroken run's bytes.
resumes() {
    polarcons "$@" >unbroken
    "$POLARCONS" "$@" --checkpoint saved --threads 1 >killed &
    await test -e saved
    kill -KILL $! 2>/dev/null || true
    wait $! || true
    exits 0 polarcons "$@" --checkpoint saved --threads 2
    contains err resuming
    cmp out unbroken
    polarcons "$@" --checkpoint saved -q | cmp - unbroken
}

killed_simulation_resumes() {
    polarcons construct -q -N 64 --method 5g >mask
    resumes simulate mask --esn0 -1:1:4 --format json
}

killed_construction_resumes() {
    resumes construct -N 64 -K 26 --crc 6 -L 2 --esn0 0 --effort quick --format json
    rm saved
    resumes construct -N 32 -L 4 --parity auto --target-bler 1e-4 --effort quick --format json
    rm saved
    resumes construct -N 32 -K 10 --crc 6 -L 2 --method 5g --target-bler 1e-6 --format json
}

# The sample is of this run, killed part way.
stored_checkpoint_still_resumes() {
    set -- construct -N 64 -K 26 --crc 6 -L 2 --esn0 2 --format json
    cp "$ROOT/tests/samples/checkpoint-1-construct.bin" saved
    exits 0 polarcons "$@" --checkpoint saved
    contains err resuming
    polarcons "$@" -q | cmp - out
}

damaged_or_foreign_checkpoint_is_left_alone() {
    echo 00010111 >mask
    set -- simulate mask --esn0 0
    polarcons "$@" --checkpoint saved >result
    cp saved original
    refuses 'other options' "$@" --checkpoint saved --seed 2
    refuses 'other options' simulate mask --esn0 1 --checkpoint saved
    echo 00001111 >mask
    refuses 'other options' "$@" --checkpoint saved
    cmp saved original
    echo >>saved
    refuses damaged "$@" --checkpoint saved
    refuses 'not a checkpoint' "$@" --checkpoint result
    contains result bler
}

run_test output_replaces_the_file_and_keeps_its_mode
run_test links_fifos_and_standard_output_work
run_test outputs_are_checked_before_the_work
run_test failed_write_keeps_the_old_file
run_test closed_pipe_is_quiet
run_test signal_ends_it_and_leaves_nothing
run_test killed_simulation_resumes
run_test killed_construction_resumes
run_test stored_checkpoint_still_resumes
run_test damaged_or_foreign_checkpoint_is_left_alone
tests_end
