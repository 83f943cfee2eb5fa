#!/bin/sh
# Gains are over fair rivals, under their true names.
# shellcheck source=tests/common/lib.sh
. tests/common/lib.sh

refine() {
    exits 0 polarcons construct --effort quick --format json "$@"
}

the_classical_code_leads_and_5g_is_what_the_standard_sends() {
    refine -N 64 -K 20 --crc 11 -L 2 --esn0 -1
    grep '^gain' err >gains
    sed 1q gains | grep -q 'best classical'
    contains gains ' 5G, --nr uci'
    contains out '"name": "5G"'
    refine -N 64 -K 20 --crc 16 -L 2 --esn0 -1
    contains err 'the 5G sequence with this CRC'
    lacks err ' 5G, --nr'
}

no_gain_is_claimed_over_what_5g_would_not_send() {
    refine -N 32 -L 4 --esn0 1
    lacks err 5G
    contains out '"versus_5g": {"bler": null, "gain_db": null'
    refine -N 1100 -K 400 --crc 16 --rate-match shorten --esn0 -3.5
    contains err 'not compared: the 5G uplink sends so many bits as two blocks'
    contains out '"versus_5g": {"bler": null, "gain_db": null'
}

# The rival's figure and the count are each good to 5 %.
the_rival_is_the_real_chain() {
    for chain in 'uci 6' 'dci 24c'; do
        refine -N 64 -K 14 --crc "${chain#* }" -L 8 --esn0 -2
        contains err "5G, --nr ${chain% *} ("
        contains out "\"name\": \"5G\", \"nr\": \"${chain% *}\""
        polarcons simulate --nr "${chain% *}" -N 64 -K 14 -L 8 --esn0 -2 --errors 400 --format csv >counted
        between 0.8 "$(sed -n 's/.*"versus_5g": {"bler": \([^,]*\),.*/\1/p' out |
            awk -v counted="$(cell counted bler)" '{ print $1 / counted }')" 1.25
    done
}

# The rival has under a third of the errors, which is 0.3 dB.
a_loss_is_called_one() {
    refine -N 136 -K 20 --rate-match shorten --esn0 -2.5
    between 0.15 "$(awk '$1 == "loss" { print $2 }' err)" 0.6
    contains err '--rate-match 5g starts from it'
    contains out '"better": true'
}

# The same mask is on both sides, so any gain comes from the flip set, which is too small.
a_flip_set_stays_with_its_mask() {
    set -- -N 32 -K 10 --crc 6 --method 5g --decoder dscf --format json
    echo 31 >flips
    polarcons construct -q "$@" --flip-set flips -o bound
    polarcons construct -q "$@" -o free
    set -- --target-bler 1e-3 --effort quick --format csv
    polarcons compare free "$@" >alone.csv
    polarcons compare bound free 5g "$@" >out.csv
    for row in 2 3; do
        between -0.15 "$(echo "$(cell out.csv esn0 $row) $(cell alone.csv esn0)" |
            awk '{ print $1 - $2 }')" 0.15
        between 0.5 "$(cell out.csv gain_db $row)" 3
    done
    polarcons compare free bound "$@" >out.csv
    between -3 "$(cell out.csv gain_db 2)" -0.5
}

# member OBJECT KEY: from the JSON in the file out.
member() {
    sed -n "/\"$1\":/s/.*\"$2\": \"\{0,1\}\([^\",}]*\).*/\1/p" out
}

# nr_bler CRC: of the 5G sequence in the next test, good to a tenth.
nr_bler() {
    polarcons construct -q -N 64 -K 24 --crc "$1" --method 5g |
        polarcons simulate - -q --crc "$1" -L 4 --esn0 2 --precision 0.1 --format csv >measured
    cell measured bler
}

