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

DECODERS='sc dscf scl-2 scl-4 scl-8 scl-16 scl-32 ascl-4 ascl-8'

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

table_isas() {
    heading N decoder scalar AVX2 AVX-512 NEON 'AVX2 / AVX-512'
    for length in 256 1024; do
        for name in $DECODERS; do
            choose $length "$name"
            avx2=$(rate isa=avx2) avx512=$(rate isa=avx512)
            row "$n" "$name" "$(shown "$(rate isa=scalar)")" "$(shown "$avx2")" "$(shown "$avx512")" \
                "$(shown "$(rate isa=neon)")" "$(ratio "$avx2" "$avx512")"
        done
    done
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

table_ratios() {
    peer='our scalar path' theirs='rate isa=scalar'
    [ -z "$AFF3CT" ] || peer=AFF3CT theirs='aff3ct_rate 32'
    heading N decoder "$peer" 'we are faster by' 'exact costs' 'two threads give'
    for length in 256 1024; do
        for name in $DECODERS; do
            choose $length "$name"
            set -- $(in_turns "$theirs" rate 'rate arithmetic=exact' 'rate threads=2')
            row "$n" "$name" "$(shown "$1")" "$(ratio "$2" "$1")" "$(ratio "$2" "$3")" "$(ratio "$4" "$2")"
        done
    done
}

table_frames() {
    heading N decoder 'frames decoded' "AFF3CT's decoder" 'we are faster by'
    for length in 256 1024; do
        for name in sc scl-2 scl-4 scl-8 scl-32; do
            choose $length "$name"
            set -- $(in_turns 'rate work=decode' 'aff3ct_rate 32 decode')
            row "$n" "$name" "$(shown "$1")" "$(shown "$2")" "$(ratio "$1" "$2")"
        done
    done
}

# Whole frames with AVX2. An ensemble needs symmetry, so it and its SC get a Reed-Muller code.
table_graphs() {
    heading N BP 'times its scalar reference' SCAN "times AFF3CT's" 'ensemble of 8' "share of SC's rate"
    ours='rate work=decode isa=avx2'
    for size in 256:163 1024:638; do
        choose "${size%:*}" scan
        symmetric="$ours rm=1 k=${size#*:} point=4"
        set -- $(in_turns "$ours decoder=bp" 'rate work=reference decoder=bp' "$ours" 'aff3ct_rate 32 decode' \
            "$symmetric decoder=ensemble list=8" "$symmetric decoder=sc")
        row "$n" "$(shown "$1")" "$(ratio "$1" "$2")" "$(shown "$3")" "$(ratio "$3" "$4")" "$(shown "$5")" \
            "$(ratio "$5" "$6")"
    done
}

table_fixed() {
    heading N decoder 'fixed point' 'against floating point' 'AFF3CT, 8 or 16 bits' 'we are faster by'
    for length in 256 1024; do
        for name in sc scl-2 scl-4 scl-8 scl-16 scl-32; do
            choose $length "$name"
            set -- $(in_turns 'rate arithmetic=fixed' rate 'aff3ct_rate 8' 'aff3ct_rate 16')
            theirs=$(printf '%s\n' "$3" "$4" | sort -g | tail -n 1)
            row "$n" "$name" "$(shown "$1")" "$(ratio "$1" "$2")" "$(shown "$theirs")" "$(ratio "$1" "$theirs")"
        done
    done
}

# The variants differ in BLER, on which the speed of counting depends. DSCF is put near 1e-4.
table_variants() {
    heading 'N = 256' 'time against AWGN, SC' 'and L = 4'
    for variant in 'n=200 match=shorten point=2' 'n=200 match=puncture point=2' \
        'n=200 match=5g point=2' 'channel=rayleigh point=4.5' 'channel=bsc point=0.02' \
        'channel=bec point=0.25'; do
        choose 256 sc
        sc=$(ratio "$(rate)" "$(rate $variant)")
        choose 256 scl-4
        row "$variant" "$sc" "$(ratio "$(rate)" "$(rate $variant)")"
    done
    echo
    heading N 'DSCF at BLER' "share of SC's rate"
    for case in 256:1.1 1024:-0.1; do
        choose "${case%:*}" dscf
        set -- $("$bench" n="$n" decoder=dscf crc="$crc" point="${case#*:}")
        row "$n" "$3" "$(ratio "$1" "$(rate decoder=sc point="${case#*:}")")"
    done
}

# $BASELINE may name this program as another version built it, to see what plain codes have lost.
table_parity() {
    heading N decoder 'with 32 dense rows' 'as a PAC code' ${BASELINE:+'plain, against the baseline'}
    for length in 256 1024; do
        for name in sc scl-2 scl-8 scl-32; do
            choose $length "$name"
            row "$n" "$name" "$(median_ratio "$bench" rows=32)" "$(median_ratio "$bench" pac=133)" \
                ${BASELINE:+"$(median_ratio "$BASELINE")"}
        done
    done
}

# Each chain against the plain code of its size, CRC and rate matching. A block of two segments is
# set against two plain codes of half its size.
table_nr() {
    heading block sc scl-8 scl-32
    while read -r chain k length plain_k plain_n segments bits match point; do
        shares=''
        for name in sc scl-8 scl-32; do
            choose "$plain_n" "$name"
            crc=$bits esn0=$point
            shares="$shares $(for _ in 1 2 3 4 5; do
                echo "$(rate nr="$chain" n="$length" k="$k") $(rate k="$plain_k" match="$match")" |
                    awk -v segments="$segments" '{ printf "%.2f\n", segments * $1 / $2 }'
            done | sort -n | sed -n 3p)"
        done
        row "$chain ($length,$k)" $shares
    done <<END
uci 16 216 16 216 1 6 5g -6
uci 64 216 64 216 1 11 5g -1
uci 768 1728 384 864 2 11 5g 0
dci 64 216 64 216 1 24 5g-downlink 0
bch 32 864 32 864 1 24 5g-downlink -9
END
}

