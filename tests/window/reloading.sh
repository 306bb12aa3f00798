#!/usr/bin/env bash
# A save, a save by renaming, a save with errors, and the menu of examples.
source "$(dirname "$0")/desk.sh"

echo '.include "color.inc"' >p.dl
echo 'lut 0, 0x102030' >color.inc
open_window p.dl
press 2
await shows 400 400 102030

echo 'lut 0, 0x405060' >new && mv new color.inc
await shows 400 400 405060

echo 'ltu 0, 0x708090' >p.dl
await title_has 'with errors'
await shows 2 60 481818 # the message's box
shows 400 400 405060

echo 'lut 0, 0x708090' >p.dl
await shows 400 400 708090
await title_has 'p.dl on default: halted - rasterlab'

click 150 10
await shows 150 24 252932 # the menu is open
click 200 121
await shows 440 112 252932 # and the last subject
click 396 123
await title_has 'cube.dl on default: running'
close_window
