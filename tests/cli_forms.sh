#!/bin/sh
# Masks and sequences in the forms that other programs leave them in.
. tests/lib.sh

# BEC(0.5) ranks the bits of N = 16 so, worst first.
ORDER='0 1 2 4 8 3 5 6 9 10 12 7 11 13 14 15'
MASK=0000000101111111

# reads FILE OPTION...: as MASK, and without a warning.
reads() {
    exits 0 polarcons convert "$@"
    same "$(cat out)" "$MASK"
    lacks err warning
}

# warns TEXT FILE OPTION...
warns() {
    wanted=$1
    shift
    exits 0 polarcons convert "$@"
    contains err warning
    contains err "$wanted"
}

column() {
    echo "$ORDER" | tr ' ' '\n'
}

a_sequence_is_read_in_any_form() {
    echo "$ORDER" >row
    column >vertical
    column | awk '{ bit[NR] = $1 } END { for (i = NR; i > 0; i--) printf "%d,", bit[i] + 1 }' >falling
    column | awk '{ print NR - 1 ";" $1 }' >ranked
    column | awk 'BEGIN { print "index,rank" } { print $1 + 1 "," NR }' >indexed
    column | awk '{ score[$1] = 2 ^ -NR } END { for (i = 0; i < 16; i++) print score[i] }' >errors
    column | awk '{ score[$1] = NR * 1.5 } END { for (i = 0; i < 16; i++) print score[i] }' >means
    echo "Q = [$ORDER];" >script.m
    echo "{\"sequence\": [$(echo "$ORDER" | tr ' ' ,)]}" >list.json
    for file in row vertical falling ranked indexed errors means script.m list.json; do
        reads $file -K 8
        contains err 'taken as'
        reads $file -K 6 --crc 0x3:2
        same "$(polarcons convert $file -N 8 -K 4)" 00010111
        same "$(polarcons convert $file --format sequence)" "$ORDER"
    done
    refuses 'where to cut it with -K' convert row
    refuses 'use --from sequence' convert row --from info -N 16
    refuses 'lower -N' convert row -N 32 -K 8
}

the_sequence_format_reverses_aff3cts() {
    polarcons construct -q -N 64 -K 20 --method ga --esn0 0 --format aff3ct | tail -n 1 |
        awk '{ for (i = NF; i > 0; i--) printf "%s%s", $i, (i > 1 ? " " : "\n") }' >want
    polarcons construct -q -N 64 -K 20 --method ga --esn0 0 --format sequence | cmp - want
    polarcons construct -q -N 1024 --method 5g --format sequence >nr
    same "$(polarcons convert nr -N 200 -K 70 --crc 11 --rate-match 5g)" \
        "$(polarcons construct --method 5g -N 200 -K 70 --crc 11 --rate-match 5g)"
    printf '16\nawgn\n*\n%s\n' "$ORDER" >rising
    warns reversed rising -K 8
    lacks err --from-bit-reversed
}

hints_lead_to_the_right_code() {
    polarcons construct -q -N 128 -K 50 --method ga --esn0 1 >right
    polarcons convert right --bit-reversed >reversed
    warns 'add --from-bit-reversed' reversed
    warns 'drop --from-bit-reversed' right --from-bit-reversed
    polarcons convert right --format frozen --one-based >from-one
    warns 'add --from-one-based' from-one --from frozen -N 128
    polarcons convert right --format frozen --one-based --bit-reversed >both
    warns 'add --from-bit-reversed' both --from frozen -N 128 --from-one-based
    warns 'use --from frozen' both --from info -N 128 --from-one-based --from-bit-reversed
    exits 0 polarcons convert both --from frozen -N 128 --from-one-based --from-bit-reversed
    cmp out right
    lacks err warning
    polarcons construct -q -N 128 --method ga --esn0 1 --format sequence --bit-reversed >order
    warns 'add --from-bit-reversed' order -K 50
}

is_trusted() {
    exits 0 polarcons convert "$@" --format json
    lacks err looks
}

good_masks_get_no_warning() {
    for method in ga tv bhattacharyya 5g pw rm rm-polar mc greedy greedy-literal refined; do
        for size in '-N 32 -K 5' '-N 64 -K 32' '-N 64 -K 58'; do
            case $method in mc | greedy* | refined) effort='--effort quick' ;; *) effort='' ;; esac
            # shellcheck disable=SC2086 # lists of options
            polarcons construct -q $size --method $method -L 2 --esn0 -3 $effort >mask
            is_trusted mask
            fold -w 8 mask >wrapped
            is_trusted wrapped
        done
    done
    for pattern in shorten puncture shorten-reversed puncture-reversed 5g; do
        polarcons construct -q -N 75 -K 30 --rate-match $pattern --method ga --esn0 1 >mask
        is_trusted mask -N 75 --rate-match $pattern
    done
    for record in "$ROOT"/examples/codes/*.json; do
        sed -n 's/.*"mask": "\([01]*\)".*/\1/p' "$record" | fold -w 64 >mask
        [ ! -s mask ] || is_trusted mask
    done
}

wrappings_are_read_or_named() {
    printf '%s,ok\n' 0,0 1,1 2,2 3,4 4,3 5,5 6,6 7,7 >wide
    refuses 'table of 3 columns' convert wide -K 4
    echo 0 1 2 3 4 5 6 7 >counting
    refuses 'not a mask digit' convert counting
    lacks err --from
    printf '{"mask": [%s]}\n' "$(echo $MASK | sed 's/./&,/g; s/,$//')" >array.json
    printf '{"n": 16, "info_mask": "%s"}\n' $MASK >other.json
    printf 'n = 16\nmask = %s\nlist = 8\n' $MASK >settings
    echo $MASK | polarcons convert - --format json >record
    { echo '# from Tuesday' && cat record; } >commented
    { echo '```json' && cat record && echo '```'; } >fenced
    for file in array.json other.json settings commented fenced; do
        reads $file
    done
    printf 'info =\n\n  Columns 1 through 5\n\n  8  10  11  12  13\n\n  Columns 6 through 8\n\n  14  15  16\n' >shown
    reads shown --from info -N 16 --from-one-based
    echo 'uint16_t frozen[] = {0xFE80};' >packed.h
    refuses hexadecimal convert packed.h
    printf '0 0 0 1 0 1 1 1\n0 0 0 0 0 1 1 1\n' >two
    refuses '2 masks of length 8' convert two
}

no_token_is_misread_silently() {
    printf '8\n7 9 10 11 12 13 14 15\n' >counted
    printf 'bits 7 9 10\n11 12 13 14 15\n' >labelled
    echo 'I = [7 9 10 11 12 13 14 15] + 1;' >shifted.m
    for file in counted labelled shifted.m; do
        if polarcons convert $file --from info -N 16 >out 2>err; then
            same "$(cat out)" $MASK
        else
            contains err "$file"
        fi
    done
    polarcons construct -q -N 16 -K 6 --crc 0x3:2 --method pw --format c >code.h
    warns 'add --crc' code.h
}

run_test a_sequence_is_read_in_any_form
run_test the_sequence_format_reverses_aff3cts
run_test hints_lead_to_the_right_code
run_test good_masks_get_no_warning
run_test wrappings_are_read_or_named
run_test no_token_is_misread_silently
tests_end
