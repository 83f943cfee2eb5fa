#!/bin/sh
# Usage: missing.sh GRID FOLDER
# Prints the numbers of the lines of GRID whose record is not in FOLDER yet. polarcons writes a
# record whole or not at all, so one that exists is finished.
set -eu
grid=${1:?name a grid file} folder=${2:?name a folder for the results}

byte_order_mark=$(printf '\357\273\277') carriage_return=$(printf '\r')
line=0
while read -r name _ || [ -n "$name" ]; do
    line=$((line + 1))
    name=${name#"$byte_order_mark"}
    name=${name%"$carriage_return"}
    case $name in
    '' | '#'*) ;;
    *) [ -e "$folder/$name.json" ] || echo "$line" ;;
    esac
done <"$grid"
