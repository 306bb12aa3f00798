#!/usr/bin/env bash
# usage: follow.sh BUILD PAGE [--update]
# Follows a page of the manual in a scratch folder. Of its fenced blocks,
#   asm NAME, toml NAME  is saved as that file, and so are obj NAME and verilog NAME;
#   sh                   is run, and must succeed;
#   text                 has only lines that the sh block before it printed;
#   cpp, cmake           has only lines of the firmware tutorial;
#   bash                 is left out: it builds, installs, or needs other programs.
# Its links must lead somewhere, and the plots that it makes must be the manual's.
set -euo pipefail
root=$(cd "$(dirname "$0")/../.." && pwd)
page=$root/$2
export PATH=$1:$PATH
unset DISPLAY WAYLAND_DISPLAY
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"
ln -s "$root/docs" docs

fail() {
    echo "$page:$number: $*" >&2
    exit 1
}
all_lines_in() { # FILE...: but for white space
    local line
    while read -r line; do
        [[ $line == ... ]] || grep -qF -- "$line" <(cat "$@" | tr -s ' ') || fail "not in $*: $line"
    done < <(tr -s ' ' <.block)
}
end_block() {
    case $kind in
        asm\ * | obj\ * | toml\ * | verilog\ *) cp .block "${kind#* }" ;;
        sh) bash -eo pipefail .block </dev/null >.output 2>&1 || fail "failed: $(<.output)" ;;
        text) all_lines_in .output ;;
        cpp | cmake) all_lines_in docs/firmware-tutorial/* ;;
    esac
}
check_link() {
    local file=${1%%#*}
    file=${file:+$(dirname "$page")/$file}
    [[ -e ${file:=$page} ]] || fail "no such file: $1"
    [[ $1 != *#* ]] || grep -qix "#* ${1##*#}" <(tr -d '][' <"$file" | tr ' ' - | sed 's/-/ /') || fail "no such heading: $1"
}

number=0 inside=false
while IFS= read -r line; do
    number=$((number + 1))
    if [[ $line == '```'* ]] && $inside; then
        inside=false
        end_block
    elif [[ $line == '```'* ]]; then
        inside=true kind=${line#'```'}
        : >.block
    elif $inside; then
        printf '%s\n' "$line" >>.block
    elif [[ -z ${3:-} ]]; then
        while [[ $line =~ \]\(([^\)]*)\)(.*) ]]; do
            line=${BASH_REMATCH[2]}
            check_link "${BASH_REMATCH[1]}"
        done
    fi
done <"$page"

for plot in $(grep -o 'pictures/[a-z-]*\.svg' "$page" || true); do
    [[ -z ${3:-} ]] || cp "${plot#*/}" "docs/$plot"
    cmp -s "${plot#*/}" "docs/$plot" || fail "$plot is out of date; run ./dev manual"
done
