#!/usr/bin/env bash
# Pong and the light pen by real keys and mouse, their replay, and the File menu's dialog.
examples=$(cd "$(dirname "$0")/../../docs/examples" && pwd)
source "$(dirname "$0")/desk.sh"
cp "$examples"/{pong,paint}.dl .

open_window pong.dl --record-input keys.txt --png played.png
await title_has 'playing'
press Escape
await title_has 'running'
press 2 F2
await title_has 'playing'
await shows 144 390 ffffff # the bat
xdotool keydown Up
await shows 144 200 ffffff
xdotool keyup Up
score=$(look_of 603 141 24 8)
has_scored() { [[ $(look_of 603 141 24 8) != "$score" ]]; }
press space # serves, and does not pause
await has_scored
title_has 'playing'
close_window
grep -q 'down space' keys.txt
"$RASTERLAB" run pong.dl --headless --input keys.txt --png again.png $(sed -n 's/# replay with//p' keys.txt) >/dev/null
cmp played.png again.png

open_window pong.dl
await title_has 'playing'
press ctrl+o
await title_has 'running'
xdotool type paint.dl
press Return
await title_has 'paint.dl on default: playing'
press Escape 2 F2
await shows 400 400 ffffff
xdotool mousemove 203 158 mousedown 1 # the green swatch
sleep 0.5
xdotool mouseup 1 mousemove 300 400 sleep 0.5 mousedown 1
await shows 300 400 00aa00
xdotool mousemove 500 400
await shows 400 400 00aa00
xdotool mouseup 1
press c
await shows 400 400 ffffff
close_window
