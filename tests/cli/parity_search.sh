#!/bin/sh
# construct --parity auto.
# shellcheck source=tests/common/lib.sh
. tests/common/lib.sh

search() {
    polarcons construct --parity auto --effort quick "$@"
}

the_summary_counts_the_rows_and_names_the_rivals() {
    exits 0 search -N 32 -L 4 --esn0 2.5 --report record
    rows=$(grep -c : out)
    between 1 "$rows" 16
    contains err "$rows parity bit"
    contains err " with $(sed -n 's/.*://p' out | wc -w | tr -d ' ') source"
    contains err 'dB over the best code met without parity bits'
    contains err 'from the meta-converse'
    for text in '"schema": 3' '"parity": "auto"' '"versus_plain": {"crc_bits": 0' '"limit_gap_db": 0.'; do
        contains record "$text"
    done
    polarcons convert record | cmp - out
    exits 0 polarcons construct --repeat record --format json --threads 3
    cmp out record
}

a_given_crc_and_rate_matching_are_kept() {
    search -q -N 24 -K 8 --crc 0x3:3 --rate-match shorten -L 2 --channel bec -p 0.3 \
        --format json >record
    contains record '"n": 24, "k": 8, "crc": "0x3:3", "rate_match": "shorten"'
    contains record '"versus_plain": {"crc_bits": 3'
    same "$(echo 10110001 | polarcons encode record | sed 's/0/4 /g; s/1/-4 /g' |
        polarcons decode record)" 10110001
}

one_path_gets_a_plain_code_and_the_reason() {
    polarcons construct -q -N 16 --effort quick --esn0 2 >plain
    exits 0 search -N 16 --esn0 2
    contains err 'parity bits cannot help SC'
    cmp out plain
}

what_cannot_apply_is_refused() {
    set -- construct -N 16 -L 2 --esn0 0 --parity auto
    refuses 'only to --method refined' "$@" --method ga
    refuses systematic "$@" --systematic
    refuses parity "$@" --format frozen
    echo 00010111 >mask
    refuses 'only to construct' simulate mask --esn0 0 --parity auto
}

run_test the_summary_counts_the_rows_and_names_the_rivals
run_test a_given_crc_and_rate_matching_are_kept
run_test one_path_gets_a_plain_code_and_the_reason
run_test what_cannot_apply_is_refused
tests_end
