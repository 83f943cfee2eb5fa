# shellcheck shell=bash
# Bash completion for polarcons. Options and their choices come from --help, so they stay current.

# The words that may follow option $3 of command $2, or nothing for files and numbers.
_polarcons_choices() {
    case $3 in
    --crc) echo none 6 11 16 24a 24b 24c auto ;;
    --parity) echo none auto pac:133 ;;
    --channel) echo awgn bec bsc rayleigh table: ;;
    *)
        # The help of an option with choices starts "a, b or c: ".
        "$1" "$2" --help 2>/dev/null | awk -v option="$3" '
            /^  -/ { inside = $1 == option; $1 = $2 = "" }
            inside { $1 = $1; text = text " " $0 }
            END {
                if (!match(text, /^ *([a-z0-9-]+, )*[a-z0-9-]+ or [a-z0-9-]+:/)) exit
                text = substr(text, 1, RLENGTH - 1)
                gsub(/,| or /, " ", text)
                print text
            }'
        ;;
    esac
}

_polarcons() {
    local program=${COMP_WORDS[0]} command=${COMP_WORDS[1]}
    local current=${COMP_WORDS[COMP_CWORD]} previous=${COMP_WORDS[COMP_CWORD - 1]} words=
    local files=
    if ((COMP_CWORD == 1)); then
        words="--help --version $("$program" --help | sed -n 's/^  \([a-z]*\)  .*/\1/p')"
    elif [[ $current == -* ]]; then
        words=$("$program" "$command" --help 2>/dev/null | sed -n 's/^  \(-[^ ]*\) .*/\1/p')
    elif [[ $previous == -* ]]; then
        words=$(_polarcons_choices "$program" "$command" "$previous")
    elif [[ $command == compare ]]; then
        words=$(_polarcons_choices "$program" construct --method)
        files=1
    fi
    COMPREPLY=()
    local match
    while IFS= read -r match; do
        COMPREPLY+=("$match")
    done < <(
        compgen -W "$words" -- "$current"
        [[ -z $files ]] || compgen -f -- "$current"
    )
}

complete -o default -o filenames -F _polarcons polarcons
