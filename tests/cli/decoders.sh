#!/bin/sh
# BP, SCAN and ensembles, against figures that others measured. With 400 errors a count is good to
# 10 %, and each range would miss a bias of 30 %.
. tests/common/lib.sh

# The (128,60) code of the bits that are at least as good as bit 27.
SYMMETRIC=00000000000000000000000000010111000000000001011100010111011111110000000000010111000101110111111100010111011111110111111111111111

bler() {
    polarcons simulate -q "$@" --format csv -o point.csv
    cell point.csv bler
}

# near TRUTH OPTION...: within 22 %.
near() {
    truth=$1
    shift
    between 0.78 "$(bler "$@" | awk -v truth="$truth" '{ print $1 / truth }')" 1.22
}

counts_match_another_simulator() {
    polarcons construct -q -N 128 --method 5g -o 5g
    near 2.02e-2 5g --decoder bp --esn0 0 --errors 400
    near 1.7e-4 5g --decoder bp --esn0 2 --errors 400 --estimator count
    near 2.09e-2 5g --decoder scan --esn0 0 --errors 400
    near 1.26e-4 5g --decoder scan --esn0 2 --errors 400 --estimator count
}

# From the repositories CHEBSB/PolarDecoding and MGeiselhart/Polar_AED, and AFF3CT's curves.
counts_match_published_curves() {
    polarcons construct -q -N 128 --method 5g -o 5g
    near 1.80e-2 5g --decoder bp --arithmetic exact --iterations 100 --esn0 -0.01 --errors 400
    near 1.93e-3 5g --decoder bp --arithmetic exact --iterations 100 --esn0 0.99 --errors 400
    echo $SYMMETRIC >symmetric
    near 3.41e-2 symmetric --decoder ensemble --ebn0 2 --errors 400
    polarcons construct -q -N 2048 -K 1723 --method ga --ebn0 4.5 -o ga
    near 1.07e-3 ga --systematic --decoder scan --iterations 1 --ebn0 4.5 --errors 200
}

tempering_agrees_with_counting() {
    polarcons construct -q -N 32 -K 12 --crc 0x3:4 --method rm --format json -o code
    for decoder in bp scan ensemble; do
        near "$(bler code --decoder $decoder --esn0 1 --estimator count --errors 1000)" \
            code --decoder $decoder --esn0 1 --estimator temper
    done
    polarcons construct -q -N 128 --method 5g -o 5g
    near 9e-8 5g --decoder scan --esn0 4
    same "$(cell point.csv estimator)" temper
}

work_counts_iterations_and_members() {
    echo $SYMMETRIC >symmetric
    for case in 'scan 4' 'ensemble 8' 'bp 1'; do
        bler symmetric --decoder "${case% *}" --esn0 15 --work --max-frames 2000 >/dev/null
        same "$(cell point.csv work)" "${case#* }"
    done
    bler symmetric --decoder bp --iterations 7 --crc 24c --esn0 -20 --work --max-frames 2000 >/dev/null
    same "$(cell point.csv work)" 7
}

each_takes_any_link_and_gives_the_same_bytes() {
    for decoder in bp scan ensemble; do
        for link in '-N 24 --rate-match shorten --channel bec -p 0.3' '-N 32 --modulation 16qam --esn0 6' \
            '-N 28 --rate-match puncture --systematic --channel rayleigh --esn0 3'; do
            # shellcheck disable=SC2086 # several words
            polarcons construct -q $link -K 10 --crc 6 --method ga --decoder $decoder --format json -o code
            polarcons simulate -q code --ber --threads 1 --isa scalar --format csv -o one
            polarcons simulate -q code --ber --format csv | cmp - one
            between "$(cell one bler | awk '{ print $1 / 10 }')" "$(cell one ber)" "$(cell one bler)"
        done
        polarcons simulate -q code --esn0 12 --estimator temper --precision 1 --threads 1 --isa scalar -o one
        polarcons simulate -q code --esn0 12 --estimator temper --precision 1 | cmp - one
    done
}

