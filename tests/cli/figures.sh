#!/bin/sh
# Bit error rates, the CRC's verdict, and failing frames.
. tests/common/lib.sh

# near VALUE TRUTH: within 20 %.
near() {
    between 0.8 "$(awk -v x="$1" -v truth="$2" 'BEGIN { print x / truth }')" 1.2
}

# AFF3CT's published figures, each good to about 10 %. Ours are good to 5 %.
ber_matches_the_published_curves() {
    while read -r ebn0 estimator plain systematic; do
        polarcons construct -q -N 128 -K 96 --method ga --ebn0 "$ebn0" >mask
        set -- simulate mask -q --ebn0 "$ebn0" --ber --precision 0.05 --format csv
        polarcons "$@" >plain.csv
        polarcons "$@" --systematic >systematic.csv
        same "$(cell plain.csv estimator)" "$estimator"
        near "$(cell plain.csv ber)" "$plain"
        near "$(cell systematic.csv ber)" "$systematic"
        between "$(cell plain.csv ber_low)" "$(cell plain.csv ber)" "$(cell plain.csv ber_high)"
    done <<END
4 count 4.26e-3 1.19e-3
6 rare 6.34e-6 1.56e-6
END
}

ber_appends_columns_and_survives_shards() {
    polarcons construct -q -N 32 -K 12 --crc 6 --method pw -L 2 --format json >code
    set -- simulate code -q --esn0 -2,-1 --max-frames 3000 --errors 1e9 --estimator count
    polarcons "$@" --format csv >without
    polarcons "$@" --format csv --ber --plot curve.svg >with
    same "$(head -n 1 with)" "$(head -n 1 without),ber,ber_low,ber_high"
    cut -d , -f "1-$(head -n 1 without | awk -F , '{ print NF }')" with | cmp - without
    contains curve.svg '>BER<'
    for part in 0 1 2; do polarcons "$@" --ber --shard $part/3 -o "shard$part"; done
    polarcons merge shard0 shard1 shard2 --format csv | cmp - with
    polarcons "$@" --shard 2/3 -o bare
    refuses 'use of --ber' merge shard0 shard1 bare
    refuses 'no bit errors' simulate code --esn0 0 --ber --estimator soft
}

stored_shards_with_bit_errors_still_merge() {
    polarcons merge "$ROOT"/tests/samples/ber-shard-1-?.json --format csv >merged
    same "$(cell merged errors) $(cell merged ber)" '628 0.0865625'
}

status_tells_whether_the_crc_passed() {
    echo 0000001100111111 >mask
    echo 101101 | polarcons encode mask --crc 0x3:2 | sed 's/0/9 /g; s/1/-9 /g' >llrs
    # A word of the bare mask whose last two bits are not the CRC.
    echo 00000001 | polarcons encode mask | sed 's/0/9 /g; s/1/-9 /g' >>llrs
    same "$(polarcons decode mask llrs --crc 0x3:2 --status)" "$(printf '101101 ok\n000000 fail')"
    refuses 'this code has none' decode mask llrs --status
}

# all_fail CODE OPTION...: decoding gets every frame of the file `frames` wrong.
all_fail() {
    cut -d ' ' -f 2- frames | polarcons decode "$@" >decoded
    polarcons decode "$@" frames | cmp - decoded
    same "$(cut -d ' ' -f 1 frames | paste - decoded | awk '$1 "" != $2 ""' | sort | wc -l | tr -d ' ')" 12
    same "$(sort -u frames | wc -l | tr -d ' ')" 12
}

failures_fail_however_rare() {
    polarcons construct -q -N 60 -K 20 --crc 6 --rate-match shorten --method ga --esn0 3 --format json >code
    for decoder in sc scl ascl dscf; do
        polarcons simulate code -q --decoder $decoder --esn0 4 --errors 12 --precision 1 \
            --failures frames --format csv >result
        between 0 "$(cell result bler)" 1e-6
        same "$(awk '{ print length($1), NF }' frames | sort -u)" '20 61'
        all_fail code --decoder $decoder
    done
    for channel in 'bec -p 0.1' 'bsc -p 0.004' 'rayleigh --esn0 9'; do
        # shellcheck disable=SC2086 # a channel and its point
        polarcons simulate code -q -L 2 --channel $channel --errors 12 --precision 1 --failures frames
        all_fail code -L 2
    done
    polarcons construct -q --nr dci -K 9 -N 70 --rnti 0x4601 >chain.json
    polarcons simulate chain.json -q --esn0 3 --errors 12 --precision 1 --failures frames
    all_fail chain.json
    refuses 'one channel point' simulate code --esn0 1,2 --failures frames
    refuses 'would overwrite an input' simulate code --esn0 1 --failures code
}

pictures_claim_no_floor_and_no_bound() {
    polarcons construct -q -N 32 -K 12 --method pw -L 4 --format json >code
    exits 0 polarcons profile code --esn0 4 --precision 1 --plot bits.svg
    contains err 'is clipped'
    contains bits.svg 'off the scale'
    lacks bits.svg '&#x2212;14<'
    polarcons simulate code -q --esn0 -4,-2 --plot curve.svg >table
    contains curve.svg 'union sum over weights below'
    lacks curve.svg 'union bound'
}

a_dci_header_has_the_rnti() {
    polarcons construct -q --nr dci -K 40 -N 108 --rnti 0x4601 --format c >header
    contains header '#define POLARCONS_MASK_RNTI 0x4601 '
    polarcons construct -q --nr uci -K 40 -N 108 --format c >header
    lacks header RNTI
}

# Only root may give a file away; others still check the mode.
a_replaced_file_keeps_its_owner_group_and_mode() {
    mkdir folder
    echo old >folder/mask
    chmod 640 folder/mask
    if [ "$(id -u)" -eq 0 ]; then chown 12345:23456 folder/mask || :; fi
    before=$(access_of folder/mask)
    polarcons construct -q -N 4 --method pw -o folder/mask
    same "$(cat folder/mask)" 0011
    same "$(access_of folder/mask)" "$before"
}

access_of() {
    # shellcheck disable=SC2012 # POSIX has no stat
    ls -ln "$1" | awk '{ print $1, $3, $4 }'
}

run_test ber_matches_the_published_curves
run_test ber_appends_columns_and_survives_shards
run_test stored_shards_with_bit_errors_still_merge
run_test status_tells_whether_the_crc_passed
run_test failures_fail_however_rare
run_test pictures_claim_no_floor_and_no_bound
run_test a_dci_header_has_the_rnti
run_test a_replaced_file_keeps_its_owner_group_and_mode
tests_end
