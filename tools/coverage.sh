#!/bin/sh
# usage: make coverage, or tools/coverage.sh [FOLDER]
# How often the 95 % interval of `simulate --estimator rare` holds the truth, over $SEEDS seeds.
# Truths come from build/tools/exact, or from counting $ERRORS errors. It resumes where it stopped,
# and fails if some case is held fewer than 90 times in 100.
# shellcheck disable=SC2086 # settings are lists of options
set -eu
POLARCONS=${POLARCONS:-build/polarcons}
SEEDS=${SEEDS:-100}
ERRORS=${ERRORS:-2500}
# shellcheck source=tools/lib.sh
. "$(dirname "$0")/lib.sh"
exact=$(cd "${BUILD:-build}" && pwd)/tools/exact
work_in "${1:-build/coverage}"

REPETITION=0000000000000001
SMALL=0000001101111111
# Bit 3 is a weak early bit, which fails through many positions at once; bit 12 has few and light
# codewords. At the points below each causes a fair share of the errors.
UNLIKE=0001000100011111
# The same for a list: it loses paths at the early bits, and picks light codewords at the end.
UNLIKE_LIST=5g-64-32

# Code, CRC bits and polynomial, decoder, list size or flips, arithmetic, channel, point.
cases() {
    cat <<END
$REPETITION 0 0 sc 1 minsum awgn 0.5
$REPETITION 0 0 sc 1 minsum bec 0.286
$REPETITION 0 0 sc 1 minsum bsc 0.025
$REPETITION 0 0 sc 1 minsum rayleigh 3.6
$UNLIKE 0 0 sc 1 minsum bec 0.003
$UNLIKE 0 0 sc 1 exact bsc 0.0001
$SMALL 4 0x3 scl 4 minsum bec 0.01
$SMALL 4 0x3 dscf 4 minsum bsc 0.0001
$SMALL 4 0x3 ascl 4 exact bsc 0.0001
5g-64-32 0 0 sc 1 minsum awgn 3.7
5g-64-32 0 0 sc 1 minsum bec 0.042
5g-64-32 0 0 sc 1 minsum bsc 0.003
5g-32-12 6 0x21 scl 4 exact awgn 3.3
5g-32-12 6 0x21 scl 4 minsum bec 0.1
5g-32-12 6 0x21 scl 4 minsum bsc 0.004
5g-64-32 6 0x21 dscf 10 minsum awgn 3.5
5g-64-32 6 0x21 dscf 10 minsum bec 0.08
5g-64-32 6 0x21 dscf 10 minsum bsc 0.003
$UNLIKE_LIST 3 0x3 scl 2 minsum awgn 3.2
5g-256-128 0 0 sc 1 minsum awgn 2.5
END
}

study() {
    name=$(echo "$*" | tr ' ' _)
    options="--decoder $4 --arithmetic $6 --channel $7 --format csv"
    [ "$2" -eq 0 ] || options="$options --crc $3:$2"
    case $4 in dscf) options="$options --flips $5" ;; *scl) options="$options -L $5" ;; esac
    case $7 in b*) options="$options -p $8" ;; *) options="$options --esn0 $8" ;; esac
    case $1 in
    5g-*)
        size=${1#5g-} source=counting
        produce "$name.mask" construct --method 5g -N "${size%-*}" -K $((${size#*-} + $2))
        produce "$name.count" simulate "$name.mask" $options --estimator count --errors "$ERRORS" \
            --max-frames 1e11 --seed 0
        cell "$name.count" bler >"$name.truth"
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
        -v label="$1 | $2 | $4 $5 $6 | $7 $8" -v source="$source" '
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
cases | {
    status=0
    while read -r line; do study $line || status=1; done
    exit $status
}
