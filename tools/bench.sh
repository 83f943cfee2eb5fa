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

# aff3ct_rate BITS: its fastest settings for LLRs of 32, 16 or 8 bits. Its throughput counts message bits.
aff3ct_rate() {
    [ -n "$AFF3CT" ] || { echo 0 && return; }
    case $decoder in
    sc) flags="-D SC --dec-simd INTER -F $((512 / $1))" ;;
    scl) flags="-D SCL -L $list --dec-simd INTRA" ;;
    ascl) flags="-D ASCL -L $list --dec-simd INTRA --dec-partial-adaptive" ;;
    *) echo 0 && return ;;
    esac
    [ "$1" -eq 32 ] || flags="$flags -p $1 --qnt-implem FAST"
    case $crc in
    16) flags="$flags --crc-poly 16-CCITT" ;;
    24) flags="$flags --crc-poly 0xB2B117 --crc-size 24" ;;
    esac
    "$POLARCONS" construct -q --method 5g -N "$n" -K $((n / 2 + crc)) --format aff3ct -o "$work/order"
    flags="$flags --src-type AZCW" column='!/^#/ && NF > 9 { print $10 * 1e6 / k }'
    for program in $AFF3CT; do
        "$program" -C POLAR -N "$n" -K $((n / 2 + crc)) -E ESN0 -m "$esn0" -M "$esn0" -e 100000000 -t 1 \
            --sim-stop-time 1 --ter-freq 0 --no-colors --chn-implem FAST \
            --mdm-implem FAST --dec-implem FAST --enc-fb-gen-method FILE --enc-fb-awgn-path "$work/order" \
            $flags | awk -F '|' -v k=$((n / 2)) "$column"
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
    heading N decoder 'a batch' 'a systematic batch' 'one frame at a time' encoding
    while read -r length name; do
        choose "$length" "$name"
        set -- $(in_turns 'rate work=decode' 'rate work=decode systematic=1' 'rate work=single' \
            'rate work=encode')
        row "$n" "$name" "$(shown "$1")" "$(shown "$2")" "$(shown "$3")" "$(shown "$4")"
    done <<END
256 sc
1024 sc
65536 sc
1048576 sc
1024 scl-8
1024 scl-32
END
}

# The tool's rate on raw floats, as a share of the library's. Any bytes that are small floats will do.
table_raw() {
    heading N '--input float32, against the library'
    choose 1024 sc
    "$POLARCONS" construct -q -N "$n" --method 5g -o "$work/mask"
    yes '@@@@AAA' | tr '\n' A | head -c $((n * 4 * 65536)) >"$work/raw"
    seconds=$( (time -p sh -c 'for _ in 1 2 3 4 5 6 7 8; do "$0" decode "$1/mask" "$1/raw" --input float32 >/dev/null; done' \
        "$POLARCONS" "$work") 2>&1 | sed -n 's/^real //p')
    row "$n" "$(ratio "$(ratio $((8 * 65536)) "$seconds")" "$(rate work=decode)")"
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

[ $# -gt 0 ] || set -- frames raw counting features
for table in "$@"; do
    "table_$table"
    echo
done
