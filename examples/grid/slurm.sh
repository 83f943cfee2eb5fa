#!/bin/sh
# Usage: slurm.sh GRID FOLDER [OPTION OF SBATCH...]
# Submits the missing codes as one job array. Run it again only once that array has ended.
set -eu
here=$(dirname "$0")

lines=$(sh "$here/missing.sh" "$@")
[ -n "$lines" ] || exit 0
grid=$1 folder=$2
shift 2
mkdir -p "$folder"
sbatch --job-name polarcons --array "$(echo "$lines" | paste -s -d , -)" \
    --output "$folder/line-%a.log" "$@" "$here/task.sh" "$grid" "$folder"
