#!/bin/sh
# Codes with parity bits and systematic ones, through the commands; and spectrum.
# shellcheck source=tests/common/lib.sh
. tests/common/lib.sh

SAMPLES=$ROOT/tests/samples

formats_hold_the_rows_and_read_back() {
    printf '01010001\n5: 4 3\n4:3,1\n2 : 0\n' >code
    same "$(polarcons convert code | tr '\n' /)" '01010001/4: 1 3/5: 1/'
    same "$(polarcons convert code --format spec | tr '\n' /)" '8 3/1 0/1 2/3 1 3 4/2 1 5/1 6/'
    polarcons convert code -o clean
    for format in parity spec c json; do
        polarcons convert code --format $format -o $format
        polarcons convert $format | cmp - clean
        polarcons convert $format --from $format | cmp - clean
    done
    for format in parity spec; do
        polarcons convert code --format $format --one-based | polarcons convert - --from-one-based |
            cmp - clean
    done
    contains json '"schema": 3'
    contains json '{"bit": 4, "sources": [1, 3]}'
    echo 'int main(void) { return polarcons_parity[2][0] + polarcons_mask[1] != 6; }' | cat c - >use.c
    ${CC:-cc} use.c -o use && ./use
    echo 00010111 | polarcons convert - --format spec | polarcons convert - --format json >plain
    contains plain '"schema": 3'
    contains plain '"mask": "00010111"'
}

formats_that_would_lose_them_are_refused() {
    for format in mask frozen-mask info frozen aff3ct; do
        refuses 'cannot hold' convert "$SAMPLES/code.parity" --format $format
        refuses 'cannot hold' construct --parity pac:133 --esn0 0 -N 16384 --format $format
    done
    refuses 'does not apply to parity bits' convert "$SAMPLES/code.parity" --bit-reversed
    refuses 'natural order' convert "$SAMPLES/code.parity" --from-bit-reversed
    exits 0 polarcons convert "$SAMPLES/code.parity" --parity none
    same "$(cat out)" 0001001100110111
    contains err 'warning: --parity none drops'
}

# bad TEXT LINE...
bad() {
    message=$1
    shift
    printf '%s\n' "$@" >bad
    refuses "$message" convert bad
}

bad_rows_name_the_line_and_the_cause() {
    bad "line 2, column 6: '5' is not earlier than bit 4" 01010001 '4: 1 5'
    bad "line 3, column 1: '3' is an information bit" 01010001 '4: 1' '3: 1'
    bad "line 3, column 1: '4' has its row on line 2" 01010001 '4: 1' '4: 3'
    bad "line 2, column 6: '1' is repeated" 01010001 '4: 1 1'
    bad "line 2, column 1: '8' is out of range" 01010001 '8: 1'
    bad "line 2, column 4: '-1' is not an index" 01010001 '4: -1'
    bad 'line 3 is no parity row' 01010001 '4: 1' '5 3'
    bad 'line 2 does not start with the count' '4 2' '2 0' '1 1'
    bad "line 3, column 5: '1' has its row on line 2" '4 2' '1 1' '2 0 1'
    bad "line 3, column 3: '3' is not earlier" '4 2' '1 0' '2 3 2'
    bad 'N - K is 2' '4 2' '1 0'
    bad "line 2, column 24: '3' is not earlier" '{"mask": "0101", "parity": [' '{"bit": 2, "sources": [3]}]}'
    bad 'line 1: a parity row is like' '{"mask": "0101", "parity": [[2, 1]]}'
    bad 'not those of pac:3' '{"mask": "01010001", "pac": "3", "parity": [{"bit": 4, "sources": [1]}]}'
    printf '01010000\n7: 1\n' >bad
    refuses 'shortening to 7' convert bad -N 7 --rate-match shorten
    for text in pac:0 pac:9 pac: pac:40000000000 rows; do
        refuses --parity construct --method rm --parity $text
    done
    refuses 16384 construct -N 32768 --method rm --parity pac:133
    refuses '--systematic does not go' convert "$SAMPLES/code.parity" --systematic
}

stored_codes_still_encode_as_they_did() {
    for file in code.parity code.spec record-2-rows.json; do
        same "$(echo 10110011 | polarcons encode "$SAMPLES/$file")" 1111011000110101
    done
    same "$(echo 10110011 | polarcons encode "$SAMPLES/record-2-pac.json")" 001011011011110101101111
    same "$(echo 101100 | polarcons encode "$SAMPLES/record-2-systematic.json")" 1100101001100000
}

