#!/bin/sh
# --decoder exec: the protocol, programs that break it, and records that name one.
# shellcheck disable=SC2016 # the decoder's own shell expands these
. tests/common/lib.sh

EXAMPLE=$(cd "${BUILD:-build}" && pwd)/examples/decoder
export EXAMPLE
OURS='exec:"$EXAMPLE"'

write_code() {
    polarcons construct -q -N 32 -K 12 --crc 6 --method 5g --format json -o code.json
}

the_example_decides_and_counts_as_sc_does() {
    write_code
    set -- simulate code.json -q --esn0 -1,1 --estimator count --ber --format csv
    same "$(polarcons "$@" --decoder "$OURS")" "$(polarcons "$@" --decoder sc)"
    polarcons simulate code.json -q --esn0 1 --decoder "$OURS" --failures hard --errors 9 >out
    polarcons decode code.json hard -q --status --decoder "$OURS" >theirs
    same "$(cat theirs)" "$(polarcons decode code.json hard -q --status)"
    same "$(paste -d ' ' theirs hard | awk '$1 "" != $3 ""' | wc -l)" 9
}

# Four repetitions err with the chance Q(sqrt(8 Es/N0)), here 8.33e-9.
auto_tempers_on_any_threads() {
    echo 0001 >mask
    set -- simulate mask -q --esn0 6 --decoder "$OURS" --format csv
    polarcons "$@" --threads 1 >one
    same "$(polarcons "$@" --threads 3)" "$(cat one)"
    same "$(cell one estimator) $(cell one stop)" 'temper reached'
    between 7e-9 "$(cell one bler)" 1e-8
    between 1e-6 "$(cell one counted_high)" 3.7e-6
}

# Both pipes fill up within one batch, and the answer trickles.
no_pace_of_answering_deadlocks() {
    polarcons construct -q -N 1024 -K 1000 --method 5g >mask
    set -- simulate mask -q --esn0 6 --estimator count --max-frames 600 --format csv
    same "$(polarcons "$@" --decoder "$OURS | dd bs=999 2>/dev/null")" "$(polarcons "$@")"
}

# told OPTION...: the lines that a program gets before its first frames.
told() {
    exits 1 polarcons simulate "$@" --esn0 0 --threads 1 \
        --decoder 'exec:while read -r line && [ "${line%% *}" != frames ]; do echo "$line"; done >lines'
    cat lines
}

a_program_is_told_the_whole_code() {
    echo 00010111 >mask
    same "$(told mask)" 'code 8 4 none 00010111'
    same "$(told mask --crc 0x3:2 --systematic)" "$(printf 'code 8 2 0x3:2 00010111\nsystematic')"
    same "$(told mask -N 6 --rate-match puncture --parity pac:133)" \
        "$(printf 'code 6 4 none 00010111\npattern 2 3 4 5 6 7\npac 133')"
    printf '00010101\n4: 3\n6: 3 5\n' >rows
    same "$(told rows)" "$(printf 'code 8 3 none 00010101\nparity 4 3\nparity 6 3 5')"
    told --nr dci -K 12 -N 108 --rnti 0x4601 >all
    contains all 'code 108 12 0xB2B117:24 '
    same "$(tail -n 1 all)" 'nr dci 17921'
}

# breaks TEXT COMMAND
breaks() {
    exits 1 polarcons simulate code.json --esn0 0 --threads 2 --estimator count --errors 1e4 -o result \
        --decoder "exec:$2"
    contains err "$1"
    [ ! -e result ] || fail "a result despite: $2"
}

a_broken_program_ends_the_run_with_the_cause() {
    write_code
    breaks 'no such command' ./missing
    breaks 'ended with status 3' 'exit 3'
    breaks 'killed by signal 9' 'kill -9 $$'
    breaks 'after 100 of' '"$EXAMPLE" | { dd bs=1 count=100 2>/dev/null; kill $$; }'
    breaks 'the byte 99' cat
    breaks 'not those digits' 'echo 0101; cat >/dev/null'
    breaks 'more than K + 1 bytes' '"$EXAMPLE"; printf "\0"'
    breaks 'more than K + 1 bytes' 'cat /dev/zero'
    breaks 'answered short' 'printf "\0\0"; cat >/dev/null; :'
    breaks 'two answers' '"$EXAMPLE" $(mkdir first 2>/dev/null && echo 1)'
}

# It has ended once nobody holds the other end of the FIFO.
a_silent_program_draws_a_note_and_does_not_outlive_us() {
    write_code
    mkfifo held
    "$POLARCONS" simulate code.json --esn0 0 --threads 1 --decoder 'exec:sleep 600 3>held & wait' 2>err &
    ours=$!
    exec 4<held
    until grep -q flush err; do kill -0 "$ours" && sleep 1; done
    kill -9 "$ours"
    cat <&4 >out
    [ ! -s out ]
}

a_program_that_the_terminal_stops_is_named() {
    write_code
    breaks 'tried to read from it' 'kill -s TTIN 0; "$EXAMPLE"'
    breaks 'tried to write to it' 'kill -s TTOU 0; "$EXAMPLE"'
}

