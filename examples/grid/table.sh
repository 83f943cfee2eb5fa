#!/bin/sh
# Usage: table.sh FOLDER [OPTION OF POLARCONS SHOW...]
# Lists the results of the records that FOLDER has so far.
set -eu
folder=${1:?name the folder of the results}
shift

for record in "$folder"/*.json; do
    [ -e "$record" ] || exit 0
done
"${POLARCONS:-polarcons}" show --results "$@" -- "$folder"/*.json