every_decoder_returns_the_message() {
    for code in pac rows systematic; do
        set -- "$SAMPLES/record-2-$code.json" --crc 0x3:3
        message=$(echo 10110011 | cut -c "1-$(polarcons show "$@" --format csv | cell - k)")
        echo "$message" | polarcons encode "$@" | sed 's/0/2 /g; s/1/-2 /g' >llrs
        for decoder in sc scl dscf ascl; do
            same "$(polarcons decode "$@" llrs --decoder $decoder)" "$message"
        done
    done
}

pac_applies_to_any_method_and_to_a_bare_mask() {
    for method in refined greedy greedy-literal mc ga tv bhattacharyya 5g pw rm rm-polar; do
        set -- -N 16 -K 8 --crc 0x3:2 -L 2 --esn0 -1 --method $method --parity pac:133
        polarcons construct -q "$@" --report record >code
        contains record '"pac": "133"'
        sed 1q code | polarcons convert - --parity pac:133 -q | cmp - code
    done
    polarcons construct -q --repeat record --format json | cmp - record
    exits 0 polarcons convert record
    contains err 'use it with --parity pac:133'
    polarcons simulate record --format csv >from-record
    polarcons simulate code --parity pac:133 --crc 0x3:2 -L 2 --esn0 -1 --format csv |
        cmp - from-record
    refuses 'not those of pac:171' convert "$SAMPLES/code.parity" --parity pac:171
}

shards_and_checkpoints_tell_codes_apart() {
    set -- --esn0 0 --max-frames 400 -q
    polarcons simulate "$SAMPLES/code.parity" "$@" --shard 0/2 -o first
    polarcons simulate "$SAMPLES/code.parity" "$@" --shard 1/2 -o second
    polarcons simulate "$SAMPLES/code.parity" "$@" --shard 1/2 --parity none -o plain
    polarcons simulate "$SAMPLES/code.parity" "$@" --estimator count --errors 1e9 --format json \
        --checkpoint saved -o whole
    polarcons merge first second --format json | cmp - whole
    refuses 'differ in their code' merge first plain
    refuses 'other options' simulate "$SAMPLES/code.parity" "$@" --estimator count --errors 1e9 \
        --checkpoint saved --parity none
}

methods_in_a_comparison_stay_plain() {
    polarcons construct -q -N 64 -K 22 --method rm --parity pac:133 --format json -o pac
    polarcons compare pac rm -L 8 --effort quick --target-bler 1e-4 --format csv >out.csv
    between -1 "$(cell out.csv gain_db 2)" -0.08
}

spectrum_and_show_give_the_published_counts() {
    polarcons construct -q -N 128 --method rm --parity pac:133 -o pac
    polarcons spectrum pac --max-weight 20 --format json >out.json
    for text in '16, "count": 3120}' '18, "count": 2696}' '20, "count": 95828}' '"complete": true'; do
        contains out.json "$text"
    done
    same "$(polarcons spectrum pac --format csv | tr '\n' /)" weight,count,exact/16,3120,true/
    exits 0 polarcons show pac --plot svg
    contains out 'minimum distance 16 as sent; codewords of that weight: 3120'
    contains out '##ppppp.ppp.p...'
    contains svg '>parity<'
    polarcons construct -q -N 256 -K 200 --crc 11 --method 5g --format json -o nr
    same "$(polarcons spectrum nr --format csv | sed 1d)" 8,838,true
    polarcons show nr --format json >out.json
    contains out.json '"minimum_distance": 4,'
    contains out.json '"true_distance": 8, "true_multiplicity": 838'
}

spectrum_says_when_counts_are_lower_bounds() {
    polarcons construct -q -N 128 --method rm >code
    exits 0 polarcons spectrum code --max-weight 24 --effort quick --format json
    contains err 'only lower bounds'
    contains out '"complete": false'
    contains out '{"weight": 16, "count": 94488}'
    between 1 "$(sed -n 's/.*"weight": 24, "count": \([0-9]*\).*/\1/p' out)" 74078591
}

a_list_gets_its_light_words_in_its_plot() {
    polarcons simulate "$SAMPLES/code.parity" -L 4 --esn0 0,2 --plot svg >table
    contains svg 'union sum'
}

run_test formats_hold_the_rows_and_read_back
run_test formats_that_would_lose_them_are_refused
run_test bad_rows_name_the_line_and_the_cause
run_test stored_codes_still_encode_as_they_did
run_test every_decoder_returns_the_message
run_test pac_applies_to_any_method_and_to_a_bare_mask
run_test shards_and_checkpoints_tell_codes_apart
run_test methods_in_a_comparison_stay_plain
run_test spectrum_and_show_give_the_published_counts
run_test spectrum_says_when_counts_are_lower_bounds
run_test a_list_gets_its_light_words_in_its_plot
tests_end
