#!/bin/sh
# Usage: task.sh GRID FOLDER [LINE]
# Builds the code on one line of GRID as FOLDER/NAME.json, from where a killed run stopped.
# In a Slurm job array the line is the task's number. $THREADS limits the threads.
set -euf
grid=$1 folder=$2 line=${3:-$SLURM_ARRAY_TASK_ID}
threads=${THREADS:-${SLURM_CPUS_PER_TASK-}}
byte_order_mark=$(printf '\357\273\277')

# shellcheck disable=SC2046 # the line's words are the arguments
set -- $(LC_ALL=C sed -n "1s/^$byte_order_mark//; ${line}p" "$grid" | tr -d '\r')
name=$1
shift
mkdir -p "$folder"
"${POLARCONS:-polarcons}" construct "$@" ${threads:+--threads "$threads"} -q \
    --checkpoint "$folder/$name.checkpoint" --format json -o "$folder/$name.json"
rm -f "$folder/$name.checkpoint"
echo "built $name"
