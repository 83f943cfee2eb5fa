#!/bin/sh
# construct and compare.
# shellcheck source=tests/common/lib.sh
. tests/common/lib.sh

known_masks_come_out() {
    same "$(polarcons construct -q -N 32 --method bhattacharyya --channel bec -p 0.5)" \
        00000000000101110001011111111111
    same "$(polarcons construct -q -N 32 --method 5g)" 00000001000101110001011101111111
    same "$(polarcons construct -q -N 512 -K 32 --crc 24c --method 5g --format info |
        cut -d ' ' -f 1-5)" '247 253 254 255 367'
    for method in refined greedy greedy-literal ga tv bhattacharyya mc 5g pw rm rm-polar; do
        same "$(polarcons construct -q -N 4 -K 1 --esn0 0 --method $method)" 0001
    done
}

edges_end_with_a_sound_mask() {
    for method in refined greedy ga; do
        set -- construct --method $method
        same "$(polarcons "$@" -N 2 --esn0 0)" 01
        same "$(polarcons "$@" -N 8 -K 0 --esn0 0)" 00000000
        same "$(polarcons "$@" -N 8 -K 8 --esn0 0)" 11111111
        same "$(polarcons "$@" -N 8 --channel bsc -p 0)" 00010111
        same "$(polarcons "$@" -N 8 --channel bsc -p 0.5 | tr -d 0)" 1111
        exits 0 polarcons "$@" -N 8 --esn0 60
        same "$(cat out)" 00010111
        contains err 'at most'
    done
}

summary_goes_to_standard_error() {
    exits 0 polarcons construct -N 32 -K 10 --crc 6 -L 2 --esn0 -1 --effort quick --plot svg
    same "$(tr -d '0\n' <out)" 1111111111111111
    for text in '(32,10+6)' 'L = 2' '95 % interval' '--crc 6' 'the 5G sequence with this CRC' \
        'best classical'; do
        contains err "$text"
    done
    contains svg '<svg'
    mv out loud
    exits 0 polarcons construct -N 32 -K 10 --crc 6 -L 2 --esn0 -1 --effort quick -q
    cmp out loud
    [ ! -s err ]
}

substitutions_are_announced() {
    exits 0 polarcons construct -N 8 --method ga --channel bsc -p 0.1
    contains err 'equal capacity'
    exits 0 polarcons construct -N 60 -K 14 --crc 6 --method 5g --rate-match 5g
    contains err parity-check
    contains err '-N 60 --rate-match 5g'
    exits 0 polarcons construct -N 108 -K 30 --crc 24c --method 5g --rate-match 5g-downlink
    contains err 'distributed CRC'
}

# repeats OPTION...: the record alone rebuilds itself, on other threads and instructions.
repeats() {
    polarcons construct -q "$@" --format json >record
    rm -f table flips
    exits 0 polarcons construct --repeat record --format json --threads 3 --isa scalar
    cmp out record
    lacks err differs
}

records_repeat() {
    repeats -N 32 --method pw --crc 0x3:3
    repeats -N 32 --method tv --tv-alphabet 8 --ebn0 2.123456789 --seed 18446744073709551615
    repeats -N 16 --method greedy --errors 20 --max-frames 5000 --channel rayleigh --esn0 2
    repeats -N 12 -K 5 --method ga --rate-match auto --target-bler 1e-2 --channel bec
    repeats -N 16 -K 4 -L 2 --crc auto --effort quick --esn0 -3
    contains record '"crc": "auto"'
    printf '0.85 0.05\n0.1 0.1\n0.05 0.85\n' >table
    echo 7 9 10 11 >flips
    repeats -N 16 -K 4 --crc 0x3:3 --effort quick --channel table:table --decoder dscf \
        --flip-set flips --alpha 0.5
}

repeat_refuses_another_mask() {
    polarcons construct -q -N 8 --method 5g --format json | sed s/00010111/00001111/ >record
    refuses differs construct --repeat record
    same "$(polarcons construct --repeat record --as-is)" 00010111
    refuses 'the record sets it' construct --repeat record -N 16
    echo 00010111 | polarcons convert - --format json >bare
    refuses '"method"' construct --repeat bare
}

# Four repetitions err with probability Q(sqrt(8 Es/N0)), which is 1e-3 at 0.769 dB. Sending the
# bit only twice costs 3.010 dB under a list of 2, which is maximum likelihood here. The tolerance
# of 0.2 dB is a factor of 1.27 in BLER.
target_finds_the_known_point() {
    exits 0 polarcons construct -N 4 -K 1 --method ga --target-bler 1e-3 --format json
    between 0.569 "$(sed -n 's/.*"estimate": {"esn0": \([^,]*\),.*/\1/p' out)" 0.969
    contains err 'is reached at'
}

compare_finds_the_known_gain() {
    echo 0010 >twice
    polarcons compare twice 5g ga ga@1 -L 2 --target-bler 1e-3 --format csv --report out.json \
        --plot svg >out.csv
    same "$(cell out.csv gain_db 1)" 0
    for row in 2 3 4; do
        between 0.569 "$(cell out.csv esn0 $row)" 0.969
        between 2.71 "$(cell out.csv gain_db $row)" 3.31
        between "$(cell out.csv low $row)" "$(cell out.csv esn0 $row)" "$(cell out.csv high $row)"
        between "$(cell out.csv gain_low $row)" "$(cell out.csv gain_db $row)" \
            "$(cell out.csv gain_high $row)"
    done
    same "$(cell out.csv design_point 2)/$(cell out.csv design_point 4)" /1
    contains out.json '{"name": "ga@1", "esn0": '
    contains svg 'ga@1'
}

# On the BEC, r repetitions err with probability p^r / 2: 1e-2 at p = 0.141 and p = 0.376.
# The bounds allow a factor of 1.3 in BLER.
compare_counts_a_larger_p_as_a_gain() {
    echo 0010 >twice
    polarcons compare twice pw -L 2 --channel bec --target-bler 1e-2 --format csv >out.csv
    between 0.124 "$(cell out.csv p 1)" 0.161
    between 0.352 "$(cell out.csv p 2)" 0.402
    between 2 "$(cell out.csv gain_db 2)" 5
}

run_test known_masks_come_out
run_test edges_end_with_a_sound_mask
run_test summary_goes_to_standard_error
run_test substitutions_are_announced
run_test records_repeat
run_test repeat_refuses_another_mask
run_test target_finds_the_known_point
run_test compare_finds_the_known_gain
run_test compare_counts_a_larger_p_as_a_gain
tests_end