each_decodes_what_was_encoded() {
    set -- --nr dci -K 12 -N 108 --rnti 0x4601
    echo 101100111000 | polarcons encode "$@" | sed 's/^0/x/; s/^1/0/; s/^x/1/' >received
    for decoder in bp scan ensemble; do
        same "$(polarcons decode -q "$@" received --input bits --decoder $decoder --status)" '101100111000 ok'
    done
}

records_keep_their_settings() {
    for decoder in bp scan ensemble; do
        polarcons construct -q --repeat "$ROOT/tests/samples/record-3-$decoder.json" --format json -o "$decoder"
        same "$(grep '"decoder"' "$decoder")" "$(grep '"decoder"' "$ROOT/tests/samples/record-3-$decoder.json")"
        contains "$decoder" '"schema": 3'
    done
    contains bp '"kind": "bp", "iterations": 12, "scale": 0.875'
    exits 0 polarcons simulate bp --decoder scan
    contains err 'SCAN, 4 iterations'
    exits 0 polarcons simulate bp --decoder ensemble
    contains err 'L = 8'
    exits 0 polarcons simulate ensemble -L 3
    contains err 'an ensemble of SC, L = 3'
    exits 0 polarcons simulate bp --max-frames 100 --checkpoint saved
    refuses checkpoint simulate bp --max-frames 100 --checkpoint saved --iterations 13
}

what_is_not_built_is_refused() {
    echo 0001011101111111 >mask
    for decoder in bp scan ensemble; do
        set -- --decoder $decoder --esn0 0
        refuses 'only in floating point' simulate mask "$@" --arithmetic fixed
        refuses 'parity bits' simulate mask "$@" --parity pac:133
        refuses 'parity bits' construct -N 16 "$@" --parity auto
        refuses '5G uplink adds' simulate --nr uci -K 12 -N 64 "$@"
        refuses 'level' simulate mask "$@" --modulation 16qam --multilevel
        refuses temper simulate mask "$@" --estimator rare
    done
    refuses 'arithmetic exact' simulate mask --decoder bp --esn0 0 --arithmetic exact --scale 0.9
    refuses 'use --decoder bp' simulate mask --decoder scan --esn0 0 --scale 0.9
    refuses 'use --decoder bp' simulate mask --esn0 0 --iterations 3
    refuses 'gains nothing' construct -N 16 --decoder scan --esn0 0 --crc auto
}

symmetry_is_shown_and_its_lack_draws_a_warning() {
    echo $SYMMETRIC >symmetric
    exits 0 polarcons show symmetric --report json
    contains out 'lowest first: 3,4; different decoders for an ensemble: 2205'
    contains json '"blocks": "3,4", "ensemble_decoders": 2205'
    exits 0 polarcons simulate symmetric --decoder ensemble --esn0 -2
    lacks err symmetry
    polarcons construct -q -N 128 -K 60 --method 5g -o 5g
    exits 0 polarcons simulate 5g --decoder ensemble --esn0 -2 --work --format csv
    contains err 'allows only 3 different decoders'
    same "$(cell out work)" 3
    same "$(bler 5g --decoder ensemble -L 1 --esn0 -2)" "$(bler 5g --esn0 -2)"
}

refined_finds_the_published_code_for_an_ensemble() {
    same "$(polarcons construct -q -N 128 -K 60 --decoder ensemble --esn0 1 --effort quick)" $SYMMETRIC
}

# 5G's chain for this block has parity bits, and is left out.
refined_designs_for_bp_and_scan() {
    for decoder in bp scan; do
        polarcons construct -q -N 32 -K 12 --crc 6 --decoder $decoder --esn0 1 --effort quick --report json >mask
        same "$(tr -cd 1 <mask | wc -c | tr -d ' ')" 18
        contains json '"versus_5g": {"bler": null'
        contains json '"versus_classical": {"method"'
    done
}

run_test counts_match_another_simulator
run_test counts_match_published_curves
run_test tempering_agrees_with_counting
run_test work_counts_iterations_and_members
run_test each_takes_any_link_and_gives_the_same_bytes
run_test each_decodes_what_was_encoded
run_test records_keep_their_settings
run_test what_is_not_built_is_refused
run_test symmetry_is_shown_and_its_lack_draws_a_warning
run_test refined_finds_the_published_code_for_an_ensemble
run_test refined_designs_for_bp_and_scan
tests_end
