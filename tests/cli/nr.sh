#!/bin/sh
# The 5G chains, through the commands.
# shellcheck source=tests/common/lib.sh
. tests/common/lib.sh

SAMPLES=$ROOT/tests/samples

# Every seventh symbol is weak and wrong.
noisy() {
    awk '{ for (i = 1; i <= length($0); i++)
        printf "%s ", (substr($0, i, 1) == 1 ? -1 : 1) * (i % 7 ? 4 : -0.25); print "" }'
}

known_encodings_come_out_and_decode() {
    grep -v '^#' "$SAMPLES/nr-vectors.txt" >vectors
    same "$(wc -l <vectors | tr -d ' ')" 9
    while read -r chain k n rnti payload sent; do
        set -- --nr "$chain" -K "$k" -N "$n"
        [ "$rnti" = - ] || set -- "$@" --rnti "$rnti"
        same "$(echo "$payload" | polarcons encode "$@")" "$sent"
        polarcons construct -q "$@" >record
        same "$(echo "$payload" | polarcons encode record)" "$sent"
        for decoder in sc scl ascl dscf; do
            same "$(echo "$sent" | noisy | polarcons decode record --decoder $decoder)" "$payload"
        done
    done <vectors
}

a_record_names_its_chain_and_every_command_takes_it() {
    exits 0 polarcons construct --nr uci -K 361 -N 1089 --esn0 -4
    mv out record
    for text in '"schema": 3' '"nr": "uci"' '"segments": 2' '"crc": "11"'; do
        contains record "$text"
    done
    contains err 'in two segments'
    polarcons construct --repeat record -q | cmp - record
    polarcons convert record | cmp - record
    polarcons show record | grep -q 'uplink chain'
    exits 0 polarcons profile record --estimator count
    contains err 'one of the block'
    set -- --esn0 -4 --max-frames 2000 --format json
    polarcons simulate record "$@" --shard 0/2 >0.json
    polarcons simulate --nr uci -K 361 -N 1089 "$@" --shard 1/2 >1.json
    polarcons simulate record "$@" --estimator count --errors 1e9 -q >whole
    polarcons merge 0.json 1.json --format json | cmp - whole
}

the_stored_record_still_encodes() {
    # shellcheck disable=SC2046 # the line's fields
    set -- $(grep '^dci 1 ' "$SAMPLES/nr-vectors.txt")
    same "$(echo "$5" | polarcons encode "$SAMPLES/record-2-dci.json")" "$6"
    [ "$(echo "$5" | polarcons encode "$SAMPLES/record-2-dci.json" --rnti 1)" != "$6" ]
}

what_the_standard_does_not_send_is_refused() {
    refuses 'no polar code' construct --nr uci -K 11 -N 64
    refuses 'from 12 to 1706' construct --nr uci -K 1707 -N 4000
    refuses 'from 21 to 8192' construct --nr uci -K 12 -N 20
    refuses 'from 1036 to 16385' simulate --nr uci -K 1013 -N 1035 --esn0 0
    refuses 'from 1 to 140' construct --nr dci -K 141 -N 432
    refuses 'from 36 to 8192' construct --nr dci -K 1 -N 35
    refuses '864 alone' construct --nr bch -N 432
    refuses 'not an RNTI' construct --nr dci --rnti 0x10000
    refuses 'only to --nr dci' construct --nr uci --rnti 1
    refuses 'has CRC 11' construct --nr uci --crc 16
    refuses 'own encoding' construct --nr uci --rate-match shorten
    refuses "5G's sequence" construct --nr uci --method refined --esn0 0
    refuses contradicts simulate "$SAMPLES/record-2-dci.json" -K 2 --esn0 0
    polarcons construct -q --nr uci -K 16 -N 216 | sed 's/"sources": \[[0-9]*, /"sources": [/' >edited
    refuses 'not the code that 5G sends' encode edited
}

plain_5g_codes_point_to_the_chain() {
    exits 0 polarcons construct -N 60 -K 14 --crc 6 --method 5g --rate-match 5g
    contains err '--nr uci'
    exits 0 polarcons construct -N 1024 -K 20 --crc 11 --method 5g
    contains err 'another mother code'
}

# The figure that the same implementation publishes is -4.68 dB for a QPSK symbol, or -7.69 here,
# and its decoder is about 0.1 dB worse. The bounds are a factor of 1.35 in BLER from -7.79.
compare_takes_the_chain_and_meets_its_published_point() {
    exits 0 polarcons compare 5g -K 16 -N 216 --crc 6 --rate-match auto -L 8 --target-bler 1e-3 \
        --effort quick --format csv --report report
    contains err nr-uci
    contains report '"nr": "uci"'
    between -7.96 "$(cell out esn0)" -7.62
    polarcons compare nr-dci pw -K 12 -N 108 --target-bler 0.1 --effort quick --format csv >out.csv
    same "$(cell out.csv name)/$(cell out.csv crc 2)/$(cell out.csv rate_match 2)" nr-dci/24c/5g-downlink
}

run_test known_encodings_come_out_and_decode
run_test a_record_names_its_chain_and_every_command_takes_it
run_test the_stored_record_still_encodes
run_test what_the_standard_does_not_send_is_refused
run_test plain_5g_codes_point_to_the_chain
run_test compare_takes_the_chain_and_meets_its_published_point
tests_end
