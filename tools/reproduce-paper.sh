#!/bin/sh
# usage: tools/reproduce-paper.sh [--quick] [FOLDER]
# Redoes the numerical work of "New Constructions of Polar Code Based on Refined Error Probability
# Analysis" (arXiv 2603.19589) into FOLDER: SVG pictures, CSV data and the tables in report.md.
# It resumes where it stopped. --quick takes each step on short codes at high error rates, which
# tests the script and says nothing about the paper.
# shellcheck disable=SC2046,SC2086 # settings are lists of options
set -eu
# shellcheck source=tools/lib.sh
. "$(dirname "$0")/lib.sh"

DRAW=$(cd "$(dirname "$0")" && pwd)/curves.awk
quick=''
[ "${1:-}" != --quick ] || { quick=yes && shift; }
case ${1:-} in -*) echo "usage: $0 [--quick] [FOLDER]" >&2 && exit 2 ;; esac
work_in "${1:-paper${quick:+-quick}}"

# full_or_quick FULL QUICK
full_or_quick() {
    if [ -z "$quick" ]; then echo "$1"; else echo "$2"; fi
}

SHORT=$(full_or_quick 256 64)
LONG=$(full_or_quick 1024 64)
EFFORT=$(full_or_quick normal quick)

interval() {
    printf '%.2e (%.2e to %.2e)' "$(cell "$1" bler "$2")" "$(cell "$1" low "$2")" "$(cell "$1" high "$2")"
}

# curve NAME FILE X: the five points of a sweep, for curves.awk.
curve() {
    for i in 1 2 3 4 5; do
        echo "$1,$(cell "$2" "$3" $i),$(cell "$2" bler $i),$(cell "$2" low $i),$(cell "$2" high $i)"
    done
}

soft_against_counting() {
    printf '## The soft estimate against counting\n\nThe 5G sequence at (%s,%s) under SC.\n\n' "$SHORT" $((SHORT / 2))
    produce 5g.json construct --method 5g -N "$SHORT" --format json
    heading channel point counted soft ratio
    for sweep in 'awgn esn0 --esn0 -2,-1,0,1,2' 'bec p -p 0.45,0.4,0.35,0.3,0.25' \
        'bsc p -p 0.08,0.06,0.04,0.03,0.02'; do
        set -- $sweep
        for estimator in count soft; do
            produce "$estimator-$1.csv" simulate 5g.json --channel "$1" "$3" "$4" --format csv \
                --estimator "$estimator" --errors "$(full_or_quick 1000 50)" --plot "$estimator-$1.svg"
        done
        for i in 1 2 3 4 5; do
            row "$1" "$(cell "count-$1.csv" "$2" "$i")" "$(interval "count-$1.csv" "$i")" \
                "$(interval "soft-$1.csv" "$i")" "$(echo "$(cell "soft-$1.csv" bler "$i")" \
                    "$(cell "count-$1.csv" bler "$i")" | awk '{ printf "%.2f", $1 / $2 }')"
        done
        { curve counted "count-$1.csv" "$2" && curve soft "soft-$1.csv" "$2"; } |
            awk -f "$DRAW" -v title="The 5G sequence under SC on $1, with 95 % intervals" \
                -v x_label="$(echo "$2" | sed 's,esn0,Es/N0 (dB),')" >"both-$1.svg"
    done
    printf '\n![on AWGN](both-awgn.svg)\n![on the BEC](both-bec.svg)\n![on the BSC](both-bsc.svg)\n'
}

# Both estimates come from the same frames, since a soft run counts its errors too.
convergence() {
    seeds=$(full_or_quick 40 3)
    produce reference.csv simulate 5g.json --esn0 1.5 --estimator count --format csv \
        --errors "$(full_or_quick 5000 100)"
    printf '\n## Convergence at 1.5 dB\n\nMean ± standard deviation over %s seeds. The BLER is %s.\n\n' \
        "$seeds" "$(interval reference.csv 1)"
    heading frames counted soft
    mkdir -p convergence
    : >convergence.csv
    for frames in $(full_or_quick '1e3 1e4 1e5 1e6' '1e2 1e3'); do
        seed=0
        while [ $((seed += 1)) -le "$seeds" ]; do
            produce "convergence/$frames-$seed.csv" simulate 5g.json --esn0 1.5 --estimator soft \
                --errors 1e18 --max-frames "$frames" --seed "$seed" --format csv 2>/dev/null
        done
        for file in "convergence/$frames"-*.csv; do
            echo "$(cell "$file" errors) $(cell "$file" bler)"
        done | awk -v frames="$frames" -v truth="$(cell reference.csv bler)" '
            function show(name, sum, squares, mean, spread) {
                mean = sum / NR
                spread = sqrt((squares - sum * mean) / (NR - 1) + 1e-30)
                printf "%s,%s,%g,%g,%g\n", name, frames, mean, mean - spread, mean + spread >>"convergence.csv"
                return sprintf("%.2e ± %.1e", mean, spread)
            }
            { c += $1 / frames; cc += ($1 / frames) ^ 2; s += $2; ss += $2 ^ 2 }
            END {
                print "| " frames " | " show("counted", c, cc) " | " show("soft", s, ss) " |"
                print "the BLER," frames "," truth "," truth "," truth >>"convergence.csv"
            }'
    done
    LC_ALL=C sort convergence.csv | awk -f "$DRAW" -v log_x=1 -v x_label=Frames \
        -v title="Mean and standard deviation over $seeds seeds, at 1.5 dB" >convergence.svg
    printf '\n![convergence](convergence.svg)\n'
}

