#!/bin/sh
# encode and decode.
# shellcheck source=tests/common/lib.sh
. tests/common/lib.sh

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

# A code with a CRC, and 20 messages with their words.
write_words() {
    polarcons construct -q -N 64 -K 12 --crc 11 --method pw --format json >code
    random_messages 20 12 >messages
    sed 's/$/ ok/' messages >want
    polarcons encode code messages >words
}

hard_decisions_are_read_as_bits() {
    write_words
    sed 's/^0/x/; s/^1/0/; s/^x/1/' words >run
    sed 's/./& /g' run >spaced
    for arithmetic in minsum exact fixed; do
        for file in run spaced; do
            exits 0 polarcons decode code $file --input bits -L 2 --arithmetic $arithmetic --status
            cmp out want
            [ ! -s err ]
        done
    done
    refuses 'use --input bits' decode code run
    refuses 'use --input bits' decode code spaced -q
    exits 0 polarcons decode code spaced --as-is
    to_llrs <words >llrs
    refuses 'drop --input bits' decode code llrs --input bits
}

the_opposite_sign_is_refused() {
    write_words
    to_llrs <words >llrs
    tr +- -+ <llrs >logits
    exits 0 polarcons decode code logits --input logits --status
    cmp out want
    [ ! -s err ]
    refuses 'add --input logits' decode code logits -q
    exits 0 polarcons decode code logits --as-is
    sed 1q llrs >one
    refuses 'drop --input logits' decode code one --input logits
    random_messages 20 64 | to_llrs >noise
    exits 0 polarcons decode code noise
    [ ! -s err ]
    echo 0011 >mask
    same "$(echo 0 0 0 0 | polarcons decode mask --input logits)" 00
}

headers_are_named_and_are_no_frames() {
    echo 00010111 >mask
    printf '0,1,2,3,4,5,6,7\n-2,-2,-2,-2,2,2,2,2\n' >plain.csv
    printf ',0,1,2,3,4,5,6,7\n0,-2,-2,-2,-2,2,2,2,2\n' >indexed.csv
    printf 'received\n-2,-2,-2,-2,2,2,2,2\n' >titled.csv
    sed 's/,/.0,/g' plain.csv >points.csv
    for file in plain.csv indexed.csv titled.csv points.csv; do
        exits 0 polarcons decode mask $file
        same "$(cat out)" 1000
        contains err 'passing over line 1 '
    done
    same "$(printf ',0,1,2,3\n0,1,0,0,0\n' | polarcons encode mask)" 11110000
    echo 1 2 3 4 5 6 7 8 >counting
    exits 0 polarcons decode mask counting
    same "$(cat out)" 0000
    cat counting counting >two
    refuses 'seems to number the columns' decode mask two
}

a_line_of_another_length_is_explained() {
    echo 00010111 >mask
    printf '%s\n' 1 0 0 0 >column
    refuses 'the lines are one frame' encode mask column
    refuses 'the lines are one frame' decode mask column
    refuses 'the lines are one frame' decode mask column --input bits
    echo 2 2 2 2 2 2 2 2 >recovered
    refuses '8 is the mother length' decode mask recovered -N 6 --rate-match puncture
}

a_short_dci_payload_is_padded_with_zeros() {
    echo 10110 | polarcons encode --nr dci -K 5 -N 108 >short
    echo 101100000000 | polarcons encode --nr dci -K 12 -N 108 >padded
    cmp short padded
}

# The floats 2 and -2 are the bytes 00 00 00 40 and 00 00 00 C0.
raw_floats_decode_as_their_text() {
    echo 00010111 >mask
    printf '1011\n0110\n' >messages
    polarcons encode mask messages | tr -d '\n' | sed 's/./zzz&/g' | tr -d '\n' | tr z01 '\000\100\300' >raw
    polarcons decode mask raw --input float32 | cmp - messages
    polarcons decode mask --input float32 -L 4 <raw | cmp - messages
    { cat raw && printf 'abcd'; } >long
    exits 2 polarcons decode mask long --input float32
    contains err 'no whole number of frames'
    echo '1.5 -2.5 3.5 4.5 5.5 6.5 7.5 80' >text
    refuses 'drop --input float32' decode mask text --input float32
    { cat raw && tr '\000\100\300' '\377\377\377' <raw; } >nan
    refuses 'not a number' decode mask nan --input float32
}

run_test raw_floats_decode_as_their_text
run_test known_word_encodes_and_decodes
run_test every_decoder_recovers_messages_under_rate_matching
run_test lines_may_straddle_reads_and_batches
run_test empty_messages_are_blank_lines
run_test answer_comes_before_the_input_ends
run_test bad_frames_are_refused
run_test hard_decisions_are_read_as_bits
run_test the_opposite_sign_is_refused
run_test headers_are_named_and_are_no_frames
run_test a_line_of_another_length_is_explained
run_test a_short_dci_payload_is_padded_with_zeros
tests_end