an_interrupted_run_lets_its_program_clean_up() {
    write_code
    mkfifo cleaned
    exits 130 polarcons simulate code.json --esn0 0 --threads 1 \
        --decoder 'exec:trap "echo yes >cleaned; exit" TERM; kill -s INT $PPID; sleep 600 & wait'
    same "$(cat cleaned)" yes
}

no_record_runs_a_command() {
    write_code
    set -- 'exec:touch ran; "$EXAMPLE" # </text> & "é"'
    polarcons construct -q -N 8 -K 4 --esn0 0 --effort quick --decoder "$1" --report record >mask
    rm ran
    contains record '"schema": 3'
    contains record '"decoder": {"kind": "exec", "command": "touch ran; \"$EXAMPLE\" # </text> & \"é\""}'
    for command in 'simulate record' 'compare record 5g' 'decode record' 'profile record' 'construct --repeat record'; do
        # shellcheck disable=SC2086 # a command and its operands
        refuses 'no file makes polarcons run a command' $command
    done
    polarcons convert record -q --format json >again
    contains again '</text> & \"é\""}'
    exits 0 polarcons show record
    exits 0 polarcons simulate record --decoder sc
    [ ! -e ran ] || fail 'the record ran its command'
    same "$(polarcons construct -q --repeat record --decoder "$OURS")" "$(cat mask)"
    polarcons simulate record -q --esn0 0,1 --decoder "$1" --plot plot.svg >out
    contains plot.svg '&lt;/text&gt; &amp;'
    same "$(polarcons convert "$ROOT/tests/samples/record-3-exec.json" -q)" 00010111
}

shards_and_checkpoints_know_their_program() {
    write_code
    set -- simulate code.json -q --esn0 0 --max-frames 1000
    polarcons "$@" --shard 0/2 --decoder "$OURS" -o 0.json
    polarcons "$@" --shard 1/2 --decoder "$OURS" -o 1.json
    polarcons "$@" --shard 1/2 --decoder "$OURS 9" -o other.json
    same "$(polarcons merge 0.json 1.json)" "$(polarcons "$@" --estimator count --errors 1000 --decoder "$OURS")"
    refuses 'differ in their decoder' merge 0.json other.json
    polarcons "$@" --checkpoint saved --decoder "$OURS" >out
    refuses saved "$@" --checkpoint saved --decoder "$OURS 9"
    echo 1e9 >limit
    set -- "$@" --checkpoint changing --decoder "$OURS"' $(cat limit)'
    polarcons "$@" >first
    cp changing kept
    same "$(polarcons "$@")" "$(cat first)"
    echo 100 >limit
    refuses 'no longer answers as it did' "$@"
    cmp changing kept
}

# They reach 1e-5 at 3.567 dB, and 30 % in the BLER is 0.12 dB.
compare_takes_a_program_or_a_second_opinion() {
    echo 0001 >mask
    polarcons compare mask -q --format csv --effort quick --decoder "$OURS" >theirs
    polarcons compare mask -q --format csv --effort quick --estimator temper >ours
    between 3.48 "$(cell theirs esn0)" 3.66
    between 3.48 "$(cell ours esn0)" 3.66
}

options_that_cannot_apply_get_the_reason() {
    write_code
    for options in 'simulate code.json --esn0 0 --estimator rare' 'simulate code.json --esn0 0 --estimator soft' \
        'simulate code.json --esn0 0 --max-undetected 1e-9' 'profile code.json --esn0 0' sequence \
        'construct --esn0 0 --method greedy' 'construct --esn0 0 --crc auto --max-undetected 1e-9'; do
        # shellcheck disable=SC2086 # a command and its options
        refuses 'needs a margin or a trace' $options --decoder "$OURS"
    done
    refuses 'needs a command' simulate code.json --esn0 0 --decoder exec
    refuses 'needs a command' simulate code.json --esn0 0 --decoder 'exec: '
    refuses 'is unknown' simulate code.json --esn0 0 --decoder sc:1
    refuses '-L does not apply' simulate code.json --esn0 0 --decoder "$OURS" -L 4
    refuses 'gets floats' simulate code.json --esn0 0 --decoder "$OURS" --arithmetic fixed
    refuses 'does not apply to profile' profile code.json --esn0 0 --estimator temper
}

run_test the_example_decides_and_counts_as_sc_does
run_test auto_tempers_on_any_threads
run_test no_pace_of_answering_deadlocks
run_test a_program_is_told_the_whole_code
run_test a_broken_program_ends_the_run_with_the_cause
run_test a_silent_program_draws_a_note_and_does_not_outlive_us
run_test a_program_that_the_terminal_stops_is_named
run_test an_interrupted_run_lets_its_program_clean_up
run_test no_record_runs_a_command
run_test shards_and_checkpoints_know_their_program
run_test compare_takes_a_program_or_a_second_opinion
run_test options_that_cannot_apply_get_the_reason
tests_end
