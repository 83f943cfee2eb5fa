#!/bin/sh
# Usage: parallel.sh GRID FOLDER [OPTION OF GNU PARALLEL...]
# Builds the missing codes side by side, each on one core, and lists the results.
set -eu
here=$(dirname "$0")

lines=$(sh "$here/missing.sh" "$@")
grid=$1 folder=$2
shift 2
status=0
printf '%s' "$lines" | THREADS=1 parallel --quote "$@" sh "$here/task.sh" "$grid" "$folder" {} || status=$?
sh "$here/table.sh" "$folder"
exit "$status"
