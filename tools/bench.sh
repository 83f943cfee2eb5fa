#!/bin/sh
# usage: make bench, or tools/bench.sh [TABLE...]
# Frames a second, noise included, on one thread unless a table says otherwise. Rate 1/2, the 5G
# sequence, and with a list or flips a CRC of 16 bits at N = 256 and of 24 at N = 1024.
# $AFF3CT may list several builds of that simulator; for each row the fastest counts.
# shellcheck disable=SC2016,SC2046,SC2086 # awk has its own $, and settings are lists of options
set -eu
POLARCONS=${POLARCONS:-build/polarcons}
# shellcheck source=tools/lib.sh
. "$(dirname "$0")/lib.sh"
AFF3CT=${AFF3CT:-$(command -v aff3ct || true)}
bench=${BUILD:-build}/tools/bench
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
trap 'exit 1' HUP INT TERM

# choose N DECODER: sets what both simulators need to know.
choose() {
    n=$1 decoder=${2%-*} list=${2#*-} crc=24 esn0=0
    [ "$n" -gt 256 ] || crc=16 esn0=1.2
    case $decoder in sc | bp | scan) crc=0 list=1 ;; dscf) list=1 ;; esac
}

# rate_of PROGRAM NAME=VALUE...
rate_of() {
    program=$1
    shift
    "$program" n="$n" decoder="$decoder" list="$list" crc="$crc" point="$esn0" "$@" | cut -d ' ' -f 1
}

rate() {
    rate_of "$bench" "$@"
}

ratio() {
    awk -v a="$1" -v b="$2" 'BEGIN { if (a > 0 && b > 0) printf "%.2f", a / b; else printf "–" }'
}

shown() {
    awk -v x="$1" 'BEGIN { if (x > 0) printf "%.2e", x; else printf "–" }'
}

# aff3ct_rate BITS [decode]: its fastest settings for LLRs of 32, 16 or 8 bits. With the second word,
# its decoder alone on random messages. Its throughput columns count message bits, and the decoder's
# the CRC's too.
aff3ct_rate() {
    [ -n "$AFF3CT" ] || { echo 0 && return; }
    implementation=FAST
    case $decoder in
    sc) flags="-D SC --dec-simd INTER -F $((512 / $1))" ;;
    scl) flags="-D SCL -L $list --dec-simd INTRA" ;;
    ascl) flags="-D ASCL -L $list --dec-simd INTRA --dec-partial-adaptive" ;;
    scan) flags="-D SCAN -i 4 --enc-no-sys" implementation=NAIVE ;;
    *) echo 0 && return ;;
    esac
    [ "$1" -eq 32 ] || flags="$flags -p $1 --qnt-implem FAST"
    case $crc in
    16) flags="$flags --crc-poly 16-CCITT" ;;
    24) flags="$flags --crc-poly 0xB2B117 --crc-size 24" ;;
    esac
    "$POLARCONS" construct -q --method 5g -N "$n" -K $((n / 2 + crc)) --format aff3ct -o "$work/order"
    if [ $# -gt 1 ]; then
        flags="$flags --src-type RAND --sim-stats"
        column='$2 ~ /decode_siho/ && $3 ~ /\*/ { print $9 * 1e6 / (k + crc) }'
    else
        flags="$flags --src-type AZCW" column='!/^#/ && NF > 9 { print $10 * 1e6 / k }'
    fi
    for program in $AFF3CT; do
        "$program" -C POLAR -N "$n" -K $((n / 2 + crc)) -E ESN0 -m "$esn0" -M "$esn0" -e 100000000 -t 1 \
            --sim-stop-time 1 --ter-freq 0 --no-colors --chn-implem FAST \
            --mdm-implem FAST --dec-implem $implementation --enc-fb-gen-method FILE --enc-fb-awgn-path "$work/order" \
            $flags | awk -F '|' -v k=$((n / 2)) -v crc="$crc" "$column"
    done | sort -g | tail -n 1
}

# in_turns COMMAND...: runs them all three times over, and prints the best rate of each. A busy
# machine slows a program for seconds at a time, so single runs would not compare. One that fails
# gets 0, which keeps the others in their columns.
in_turns() {
    for _ in 1 2 3; do
        for command in "$@"; do
            measured=$($command) || measured=0
            printf '%s ' "${measured:-0}"
        done
        echo
    done | awk '{ for (i = 1; i <= NF; i++) if ($i > best[i]) best[i] = $i }
        END { for (i = 1; i <= NF; i++) printf "%g ", best[i] }'
}

table_frames() {
    heading N decoder 'frames a second' "times AFF3CT's"
    for length in 256 1024; do
        for name in sc scl-2 scl-8 scl-32 scan; do
            choose $length "$name"
            set -- $(in_turns 'rate work=decode' 'aff3ct_rate 32 decode')
            row "$n" "$name" "$(shown "$1")" "$(ratio "$1" "$2")"
        done
    done
}

table_counting() {
    heading decoder 'floating point' "times AFF3CT's" 'fixed point' "times AFF3CT's"
    for name in sc ascl-8 scl-2 scl-8 scl-32; do
        choose 1024 "$name"
        set -- $(in_turns rate 'aff3ct_rate 32' 'rate arithmetic=fixed' 'aff3ct_rate 8' 'aff3ct_rate 16')
        theirs=$(printf '%s\n' "$4" "$5" | sort -g | tail -n 1)
        row "$name" "$(shown "$1")" "$(ratio "$1" "$2")" "$(shown "$3")" "$(ratio "$3" "$theirs")"
    done
}

# The speed of counting depends on the BLER, so each change has a point with about the same BLER.
table_features() {
    heading change SC 'L = 8'
    while IFS='|' read -r change settings; do
        shares=''
        for name in sc scl-8; do
            choose 256 "$name"
            shares="$shares $(ratio $(in_turns "rate $settings" rate))"
        done
        row "$change" $shares
    done <<END
two threads|threads=2
AVX2|isa=avx2
portable C|isa=scalar
exact arithmetic|arithmetic=exact
32 dense parity rows|rows=32
a PAC code|pac=133
shortening to 200 bits|n=200 match=shorten point=2
Rayleigh fading|channel=rayleigh point=4.5
the BSC|channel=bsc point=0.02
16QAM|modulation=16qam point=10.1
multilevel 16QAM|modulation=16qam multilevel=1 point=9.4
END
}

[ $# -gt 0 ] || set -- frames counting features
for table in "$@"; do
    "table_$table"
    echo
done
