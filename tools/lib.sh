# shellcheck shell=sh
# What the measuring scripts share. $POLARCONS names the tool. Results are kept in $work, each
# written in one piece, so a script that is run again does only what is missing.

POLARCONS=${POLARCONS:-polarcons}
command -v "$POLARCONS" >/dev/null || {
    echo "$0: no '$POLARCONS'; install it, or set POLARCONS=build/polarcons" >&2
    exit 2
}

# work_in FOLDER
work_in() {
    case $POLARCONS in
    /*) ;;
    */*) POLARCONS=$PWD/$POLARCONS ;;
    esac
    mkdir -p "$1" && cd "$1" || exit 1
}

# produce FILE COMMAND ARGUMENT...: runs polarcons into FILE, unless that exists. The seconds that
# it took go to FILE.seconds.
produce() {
    produced=$1
    shift
    [ ! -e "$produced" ] || return 0
    echo "polarcons $*" >&2
    started=$(date +%s)
    "$POLARCONS" "$@" -q -o "$produced"
    echo $(($(date +%s) - started)) >"$produced.seconds"
}

# cell FILE COLUMN [ROW]: a value from a CSV file without quoted commas. Rows count from 1.
cell() {
    awk -F, -v name="$2" -v row="${3:-1}" '
        NR == 1 { for (i = 1; i <= NF; i++) if ($i == name) column = i }
        NR == row + 1 && column { print $column }' "$1"
}

# member FILE OBJECT NAME: a value from the line of a JSON record on which OBJECT stands.
member() {
    sed -n "/\"$2\":/s/.*\"$3\": \"\{0,1\}\([^\",}]*\).*/\1/p" "$1"
}

# with_margin VALUE LOW HIGH: in dB, as "1.23 ± 0.02".
with_margin() {
    awk -v x="$1" -v low="$2" -v high="$3" 'BEGIN { printf "%.2f ± %.2f", x, (high - low) / 2 }'
}

# rounded FORMAT VALUE
rounded() {
    awk -v format="$1" -v x="$2" 'BEGIN { if (x == "") printf "–"; else printf format, x }'
}

# row CELL...: a line of a Markdown table. `heading` adds the rule below it.
row() {
    printf '| %s ' "$@"
    echo '|'
}

heading() {
    row "$@"
    for _ in "$@"; do printf '| --- '; done
    echo '|'
}

# setting N DECODER: the paper's CRC and decoder at that length, as options. DECODER is sc, dscf,
# or L and a list size; a final "-plain" drops the CRC.
setting() {
    setting_crc=24c setting_flips=8
    [ "$1" -gt 256 ] || setting_crc=16 setting_flips=10
    case $2 in
    sc) echo "-N $1 --decoder sc" ;;
    dscf) echo "-N $1 --crc $setting_crc --decoder dscf --flips $setting_flips" ;;
    *-plain) echo "-N $1 -L $(echo "$2" | tr -cd 0-9)" ;;
    *) echo "-N $1 --crc $setting_crc -L ${2#L}" ;;
    esac
}

# widths DECODER C-I-F-M: those of fixed point, as options. Only a list has metrics.
widths() {
    echo "$2" | awk -F - -v decoder="$1" '{
        printf "--channel-bits %d --internal-bits %d --fraction-bits %d", $1, $2, $3
        if (decoder ~ /scl/) printf " --metric-bits %d", $4
    }'
}
