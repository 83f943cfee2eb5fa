#!/bin/sh
# Usage: tests/run.sh TEST...
# Runs test programs and scripts, $TEST_JOBS at a time, and counts their "ok" and "FAIL" lines.
set -eu

# A test that crashes, exits with an error or reports nothing fails, whatever else it printed.
run_one() {
    log=$1/$(basename "$2")
    status=0
    case $2 in
    *.sh) sh "$2" ;;
    *) "$2" ;;
    esac >"$log.out" 2>&1 </dev/null || status=$?
    # awk ends a line that a crash cut short.
    awk -v test="$2" -v status="$status" '
        BEGIN { print "# " test }
        { print }
        /^ok / { passed++ }
        /^FAIL / { failed++ }
        END {
            if (!failed && status != 0) print "FAIL " test " ended with status " status
            else if (!failed && !passed) print "FAIL " test " reported nothing"
        }' "$log.out" >"$log.log"
    cat "$log.log"
}

if [ "${1-}" = --one ]; then
    run_one "$2" "$3"
    exit
fi

: "${BUILD:=build}" "${POLARCONS:=$BUILD/polarcons}"
export BUILD POLARCONS
logs=$(mktemp -d)
trap 'rm -rf "$logs"' EXIT
trap 'exit 1' HUP INT TERM

# Not the shell's "&", whose children ignore SIGINT: some tests send it.
if ! printf '%s\n' "$@" | LC_ALL=C xargs -n 1 -P "${TEST_JOBS:-2}" sh "$0" --one "$logs"; then
    echo "FAIL $0 could not run every test" >"$logs/runner.log"
fi
LC_ALL=C awk '
    /^ok / { passed++ }
    /^FAIL / { failed++; print }
    END { printf "%d passed, %d failed\n", passed, failed; exit failed > 0 }' "$logs"/*.log
