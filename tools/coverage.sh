#!/bin/sh
# usage: make coverage, or tools/coverage.sh [FOLDER]
# How often the 95 % interval of `simulate --estimator rare` holds the truth, over $SEEDS seeds.
# Truths come from build/tools/exact, or from a long count. It resumes where it stopped,
# and fails if some case is held fewer than 90 times in 100. $ONLY picks cases by a pattern.
# shellcheck disable=SC2086 # settings are lists of options
set -eu
POLARCONS=${POLARCONS:-build/polarcons}
SEEDS=${SEEDS:-100}
# shellcheck source=tools/lib.sh
. "$(dirname "$0")/lib.sh"
exact=$(cd "${BUILD:-build}" && pwd)/tools/exact
work_in "${1:-build/coverage}"

REPETITION=0000000000000001
SMALL=0000001101111111
# Bit 3 is a weak early bit, which fails through many positions at once; bit 12 has few and light
# codewords. On the BSC each causes a fair share of the errors.
UNLIKE=0001000100011111

# Code, CRC bits and polynomial, decoder, list size or flips, arithmetic, channel, point, and the
# errors to count. Two more codes fail in unlike ways. With 3 CRC bits, the list loses the path as
# often as it picks a light codeword. The longest has 5G's light codewords and a weak early bit, 53.
# Under ascl, and under dscf with 8 CRC bits or fewer, many or most errors are false passes. A pac
# code has the Reed-Muller profile and the polynomial 133. Where light words are most of the errors,
# intervals are so narrow that the truth needs far more of them. Lists in min-sum on AWGN and Rayleigh
# follow their surrogate. Fixed point names its channel, internal, fraction and metric bits.
cases() {
    cat <<END
$REPETITION 0 0 sc 1 minsum awgn 0.5
$REPETITION 0 0 sc 1 minsum bec 0.286
$REPETITION 0 0 sc 1 minsum bsc 0.025
$REPETITION 0 0 sc 1 minsum rayleigh 3.6
$UNLIKE 0 0 sc 1 minsum bsc 0.0001
$SMALL 4 0x3 scl 4 minsum bec 0.01
$SMALL 4 0x3 dscf 4 minsum bsc 0.0001
5g-64-32 0 0 sc 1 minsum awgn 3.6 4000
5g-64-32 0 0 sc 1 minsum bec 0.072 3000
5g-64-32 0 0 sc 1 minsum bsc 0.003 3000
5g-32-12 6 0x21 scl 4 minsum awgn 2.6 4500
5g-32-12 6 0x21 scl 4 minsum bec 0.145 4500
5g-32-12 6 0x21 scl 4 minsum bsc 0.004
5g-64-32 6 0x21 dscf 10 minsum awgn 3.4 1200
5g-64-32 6 0x21 dscf 10 minsum bsc 0.0033
5g-64-32 3 0x3 scl 2 minsum awgn 2.4 10000
5g-256-128+53 0 0 sc 1 minsum awgn 2.9 12000
5g-64-32 6 0x21 dscf 10 minsum bec 0.085 1200
5g-64-32 4 0x3 ascl 4 minsum awgn 3.1 1200
5g-64-24 8 0x7 dscf 20 minsum awgn 2.2 1200
5g-64-16 16 0x1021 ascl 4 minsum bsc 0.01 1200
5g-64-16 24 0xB2B117 dscf 10 minsum rayleigh 8.8 1200
pac-32-16 0 0 sc 1 minsum bsc 0.0036 2500
pac-32-12 4 0x3 scl 4 minsum bec 0.22 40000
pac-64-22 0 0 scl 8 minsum awgn -1 40000
pac-64-36 6 0x21 ascl 8 minsum awgn 3.8 6000
5g-64-16 11 0x621 ascl 8 minsum awgn 1.5 400
5g-128-53 11 0x621 ascl 8 minsum awgn 1.6 1200
5g-256-128 16 0x1021 scl 4 minsum awgn 1 4000
5g-64-24 11 0x621 scl 8 minsum rayleigh 4.5 4000
$UNLIKE 0 0 sc 1 fixed-3-3-0-16 bsc 0.0001
5g-64-32 0 0 sc 1 fixed-3-3-0-16 awgn 5.4 5000
5g-256-128 0 0 sc 1 fixed-4-4-0-16 awgn 3.6 16000
5g-32-12 6 0x21 scl 4 fixed-3-4-0-4 awgn 4 4000
5g-64-32 6 0x21 scl 4 fixed-3-4-0-6 awgn 4.8 1000
5g-32-16 0 0 scl 2 fixed-4-4-1-6 rayleigh 13.5 4000
5g-64-32 6 0x21 dscf 10 fixed-4-4-0-16 awgn 3.6 4000
5g-32-12 6 0x21 ascl 4 fixed-3-3-0-5 awgn 6 4000
END
}

study() {
    name=$(echo "$*" | tr ' ' _)
    options="--decoder $4 --arithmetic ${6%%-*} --channel $7 --format csv"
    case $6 in fixed-*) options="$options $(widths "$4" "${6#fixed-}")" ;; esac
    [ "$2" -eq 0 ] || options="$options --crc $3:$2"
    case $4 in dscf) options="$options --flips $5" ;; *scl) options="$options -L $5" ;; esac
    size_label=$([ "$4" = sc ] || echo " $5")
    case $7 in b*) options="$options -p $8" ;; *) options="$options --esn0 $8" ;; esac
    case $1 in
    5g-* | pac-*)
        size=${1#*-} source=counting method=5g
        case $1 in pac-*) method=rm options="$options --parity pac:133" ;; esac
        k=${size#*-} extra=''
        case $k in *+*) extra="s/./1/$((${k#*+} + 1))" k=${k%+*} ;; esac
        "$POLARCONS" construct -q --method $method -N "${size%-*}" -K $((k + $2)) | sed "$extra" >"$name.mask"
        if [ $# -eq 8 ]; then
            source='weighted count'
            [ -s "$name.truth" ] ||
                "$exact" "$(cat "$name.mask")" "$2" "$3" "$4" "$5" "$6" "$7" "$8" >"$name.truth"
        else
            produce "$name.count" simulate "$name.mask" $options --estimator count --errors "$9" \
                --max-frames 1e11 --seed 0
            cell "$name.count" bler >"$name.truth"
        fi
        ;;
    *)
        source=exact
        echo "$1" >"$name.mask"
        [ -s "$name.truth" ] || "$exact" "$@" >"$name.truth"
        ;;
    esac
    seed=0
    while [ $((seed += 1)) -le "$SEEDS" ]; do
        produce "$name.$seed" simulate "$name.mask" $options --estimator rare --seed "$seed" 2>/dev/null
        sed -n '1p;2p' "$name.$seed"
    done | awk -F, -v truth="$(cat "$name.truth")" -v seeds="$SEEDS" \
        -v label="$1 | $2 | $4${size_label} $6 | $7 $8" -v source="$source" '
        NR == 1 { for (i = 1; i <= NF; i++) at[$i] = i }
        NR % 2 == 0 {
            held += $at["low"] <= truth + 0 && truth + 0 <= $at["high"]
            sum += $at["bler"]
            decodes += $at["frames"]
        }
        END {
            printf "| %s | %.2e, %s | %d | %.3f | %.1e |\n", label, truth, source, held,
                sum / seeds / truth, decodes / seeds
            exit held < 0.9 * seeds
        }'
}

heading code CRC decoder channel truth "held, of $SEEDS" 'mean / truth' decodes
cases | grep -e "${ONLY:-}" | {
    status=0
    while read -r line; do study $line || status=1; done
    exit $status
}
