#!/bin/sh
# Gains are over fair rivals, under their true names.
# shellcheck source=tests/lib.sh
. tests/lib.sh

refine() {
    exits 0 polarcons construct --effort quick --format json "$@"
}

the_classical_code_leads_and_5g_is_what_the_standard_sends() {
    refine -N 64 -K 20 --crc 11 -L 2 --esn0 -1
    grep '^gain' err >gains
    sed 1q gains | grep -q 'best classical'
    contains gains 'over 5G, --nr uci ('
    contains out '"name": "5G"'
    refine -N 64 -K 20 --crc 16 -L 2 --esn0 -1
    contains err 'the 5G sequence with this CRC'
    lacks err 'over 5G'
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

run_test the_classical_code_leads_and_5g_is_what_the_standard_sends
run_test no_gain_is_claimed_over_what_5g_would_not_send
run_test the_rival_is_the_real_chain
run_test a_loss_is_called_one
run_test a_flip_set_stays_with_its_mask
tests_end
