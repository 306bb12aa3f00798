#!/usr/bin/env bash
# usage: installed.sh BUILD
# Installs into a scratch prefix, moves it, and uses it from another folder.
source "$(dirname "$0")/common.sh"

cmake --install "$1" --prefix staging >/dev/null
mv staging prefix
prefix/bin/rasterlab run --headless --frames 3 --png demo.png --strict
prefix/bin/rasterlab test prefix/share/rasterlab/examples
ls demo.png prefix/share/{man/man1/rasterlab.1,vim/vimfiles/syntax/rasterlab.vim,rasterlab/vscode/package.json}
diff <(ls prefix/include/rasterlab) <(printf '%s.hpp\n' bench datapath fragment geometry instruction step style time)

source prefix/share/bash-completion/completions/rasterlab
completes() {
    local expected=$1
    shift
    COMP_WORDS=("$@") COMP_CWORD=$(($# - 1))
    (set +e && _rasterlab prefix/bin/rasterlab "${@: -1}" "${@: -2:1}" && [[ ${COMPREPLY[*]} == "$expected" ]])
}
completes budget rasterlab b
completes --crt-png rasterlab run --cr
completes --machine rasterlab run --ma
completes amiga-ocs rasterlab budget -m am
completes memory.bus_bits= rasterlab sweep --vary memory.bus

try_tutorial prefix/share/rasterlab/firmware-tutorial -DCMAKE_PREFIX_PATH="$PWD/prefix"
grep -x 'CMAKE_BUILD_TYPE:STRING=Release' tutorial/CMakeCache.txt
