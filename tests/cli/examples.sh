#!/bin/sh
# The programs and scripts in examples/.
. tests/common/lib.sh

LIBRARY=$(cd "${BUILD:-build}" && pwd)/libpolarcons.a

# Only the public header and library are in reach, as for any user.
run_example() {
    # shellcheck disable=SC2086 # the variables hold several words
    ${CC:-cc} -std=c11 -Wall -Wextra -Werror ${CFLAGS-} -I"$ROOT/include" "$ROOT/examples/$1.c" \
        ${LDFLAGS-} "$LIBRARY" -lm -pthread -o example
    exits 0 ./example
}

field() {
    awk -v name="$1" -v column="$2" '$1 == name { print $column }' out
}

round_trip_corrects_three_errors() {
    run_example round_trip
    same "$(field decoded 2)" 10110
    echo 0000000100010111 >mask
    same "$(field sent 2)" "$(echo 10110 | polarcons encode mask)"
}

construct_gives_the_masks_of_the_tool() {
    run_example construct
    for method in refined 5g; do
        set -- -q -N 64 -K 32 --crc 6 -L 4 --esn0 1 --method "$method"
        [ "$method" = 5g ] || set -- "$@" --effort quick
        same "$(field "$method" 2)" "$(polarcons construct "$@")"
        between 1e-5 "$(field "$method" 4)" 0.1
    done
}

write_grid() {
    printf '# a comment\na -N 8 --method pw\n\nb -N 16 --method 5g\nc -N 32 --method rm' >grid
}

grid_loop_builds_only_what_is_missing() {
    write_grid
    exits 0 sh "$ROOT/examples/grid/loop.sh" grid 'my codes'
    same "$(head -n 3 out)" "$(printf 'built %s\n' a b c)"
    same "$(sed 1,3d out)" "$(polarcons show --results 'my codes'/[abc].json)"
    same "$(polarcons convert 'my codes/a.json')" 00010111
    rm 'my codes/b.json'
    exits 0 sh "$ROOT/examples/grid/loop.sh" grid 'my codes'
    same "$(grep '^built' out)" 'built b'
    same "$(ls 'my codes')" "$(printf '%s.json\n' a b c)"
}

grid_loop_goes_on_after_a_bad_line() {
    printf 'bad -N 7\ngood -N 8 --method pw\n' >grid
    exits 1 sh "$ROOT/examples/grid/loop.sh" grid codes
    same "$(head -n 1 out)" 'built good'
    contains out codes/good.json
    same "$(sh "$ROOT/examples/grid/missing.sh" grid codes)" 1
}

a_grid_may_come_from_windows() {
    printf '\357\273\277# a comment\r\na -N 8 --method pw\r\n\r\nb --method 5g -N 16\r\n' >grid
    exits 0 sh "$ROOT/examples/grid/loop.sh" grid codes
    same "$(ls codes)" "$(printf '%s.json\n' a b)"
    printf '\357\273\277c -N 8 --method pw\r\n' >grid
    exits 0 sh "$ROOT/examples/grid/loop.sh" grid codes
    same "$(polarcons convert codes/c.json)" 00010111
}

grid_task_takes_its_line_from_slurm() {
    write_grid
    exits 0 env SLURM_ARRAY_TASK_ID=4 SLURM_CPUS_PER_TASK=1 \
        sh "$ROOT/examples/grid/task.sh" grid codes
    same "$(ls codes)" b.json
}

slurm_lists_the_results_after_the_array() {
    write_grid
    mkdir bin
    printf '#!/bin/sh\necho "$*" >>submitted\necho "41;cluster"\n' >bin/sbatch
    chmod +x bin/sbatch
    exits 0 env PATH="$PWD/bin:$PATH" sh "$ROOT/examples/grid/slurm.sh" grid codes --time 5
    contains submitted '--array 2,4,5 '
    contains submitted 'afterany:41 --output codes/results.txt --time 5 '
    exits 0 sh "$ROOT/examples/grid/loop.sh" grid codes
    exits 0 sh "$ROOT/examples/grid/slurm.sh" grid codes
    same "$(cat out)" "$(polarcons show --results codes/*.json)"
}

run_test round_trip_corrects_three_errors
run_test construct_gives_the_masks_of_the_tool
run_test grid_loop_builds_only_what_is_missing
run_test grid_loop_goes_on_after_a_bad_line
run_test a_grid_may_come_from_windows
run_test grid_task_takes_its_line_from_slurm
run_test slurm_lists_the_results_after_the_array
tests_end
