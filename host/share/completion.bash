# Bash completion for rasterlab. It asks the program for its options, machines and keys.

_rasterlab_names() { "$1" list "$2" --json 2>/dev/null | sed -n 's/^ *"name": "\(.*\)",$/\1/p'; }

_rasterlab() {
    local program=$1 word=$2 before=$3 choices
    if ((COMP_CWORD == 1)); then
        choices="run budget sweep measure export asm disasm test list --help --version"
    elif [[ $word == -* ]]; then
        choices=$("$program" "${COMP_WORDS[1]}" --help 2>/dev/null |
            sed -n 's/^ \+\(-.,\)\? *\(--[a-z-]*\).*/\2/p')
    else
        case $before in
            -m | --machine) choices=$(_rasterlab_names "$program" machines) ;;
            --mode) choices="ntsc pal $("$program" list modes | awk '$2 ~ /@/ { print /^vga/ ? $1 : $2 }')" ;;
            --set | --vary)
                choices=$(_rasterlab_names "$program" keys | sed 's/$/=/')
                compopt -o nospace 2>/dev/null
                ;;
            export) choices="verilog vhdl c devicetree" ;;
            list) choices="machines examples parts modes instructions keys" ;;
        esac
    fi
    mapfile -t COMPREPLY < <(compgen -W "$choices" -- "$word")
}

# Where nothing matches, file names are offered.
complete -o default -F _rasterlab rasterlab