# Each point gives about the BLER that BPSK has at the first of its row. Whole frames of QAM start
# from their symbols, so their time includes the demapper's.
table_qam() {
    heading decoder 'counting on 16QAM' 'whole frames, 16QAM' 'multilevel 16QAM' 'multilevel 256QAM'
    while read -r name bpsk plain levels_16 levels_256; do
        choose 256 "$name"
        esn0=$bpsk
        set -- $(in_turns rate "rate modulation=16qam point=$plain" 'rate work=decode' \
            "rate work=decode modulation=16qam point=$plain" \
            "rate work=decode modulation=16qam multilevel=1 point=$levels_16" \
            "rate work=decode modulation=256qam multilevel=1 point=$levels_256")
        row "$name" "$(ratio "$2" "$1")" "$(ratio "$4" "$3")" "$(ratio "$5" "$3")" "$(ratio "$6" "$3")"
    done <<END
sc 1.2 10.1 9.2 16.7
scl-2 1.2 10.1 9.4 17
scl-8 0.5 9.25 8.7 16.5
scl-32 0.2 8.85 8.4 16.2
END
}

# median_ratio PROGRAM NAME=VALUE...: our rate with those settings against the program's without
# them, from five pairs of runs.
median_ratio() {
    other=$1
    shift
    for _ in 1 2 3 4 5; do
        ratio "$(rate "$@")" "$(rate_of "$other")"
        echo
    done | sort -n | sed -n 3p
}

table_lengths() {
    heading N 'SC: ns / (N log2 N)' MB 'L = 8: ns / (N log2 N)' MB
    for n in 256 512 1024 2048 4096 8192 16384 32768; do
        echo "$n $("$bench" n=$n point=0) $("$bench" n=$n point=0 decoder=scl list=8 crc=24)" | awk '{
            size = $1 * log($1) / log(2)
            printf "| %d | %.3f | %.0f | %.2f | %.0f |\n", $1, 1e9 / $2 / size, $3, 1e9 / $5 / size, $6
        }'
    done
}

[ $# -gt 0 ] || set -- isas ratios frames graphs fixed variants parity nr qam lengths
for table in "$@"; do
    "table_$table"
    echo
done
