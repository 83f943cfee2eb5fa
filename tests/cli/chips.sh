#!/bin/sh
# Nodes, false alarms and vectors for a test bench.
. tests/common/lib.sh

EXAMPLE=$(cd "${BUILD:-build}" && pwd)/examples/decoder
export EXAMPLE

nodes_of() {
    polarcons show -q "$@" | sed -n 's/^  nodes: \([0-9]*\).*/\1/p'
}

# Another program counted the first three.
show_counts_nodes() {
    for case in 256-144-27 1024-512-83 1024-536-87; do
        size=${case%-*}
        polarcons construct -q --method 5g -N "${size%-*}" -K "${size#*-}" -o mask
        same "$(nodes_of mask)" "${case##*-}"
    done
    echo 0000000101111111 >mask
    same "$(nodes_of mask --report json)" 2
    contains json '"nodes": 2'
    same "$(nodes_of mask --nodes 'R0, R1, REP, SPC:4')" 3
    same "$(nodes_of mask --nodes r0,r1)" 8
    same "$(nodes_of mask --nodes r0:1)" 16
    for kinds in '' r2 r0,r0 spc:3 spc: spc:0; do
        refuses --nodes show mask --nodes "$kinds"
    done
}

every_decoder_keeps_to_the_budget() {
    set -- -N 64 -K 26 --crc 6 --esn0 0 --effort quick --max-nodes 8 --nodes r0,r1,rep,spc:4
    # shellcheck disable=SC2016 # its own shell expands this
    for decoder in sc scl dscf ascl bp scan ensemble 'exec:"$EXAMPLE"'; do
        exits 0 polarcons construct "$@" --decoder "$decoder" --format json -o code
        between 1 "$(nodes_of code)" 8
        contains err "nodes     $(nodes_of code); the classical rival has "
    done
    polarcons construct -q "$@" -L 4 --format json -o code
    contains code '"max_nodes": 8'
    contains code '"node_kinds": "r0,r1,rep,spc:4"'
    polarcons construct -q --repeat code --format json | cmp - code
    polarcons construct -q --repeat "$ROOT/tests/samples/record-1-nodes.json" >mask
    same "$(nodes_of mask --nodes r0,r1,rep:8)" 6
}

a_loose_budget_changes_no_formula() {
    for method in ga tv bhattacharyya; do
        set -- construct -q -N 128 --esn0 1 --method $method
        same "$(polarcons "$@" --max-nodes 128)" "$(polarcons "$@")"
        same "$(polarcons "$@" --max-nodes 10 | nodes_of -)" 10
    done
}

a_budget_that_cannot_be_met_is_refused() {
    set -- construct -N 64 -K 21 --esn0 0
    refuses 'the least is 5' "$@" --max-nodes 4
    exits 0 polarcons "$@" --max-nodes 5 --effort quick
    refuses 'the least is 64' "$@" --max-nodes 63 --nodes r0:1
    refuses 'ga, de, tv' "$@" --max-nodes 20 --method 5g
    refuses 'splits the nodes' "$@" --max-nodes 20 -L 2 --parity auto
}

false_alarms_have_columns_of_their_own() {
    set -- simulate --nr dci -K 40 -N 108 -L 8 --false-alarm
    polarcons "$@" -q --esn0 0,3 --format csv -o rates
    same "$(head -n 1 rates)" esn0,ebn0,false_alarm,false_alarm_low,false_alarm_high,estimator,frames,errors,stop
    between 4.7e-7 "$(cell rates false_alarm 2)" 4.8e-7
    between 3.8e-7 "$(cell rates false_alarm_low)" 4.7e-7
    polarcons "$@" -q --esn0 0,3 --format csv --threads 1 --isa scalar | cmp - rates
    polarcons "$@" -q --esn0 0 --arithmetic fixed --max-frames 1000 --format csv -o rates
    same "$(cell rates estimator) $(cell rates stop)" 'count max-frames'
    polarcons simulate -q --nr uci -K 400 -N 1200 -L 2 --false-alarm --esn0 0 --format csv -o rates
    between 9.3e-7 "$(cell rates false_alarm)" 9.6e-7
    refuses 'awgn or rayleigh' "$@" --channel bsc -p 0.1
    refuses 'auto or count' "$@" --esn0 0 --estimator rare
    refuses --false-alarm "$@" --esn0 0 --ber
    echo 0001 >mask
    refuses --crc simulate mask --esn0 0 --false-alarm
    # shellcheck disable=SC2016 # its own shell expands this
    polarcons simulate -q mask --esn0 0 --false-alarm --decoder 'exec:"$EXAMPLE"' --format csv -o rates
    between 1 "$(cell rates false_alarm)" 1
}

