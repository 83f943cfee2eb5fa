#!/bin/sh
# Usage: loop.sh GRID FOLDER
# Builds the missing codes one after another, each on all cores, and lists the results.
set -eu
here=$(dirname "$0")

lines=$(sh "$here/missing.sh" "$@")
status=0
for line in $lines; do
    sh "$here/task.sh" "$1" "$2" "$line" || status=1
done
sh "$here/table.sh" "$2"
exit "$status"
