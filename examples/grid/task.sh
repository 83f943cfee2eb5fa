#!/bin/sh
# Usage: task.sh GRID FOLDER [LINE]
# Builds the code on one line of GRID as FOLDER/NAME.json, from where a killed run stopped.
# In a Slurm job array the line is the task's number. $THREADS limits the threads.
set -euf
grid=$1 folder=$2 line=${3:-$SLURM_ARRAY_TASK_ID}
threads=${THREADS:-${SLURM_CPUS_PER_TASK-}}

# shellcheck disable=SC2046 # the line's words are the arguments
set -- $(sed -n "${line}p" "$grid")
name=$1
shift
mkdir -p "$folder"
"${POLARCONS:-polarcons}" construct "$@" ${threads:+--threads "$threads"} -q \
    --checkpoint "$folder/$name.checkpoint" --format json -o "$folder/$name.json"
rm -f "$folder/$name.checkpoint"
echo "built $name"
