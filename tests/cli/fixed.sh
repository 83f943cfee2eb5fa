#!/bin/sh
# Fixed point on the command line.
# shellcheck source=tests/common/lib.sh
. tests/common/lib.sh

NARROW='--arithmetic fixed --channel-bits 3 --internal-bits 4 --fraction-bits 0'

# AFF3CT's curves for 6 bits with one after the point. Theirs and ours are each good to about 8 %.
it_matches_the_published_curves() {
    while read -r n k ebn0 low high; do
        polarcons construct -q -N "$n" -K "$k" --method ga --ebn0 "$ebn0" >mask
        polarcons simulate -q mask --ebn0 "$ebn0" --arithmetic fixed --precision 0.08 --format csv >out
        between "$low" "$(cell out bler)" "$high"
    done <<END
128 96 4 1.53e-2 2.21e-2
128 96 6 2.04e-5 2.94e-5
2048 1723 4 1.80e-2 2.59e-2
END
}

a_record_keeps_the_widths() {
    # shellcheck disable=SC2086 # several options
    exits 0 polarcons construct -N 32 -K 12 -L 2 --esn0 0 --effort quick $NARROW --metric-bits 5 \
        --format json
    mv out record
    contains err 'fixed point (bits: 3 channel, 4 internal, 0 fraction, 5 metric)'
    exits 0 polarcons construct --repeat record --format json
    cmp out record
    for file in record "$ROOT/tests/samples/record-2-fixed.json"; do
        exits 0 polarcons simulate "$file" --internal-bits 5 --format json
        contains out '"schema": 3'
        contains out '"channel_bits": 3, "internal_bits": 5, "fraction_bits": 0, "metric_bits": 5'
    done
    exits 0 polarcons simulate record --arithmetic minsum --format json
    contains out '"schema": 3'
    lacks out channel_bits
    exits 0 polarcons compare record --target-bler 0.1 --format json
    contains out '"schema": 3'
}

other_widths_are_another_run() {
    polarcons construct -q -N 32 --method 5g >mask
    set -- simulate -q mask --esn0 0 --max-frames 2000 --arithmetic fixed
    polarcons "$@" --shard 0/2 -o 0.json --checkpoint saved
    polarcons "$@" --shard 1/2 -o 1.json
    polarcons "$@" --shard 1/2 -o other.json --channel-bits 5
    exits 0 polarcons merge 0.json 1.json
    exits 2 polarcons merge 0.json other.json
    refuses checkpoint "$@" --shard 0/2 --checkpoint saved --channel-bits 5
}

failing_frames_fail_in_that_arithmetic() {
    # shellcheck disable=SC2086 # several options
    polarcons construct -q -N 64 -K 26 --crc 6 --method 5g -L 2 $NARROW --format json >record
    polarcons simulate -q record --esn0 4 --precision 1 --failures frames --errors 12 >out
    polarcons decode -q record frames | paste -d ' ' - frames >decoded
    same "$(awk '$1 "" != $2 ""' decoded | wc -l | tr -d ' ')" 12
}

bad_widths_are_refused() {
    echo 0001 >mask
    refuses 'only to --arithmetic fixed' decode mask --channel-bits 4
    refuses 'raise --internal-bits' decode mask --arithmetic fixed --channel-bits 9
    refuses 'use --decoder scl' decode mask --arithmetic fixed --metric-bits 8
    refuses 'from 0 to 8' decode mask --arithmetic fixed --fraction-bits 9
    sed 's/"channel_bits": 3/"channel_bits": 9/' "$ROOT/tests/samples/record-2-fixed.json" >record
    refuses 'raise --internal-bits' decode record
}

run_test it_matches_the_published_curves
run_test a_record_keeps_the_widths
run_test other_widths_are_another_run
run_test failing_frames_fail_in_that_arithmetic
run_test bad_widths_are_refused
tests_end