# The rival's figure is good to about a third, and a race may miss the best by as much.
each_rival_has_its_own_crc() {
    refine -N 64 -K 24 --crc auto -L 4 --esn0 2
    ours=$(member n crc)
    theirs=$(member versus_5g crc)
    contains err "the 5G sequence, with --crc $theirs ("
    contains err "--method $(member versus_classical method), with --crc $(member versus_classical crc) ("
    bler=$(nr_bler "$theirs")
    between 0.67 "$(echo "$(member versus_5g bler) $bler" | awk '{ print $1 / $2 }')" 1.5
    for other in "$ours" 6; do
        between 0 "$(echo "$bler $(nr_bler "$other")" | awk '{ print $1 / $2 }')" 1.3
    done
}

a_given_crc_is_that_of_the_rivals() {
    refine -N 32 -K 10 --crc 0x2F:6 -L 2 --esn0 -1
    same "$(member versus_5g crc) $(member versus_classical crc)" '0x2F:6 0x2F:6'
}

figures_that_do_not_exist_are_null() {
    refine -N 16 -K 4 -L 2 --parity auto --esn0 20
    contains out '"stop": "floor"'
    for key in versus_5g versus_classical versus_plain limit_gap_db; do
        contains out "\"$key\": null"
    done
    polarcons construct -q -N 16 --method pw --format json >out
    for key in estimate design_point unresolved_bits limit_gap_db versus_5g versus_classical; do
        contains out "\"$key\": null"
    done
}

a_tiny_message_has_no_limit() {
    polarcons construct -q --method rm -N 256 -K 1 --esn0 -18 --format json >code
    contains code '"limit_gap_db": null'
    polarcons simulate code -q --esn0 -24,-20 --plot curve.svg >table
    lacks curve.svg 'normal approximation'
    polarcons simulate code -q --channel bsc -p 0.45,0.5 --plot curve.svg >table
    lacks curve.svg 'normal approximation'
}

record_for() {
    polarcons construct -q -N 16 -K 4 --crc 0x3:3 --method pw --format json "$@"
}

# compare_quickly ARGUMENT...
compare_quickly() {
    exits 0 polarcons compare --target-bler 0.1 --effort quick --format csv "$@"
}

compare_refuses_each_condition_that_a_record_would_lose() {
    while IFS='|' read -r first second option; do
        # shellcheck disable=SC2086 # lists of options
        record_for $first >one && record_for $second >other
        refuses 'other was made for' compare one other
        contains err "${option% *}"
        # shellcheck disable=SC2086 # an option and its value
        compare_quickly one other $option
        lacks err warning
    done <<END
--decoder sc|-L 4|--decoder scl
-L 2|-L 4|-L 4
--decoder dscf|--decoder dscf --flips 2|--flips 2
--decoder dscf|--decoder dscf --alpha 1|--alpha 1
--arithmetic exact|--arithmetic minsum|--arithmetic exact
--arithmetic fixed|--arithmetic fixed --channel-bits 5|--channel-bits 5
--channel bec -p 0.3|--esn0 0|--channel awgn
END
    record_for >one
    record_for -L 4 >other
    compare_quickly one other -L 2
    lacks err warning
}

equal_codes_gain_exactly_nothing() {
    record_for >one
    compare_quickly pw one pw rm
    for row in 2 3; do
        same "$(cell out gain_db $row) $(cell out gain_low $row) $(cell out gain_high $row)" '0 0 0'
        same "$(cell out esn0 $row)" "$(cell out esn0)"
    done
    echo 1111111000000000 >other
    compare_quickly other one pw --crc 0x3:3
    same "$(cell out gain_db 3)" "$(cell out gain_db 2)"
}

run_test the_classical_code_leads_and_5g_is_what_the_standard_sends
run_test no_gain_is_claimed_over_what_5g_would_not_send
run_test the_rival_is_the_real_chain
run_test a_loss_is_called_one
run_test a_flip_set_stays_with_its_mask
run_test each_rival_has_its_own_crc
run_test a_given_crc_is_that_of_the_rivals
run_test figures_that_do_not_exist_are_null
run_test a_tiny_message_has_no_limit
run_test compare_refuses_each_condition_that_a_record_would_lose
run_test equal_codes_gain_exactly_nothing
tests_end