restricted_flips() {
    printf '\n## DSCF with a restricted flip set\n\nThe 5G sequence with CRC 16, 10 flips, sets chosen at -2 dB.\n\n'
    produce 5g-crc.json construct --method 5g $(setting "$SHORT" dscf) --format json
    heading γ candidates 'BLER at 0 dB' 'at 1 dB' 'at 2 dB'
    for gamma in 0 0.001 0.003 0.005; do
        produce "flips-$gamma.txt" profile 5g-crc.json --esn0 -2 --gamma "$gamma" --estimator count \
            --errors "$(full_or_quick 1e5 1e3)" --plot "flips-$gamma.svg"
        produce "mdscf-$gamma.csv" simulate 5g-crc.json --flip-set "flips-$gamma.txt" --format csv \
            --esn0 0,1,2,0.5,1.5 --precision "$(full_or_quick 0.1 0.5)" --plot "mdscf-$gamma.svg"
        row "$gamma" $(($(wc -w <"flips-$gamma.txt"))) "$(interval "mdscf-$gamma.csv" 1)" \
            "$(interval "mdscf-$gamma.csv" 2)" "$(interval "mdscf-$gamma.csv" 3)"
    done
}

# A line for each setting: channel, N, decoder, the paper's design point, the BLER of its claims,
# and each rival with the gain in dB that the paper claims over it. "even" is a claim of no loss,
# "ahead" one of a gain without a figure, and "none" no claim. Where the paper names no BLER we take
# 1e-7, or 1e-6 on the BSC; where it names no design point for a rival, 0 dB as elsewhere.
claims() {
    full_or_quick 'awgn 256 sc 1.2 1e-7 ga@3=even tv@0=even
awgn 256 dscf 1.2 1e-6 ga@3=0.15 tv@0=0.15
awgn 512 sc 0.5 1e-7 ga@0=even tv@0=even
awgn 512 dscf 0.5 2e-8 ga@0=0.2 tv@0=0.2
awgn 1024 sc 0 1e-7 ga@0=even tv@0=even
awgn 1024 dscf 0 1e-7 ga@0=0.2 tv@0=0.2
bsc 256 sc 0.02 1e-6 ga@1.2=ahead bhattacharyya@0.008=ahead
bsc 256 dscf 0.02 1e-6 ga@1.2=ahead bhattacharyya@0.008=ahead
bsc 512 sc 0.025 1e-6 ga@0=ahead bhattacharyya@0.015=ahead
bsc 512 dscf 0.025 1e-6 ga@0=ahead bhattacharyya@0.015=ahead
awgn 256 L2 1.2 1e-7 5g=0.4 ga@0=0.15 rm-polar@0=0.15
awgn 256 L4 0.8 2e-8 5g=0.35 ga@0=0.15 rm-polar@0=0.15
awgn 256 L8 1.2 3e-7 5g=even ga@0=even rm-polar@0=0.1
awgn 512 L2 0.4 1e-7 5g=0.38 ga@0=0.1 rm-polar@0=0.1
awgn 512 L4 0.4 1e-7 5g=0.2 ga@0=0.2 rm-polar@0=0.15
awgn 512 L8 0.4 1e-7 5g=0.2 ga@0=0.35 rm-polar@0=0.35
awgn 1024 L2 0 1e-7 5g=0.2 ga@0=0.1 rm-polar@0=0.25
awgn 1024 L4 0 1e-7 5g=0.1 ga@0=none rm-polar@0=0.2
awgn 1024 L8 0 1e-7 5g=0.05 ga@0=even rm-polar@0=0.2' 'awgn 64 sc 1.2 1e-2 ga@3=even tv@0=even
bsc 64 dscf 0.02 1e-2 ga@1.2=ahead bhattacharyya@0.008=ahead
awgn 64 L2 1.2 1e-2 5g=0.4 ga@0=none rm-polar@0=0.15'
}

