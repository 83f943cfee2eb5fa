#!/bin/sh
# encode and decode.
# shellcheck source=tests/lib.sh
. tests/lib.sh

# random_messages COUNT BITS
random_messages() {
    awk -v count="$1" -v bits="$2" 'BEGIN {
        for (i = 0; i < count * bits; i++) {
            state = (state * 1103 + 12345) % 65521
            printf "%d%s", state % 2, (i + 1) % bits ? "" : "\n"
        }
    }'
}

to_llrs() {
    sed 's/0/+4 /g; s/1/-4 /g'
}

known_word_encodes_and_decodes() {
    echo 00010111 >mask
    same "$(echo 1000 | polarcons encode mask)" 11110000
    same "$(printf 'message\r\n[1, 0, 0, 0]' | polarcons encode mask)" 11110000
    # The second LLR is weak and wrong.
    same "$(echo '-2 0.5 -2 -inf 2 2 Inf 1e300' | polarcons decode mask)" 1000
}

every_decoder_recovers_messages_under_rate_matching() {
    random_messages 20 12 >messages
    for how in shorten puncture shorten-reversed puncture-reversed 5g 5g-downlink; do
        polarcons construct -q -N 44 -K 12 --crc 6 --method pw --rate-match $how --report code >mask
        polarcons encode code messages >words
        same "$(awk '{ print length }' words | sort -u)" 44
        for decoder in sc scl dscf ascl; do
            to_llrs <words | polarcons decode code --decoder $decoder | cmp - messages
        done
    done
}

lines_may_straddle_reads_and_batches() {
    polarcons construct -q -N 128 -K 7 --method pw >mask
    random_messages 10000 7 >messages
    polarcons encode mask <messages | to_llrs | polarcons decode mask >decoded
    cmp decoded messages
}

empty_messages_are_blank_lines() {
    echo 0000 >mask
    same "$(printf '\n\n' | polarcons encode mask | tr '\n' ' ')" '0000 0000 '
    same "$(echo 1 1 1 1 | polarcons decode mask | wc -c | tr -d ' ')" 1
}

answer_comes_before_the_input_ends() {
    echo 00010111 >mask
    mkfifo questions answers
    "$POLARCONS" encode mask <questions >answers &
    exec 3>questions 4<answers
    echo 1000 >&3
    read -r answer <&4
    exec 3>&-
    wait $!
    same "$answer" 11110000
}

bad_frames_are_refused() {
    echo 00010111 >mask
    printf '1000\n100\n' >messages
    refuses 'messages: line 2 has 3 bits' encode mask messages
    echo 1020 >messages
    refuses 'line 1, column 3' encode mask messages
    printf '1 1 1 1 1 1 1 1\n\n1 1 nan 1 1 1 1 1\n' >llrs
    refuses "llrs: line 3, column 5: 'nan'" decode mask llrs
    echo 1 2 3 >llrs
    refuses 'has 3 values' decode mask llrs
    refuses 'no frames' decode mask
    refuses 'only one input' encode - <mask
    echo kept >result
    refuses 'has 3 values' decode mask llrs -o result
    same "$(cat result)" kept
}

run_test known_word_encodes_and_decodes
run_test every_decoder_recovers_messages_under_rate_matching
run_test lines_may_straddle_reads_and_batches
run_test empty_messages_are_blank_lines
run_test answer_comes_before_the_input_ends
run_test bad_frames_are_refused
tests_end
