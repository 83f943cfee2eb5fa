#!/bin/sh
# Usage: slurm.sh GRID FOLDER [OPTION OF SBATCH...]
# Submits the missing codes as one job array, and a last job that lists the results in
# FOLDER/results.txt. Run it again only once those have ended; with nothing missing, it prints the list.
set -eu
here=$(dirname "$0")

lines=$(sh "$here/missing.sh" "$@")
[ -n "$lines" ] || exec sh "$here/table.sh" "$2"
grid=$1 folder=$2
shift 2
mkdir -p "$folder"
job=$(sbatch --parsable --job-name polarcons --array "$(echo "$lines" | paste -s -d , -)" \
    --output "$folder/line-%a.log" "$@" "$here/task.sh" "$grid" "$folder")
echo "Submitted batch job ${job%%;*}"
sbatch --job-name polarcons-results --dependency "afterany:${job%%;*}" --output "$folder/results.txt" \
    "$@" "$here/table.sh" "$folder"
