#!/bin/sh
# Runs our masks through AFF3CT and GNU Radio, whichever is installed, and checks that they
# measure our BLER. $PYTHON names the interpreter that has GNU Radio.
#
# Two counts agree if they are within 4 standard deviations of their difference. Chance exceeds
# that once in 16,000 times; with 1,000 errors on their side it is about 14 % of the BLER.
set -eu

SIGMAS=4
ESN0=-0.5
length=256
polarcons=${POLARCONS:-build/polarcons}
tools=$(dirname "$0")
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
trap 'exit 1' HUP INT TERM
passed=0 failed=0 skipped=''

# check COMMAND...: the command prints what it compared.
check() {
    if detail=$("$@"); then
        passed=$((passed + 1))
        echo "ok   $detail"
    else
        failed=$((failed + 1))
        echo "FAIL ${detail:-$*}"
    fi
}

# compare agree|differ NAME 'ERRORS FRAMES' 'ERRORS FRAMES': our count, then theirs.
compare() {
    echo "$3 $4" | awk -v want="$1" -v name="$2" -v limit="$SIGMAS" '
        NF != 4 || $1 == 0 { print name ": no result"; exit 1 }
        {
            pooled = ($1 + $3) / ($2 + $4)
            z = ($3 / $4 - $1 / $2) / sqrt(pooled * (1 - pooled) * (1 / $2 + 1 / $4))
            printf "%-58s ours %.3e  theirs %.3e  %+.1f sd\n", name, $1 / $2, $3 / $4, z
            exit (z * z <= limit * limit) != (want == "agree")
        }'
}

# Each of the three takes a code's name, and prints errors and frames.
ours() {
    code=$1
    shift
    "$polarcons" simulate "$work/$code.json" -q --esn0 "$ESN0" --estimator count --errors 5000 \
        --format csv "$@" | awk -F , '
            NR == 1 { for (i = 1; i <= NF; i++) column[$i] = i }
            NR == 2 { print $column["errors"], $column["frames"] }'
}

aff3ct_count() {
    code=$1
    shift
    aff3ct -C POLAR -N "$length" -E ESN0 -m "$ESN0" -M "$ESN0" -e 1000 -t 1 --ter-freq 0 --no-colors \
        --enc-fb-gen-method FILE --enc-fb-awgn-path "$work/$code.pc" "$@" |
        awk -F '|' '!/^#/ && NF > 6 { print $6 + 0, $4 + 0 }'
}

gnuradio_count() {
    "$python" "$tools/interop_gnuradio.py" "$work/$1.frozen" 256 simulate "$ESN0" "$2" "$3"
}

export_code() {
    "$polarcons" convert "$work/$1.json" -q --format aff3ct -o "$work/$1.pc"
    "$polarcons" convert "$work/$1.json" -q --format frozen -o "$work/$1.frozen"
}

make_codes() {
    set -- construct -q -N 256 -K 128 --esn0 "$ESN0" --effort quick --format json
    "$polarcons" "$@" -o "$work/sc.json"
    "$polarcons" "$@" --crc 16 -L 4 -o "$work/list.json"
    # Freezing 247, which lies between the information bits 243 and 255, breaks contiguity.
    "$polarcons" convert "$work/sc.json" | sed 's/./0/248' |
        "$polarcons" convert - -q --format json -o "$work/gap.json"
    for code in sc list gap; do
        export_code "$code"
    done
}

check_aff3ct() {
    naive='--enc-no-sys --dec-implem NAIVE'
    gap=$(ours gap)
    check compare agree 'AFF3CT, SC' "$(ours sc)" "$(aff3ct_count sc -K 128 -D SC)"
    # shellcheck disable=SC2086 # two options
    check compare agree "AFF3CT, L = 4, CRC 16, $naive" "$(ours list)" \
        "$(aff3ct_count list -K 144 --crc-poly 16-CCITT -D SCL -L 4 $naive)"
    # shellcheck disable=SC2086 # two options
    check compare agree "AFF3CT, not contiguous, $naive" "$gap" \
        "$(aff3ct_count gap -K 127 -D SC $naive)"
    check compare differ 'AFF3CT, not contiguous: its default encoder misreads it' "$gap" \
        "$(aff3ct_count gap -K 127 -D SC)"
}

# A CRC over the code bits lets other light words through than one over u. At this point and with
# this short CRC they are most of the errors, so the two codes differ by a factor of 1.8.
check_aff3ct_crc() {
    length=64 ESN0=1.2
    set -- construct -q -N 64 -K 36 --crc 6 -L 8 --method 5g --format json
    "$polarcons" "$@" -o "$work/plain.json"
    "$polarcons" "$@" --systematic -o "$work/systematic.json"
    export_code plain
    plain=$(ours plain)
    set -- plain -K 42 --crc-poly 0x21 --crc-size 6 -D SCL -L 8
    default=$(aff3ct_count "$@" --dec-polar-nodes '{R0,R0L,R1,REP,REPL}')
    check compare agree 'AFF3CT, CRC 6, --enc-no-sys --dec-implem NAIVE' "$plain" \
        "$(aff3ct_count "$@" --enc-no-sys --dec-implem NAIVE)"
    check compare differ 'AFF3CT, CRC 6: its default is another code' "$plain" "$default"
    check compare agree 'AFF3CT, CRC 6: its default is our --systematic' "$(ours systematic)" "$default"
    length=256 ESN0=-0.5
}

# The code is linear, so the messages with a single 1 prove the whole encoder.
same_codewords() {
    echo "GNU Radio, the same codewords in bit-reversed order"
    awk 'BEGIN {
        for (i = 0; i < 128; i++) for (j = 0; j < 128; j++) printf "%d%s", i == j, (j < 127 ? "" : "\n")
    }' >"$work/messages"
    "$polarcons" encode "$work/sc.json" <"$work/messages" >"$work/words" &&
        "$python" "$tools/interop_gnuradio.py" "$work/sc.frozen" 256 encode <"$work/messages" |
        cmp -s "$work/words" -
}

check_gnuradio() {
    check same_codewords
    check compare agree 'GNU Radio, SC' "$(ours sc)" "$(gnuradio_count sc 1 20000)"
    check compare agree 'GNU Radio, not contiguous' "$(ours gap)" "$(gnuradio_count gap 1 20000)"
    # Shown, not judged: in 3.10 it has a bug that loses frames; see examples/README.md.
    echo "note $(compare agree "GNU Radio, L = 4: its list decoder is weaker" \
        "$(ours sc -L 4)" "$(gnuradio_count sc 4 20000)")"
}

find_python() {
    for python in ${PYTHON:-python3 /usr/bin/python3}; do
        "$python" -c 'import numpy, gnuradio.fec' 2>/dev/null && return
    done
    return 1
}

make_codes
if command -v aff3ct >/dev/null; then
    check_aff3ct
    check_aff3ct_crc
else
    echo "skipped AFF3CT: no aff3ct on PATH"
    skipped=' AFF3CT'
fi
if find_python; then
    check_gnuradio
else
    echo "skipped GNU Radio: no Python imports it; set PYTHON"
    skipped="${skipped:+$skipped,} GNU Radio"
fi
echo "$passed passed, $failed failed; skipped:${skipped:- none}"
[ "$failed" -eq 0 ]
