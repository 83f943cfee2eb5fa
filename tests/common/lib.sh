# shellcheck shell=sh
# Helpers for the command-line tests. Source this from the repository root, write each test as
# a function, pass its name to run_test, and end with tests_end. A test fails at its first
# failing command.

POLARCONS=${POLARCONS:-build/polarcons}
case $POLARCONS in
/*) ;;
*/*) POLARCONS=$PWD/$POLARCONS ;;
esac
ROOT=$PWD
export POLARCONS ROOT

SCRATCH=${TMPDIR:-/tmp}/polarcons-test.$$
mkdir -m 700 "$SCRATCH" || exit 1
trap 'rm -rf "$SCRATCH"' EXIT
trap 'exit 1' HUP INT TERM
failed_tests=0

polarcons() {
    "$POLARCONS" "$@"
}

# run_test FUNCTION: runs it in an empty folder of its own, and shows its output if it fails.
run_test() {
    mkdir "$SCRATCH/$1"
    # Inside a condition the shell would ignore set -e, so the status is read afterwards.
    (
        set -e
        cd "$SCRATCH/$1"
        "$1"
    ) >"$SCRATCH/$1.log" 2>&1 </dev/null
    test_status=$?
    if [ "$test_status" -eq 0 ]; then
        echo "ok $1"
    else
        tail -n 20 "$SCRATCH/$1.log" | sed 's/^/  /'
        echo "FAIL $1"
        failed_tests=$((failed_tests + 1))
    fi
}

tests_end() {
    [ "$failed_tests" -eq 0 ]
}

fail() {
    printf '%s\n' "$*" >&2
    exit 1
}

# same GOT WANT: neither may be empty, as both are when two commands fail.
same() {
    [ -n "$2" ] || fail "nothing to compare '$1' with"
    [ "$1" = "$2" ] || fail "got '$1', want '$2'"
}

# contains FILE TEXT, and its opposite
contains() {
    grep -F -q -e "$2" "$1" || fail "no '$2' in: $(head -n 20 "$1")"
}

lacks() {
    if grep -F -q -e "$2" "$1"; then fail "'$2' in: $(head -n 20 "$1")"; fi
}

# between LOW VALUE HIGH
between() {
    awk -v low="$1" -v x="$2" -v high="$3" \
        'BEGIN { exit !(x ~ /^-?[0-9]/ && low + 0 <= x + 0 && x + 0 <= high + 0) }' ||
        fail "'$2' is not between $1 and $3"
}

# exits STATUS COMMAND...: leaves the command's output in the files out and err.
exits() {
    wanted_status=$1
    shift
    got_status=0
    "$@" >out 2>err || got_status=$?
    [ "$got_status" -eq "$wanted_status" ] ||
        fail "status $got_status, want $wanted_status: $*: $(cat err)"
}

# refuses TEXT ARGUMENT...: status 2, no standard output, and TEXT in the message.
refuses() {
    wanted_text=$1
    shift
    exits 2 polarcons "$@"
    [ ! -s out ] || fail "output despite the error: $*"
    contains err "$wanted_text"
}

# cell FILE COLUMN [ROW]: a value from a CSV file without quoted commas. Rows count from 1.
cell() {
    awk -F, -v name="$2" -v row="${3:-1}" '
        NR == 1 { for (i = 1; i <= NF; i++) if ($i == name) column = i }
        NR == row + 1 && column { print $column }' "$1"
}