# build_rival METHOD[@POINT]: into $rival_file. GA's point is in dB on any channel.
build_rival() {
    rival_file=$1-$code.txt
    case $1 in
    bhattacharyya@*) design="--channel bsc -p ${1#*@}" ;;
    *@*) design="--esn0 ${1#*@}" ;;
    *) design='' ;;
    esac
    produce "$rival_file" construct --method "${1%@*}" $options $design
}

# gain_over OURS RIVAL: rows of $code.csv. Prints the gain and its margin. The margins of the two
# points add in squares; on the BSC they are turned into dB at the rate of the rival's own gain.
gain_over() {
    awk -F, -v ours="$1" -v rival="$2" '
        NR == 1 { for (i = 1; i <= NF; i++) at[$i] = i; next }
        {
            gain[NR - 1] = $at["gain_db"]
            in_db[NR - 1] = ($at["gain_high"] - $at["gain_low"]) / 2
            square[NR - 1] = ($at["high"] - $at["low"]) ^ 2
        }
        END {
            margin = in_db[rival] * sqrt((square[ours] + square[rival]) / (square[1] + square[rival]))
            printf "%.2f ± %.2f", gain[ours] - gain[rival], margin
        }' "$code.csv"
}

# verdict CLAIM 'GAIN ± MARGIN' 'GAIN ± MARGIN'. In binary, 0.18 + 0.02 is less than 0.2.
verdict() {
    echo "$2 $3" | awk -v claim="$1" '
        function holds(gain, margin) { return claim == "ahead" ? gain > margin : gain + margin > claim - 1e-9 }
        { print claim == "none" ? "–" : holds($1, $3) ? "yes" : holds($4, $6) ? "only by refined" : "**no**" }'
}

compare_setting() {
    channel=$1 n=$2 decoder=$3 point=$4 target=$5
    shift 5
    code=$n-$decoder options=$(setting "$n" "$decoder") at="--esn0 $point"
    goal="--target-bler $(full_or_quick 1e-7 1e-2)"
    if [ "$channel" = bsc ]; then
        code=bsc-$code at="--channel bsc -p $point" goal=$at
        options=$(echo "$options" | sed 's/--flips 8/--flips 10/')
    fi
    produce "greedy-$code.json" construct --method greedy $options $at --effort "$EFFORT" --format json
    produce "refined-$code.json" construct $options $goal --effort "$EFFORT" --format json
    files=''
    for claim in "$@"; do
        build_rival "${claim%=*}"
        files="$files $rival_file"
    done
    produce "$code.csv" compare "greedy-$code.json" "refined-$code.json" $files $options \
        --channel "$channel" --target-bler "$target" --effort "$EFFORT" --seed 2 --format csv \
        --plot "$code.svg" ${quick:+--precision 0.5}
    place=2
    for claim in "$@"; do
        place=$((place + 1))
        greedy=$(gain_over 1 $place) refined=$(gain_over 2 $place)
        row "$channel $n $decoder" "$target" "${claim%=*}" "${claim#*=}" "$greedy" "$refined" \
            "$(verdict "${claim#*=}" "$greedy" "$refined")"
    done
}

gains() {
    printf '\n## Gains in dB\n\n'
    heading setting BLER rival claimed greedy refined confirmed
    claims | while read -r line; do compare_setting $line; done
}

bit_distributions() {
    produce "5g-$LONG-sc.txt" construct --method 5g -N "$LONG"
    produce bits-sc.txt show "5g-$LONG-sc.txt" ga@?-"$LONG"-sc.txt "tv@0-$LONG-sc.txt" \
        "greedy-$LONG-sc.json" "refined-$LONG-sc.json" --plot bits-sc.svg
    produce bits-scl.txt show "5g-$LONG-L2.txt" "ga@0-$LONG-L2.txt" "rm-polar@0-$LONG-L2.txt" \
        greedy-"$LONG"-L?.json --crc "$(full_or_quick 24c 16)" --plot bits-scl.svg
    printf '\n## Bit distributions\n\n![for SC](bits-sc.svg)\n![for SCL](bits-scl.svg)\n'
}

{
    soft_against_counting
    convergence
    restricted_flips
    gains
    bit_distributions
} >report.partial
mv report.partial report.md
cat report.md
