#!/bin/sh
# The script that redoes the paper, in its quick mode.
# shellcheck source=tests/common/lib.sh
. tests/common/lib.sh

the_paper_is_redone_and_resumed() {
    sh "$ROOT/tools/reproduce-paper.sh" --quick paper >first
    for picture in soft-awgn count-bec both-bsc convergence mdscf-0.003 64-sc bsc-64-dscf 64-L2 bits-sc bits-scl; do
        contains "paper/$picture.svg" '</svg>'
    done
    same "$(grep -c '^| [a-z]* 64 .* ± .* ± ' paper/report.md)" 7
    same "$(wc -w <paper/flips-0.txt | tr -d ' ')" 48
    lacks paper/report.md nan
    contains paper/both-awgn.svg '>soft<'
    contains paper/convergence.svg '>the BLER<'
    lacks paper/convergence.svg nan

    # A second run redoes only what is missing, and comes to the same figures.
    rm paper/64-L2.csv
    sh "$ROOT/tools/reproduce-paper.sh" --quick paper >second 2>commands
    same "$(grep -c '^polarcons ' commands)" 1
    cmp first second
}

run_test the_paper_is_redone_and_resumed
tests_end