# replays INPUT OPTION...: for the code in the file `code`.
replays() {
    input=$1
    shift
    polarcons simulate -q code "$@" --vectors vectors --errors 12 --max-frames 3e4 >/dev/null
    same "$(awk '{ printf "%d", $1 "" != $2 "" }' vectors)" 000000000000111111111111
    same "$(polarcons decode -q code vectors --input "$input" --status)" "$(cut -d ' ' -f 2,3 vectors)"
}

vectors_replay_to_the_same_decision() {
    set -- construct -q --format json -o code
    for decoder in sc scl dscf ascl; do
        polarcons "$@" -N 32 -K 12 --crc 0x3:3 --method 5g --decoder $decoder --arithmetic fixed \
            --channel-bits 4 --internal-bits 5
        replays integers --esn0 3
        same "$(cut -d ' ' -f 4- vectors | tr ' ' '\n' | sort -n | sed -n '1p;$p' | tr '\n' ' ')" '-7 7 '
    done
    contains vectors ' fail '
    polarcons "$@" -N 16 --method 5g --arithmetic fixed --fraction-bits 3
    replays integers --channel bsc -p 0.05
    polarcons "$@" --nr dci -K 12 -N 300 --rnti 0x4601 -L 2 --arithmetic fixed
    replays integers --esn0 -6
    polarcons "$@" --nr uci -K 361 -N 1089 --arithmetic fixed
    replays integers --esn0 -2
    same "$(awk 'END { print NF - 3 }' vectors)" "$((2 * $(sed -n 's/.*"mask": "\([01]*\)".*/\1/p' code | tr -d '\n' | wc -c)))"
    polarcons "$@" -N 24 -K 8 --crc 6 --rate-match shorten --method pw --decoder bp
    replays llrs --esn0 0
}

integers_must_fit_the_decoder() {
    echo 0111 >mask
    set -- decode mask frame --input integers
    echo 31 -31 0 2 >frame
    refuses '--arithmetic fixed' "$@"
    exits 0 polarcons "$@" --arithmetic fixed
    refuses '31 is no whole number within +-15' "$@" --arithmetic fixed --channel-bits 5
    echo 1 1.5 0 2 >frame
    refuses '1.5 is no whole number' "$@" --arithmetic fixed
    echo 101 101 ok 3 -3 0 2 >frame
    refuses '--input integers' decode mask frame --arithmetic fixed
}

# Shortening drops the last two bits, which are 0; puncturing the first two.
recovered_llrs_decode_as_the_sent_ones_do() {
    awk 'BEGIN { srand(1); for (i = 0; i < 240; i++) printf "%.3f%s", 6 * rand() - 3, i % 6 < 5 ? " " : "\n" }' >sent
    for case in 'shorten:s/$/ inf inf/' 'puncture:s/^/0 0 /'; do
        polarcons construct -q -N 6 -K 3 --method pw --rate-match "${case%:*}" -L 2 --format json -o code
        sed "${case#*:}" sent >recovered
        same "$(polarcons decode code recovered --recovered)" "$(polarcons decode code sent)"
    done
    refuses 'add --recovered' decode code recovered
    refuses 'the length as sent' decode code sent --recovered
    refuses --recovered decode code recovered --recovered --decoder exec:cat
}

the_common_options_come_first() {
    exits 0 polarcons construct --help
    same "$(grep ':$' out | sed -n 2p)" 'Common options:'
    same "$(grep -c '^  --target-bler' out)" 1
}

run_test show_counts_nodes
run_test every_decoder_keeps_to_the_budget
run_test a_loose_budget_changes_no_formula
run_test a_budget_that_cannot_be_met_is_refused
run_test false_alarms_have_columns_of_their_own
run_test vectors_replay_to_the_same_decision
run_test integers_must_fit_the_decoder
run_test recovered_llrs_decode_as_the_sent_ones_do
run_test the_common_options_come_first
tests_end
