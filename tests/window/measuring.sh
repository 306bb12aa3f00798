#!/usr/bin/env bash
# `measure --window` shows each frame while the pipe is still open, and keeps the last.
source "$(dirname "$0")/desk.sh"

printf '%s\n' 'lut 0, 0xFF0000' 'wait_vblank' 'wait_vblank' 'wait_vblank' 'lut 0, 0x0000FF' >p.dl
"$RASTERLAB" run p.dl --headless --frames 6 --mode '0.25 64 66 70 80 48 49 51 52' --vcd d.vcd --vcd-to 1s >/dev/null
mkfifo pipe
"$RASTERLAB" measure pipe --window --set crt.kind=panel --json >report &
program=$!
exec 3>pipe
half=$(($(wc -c <d.vcd) / 2))
head -c "$half" d.vcd >&3
await find_window
xdotool windowmove "$window" 0 0 windowfocus --sync "$window"
await shows 590 360 ff0000

tail -c "+$((half + 1))" d.vcd >&3
exec 3>&-
await title_has 'frame 5, 64x48@60.1; the dump has ended'
await shows 590 360 0000ff
press Escape
wait "$program"
grep -q '"frames": 6' report
