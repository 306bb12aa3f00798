#!/usr/bin/env bash
# Every view and panel at two sizes leaves the run as it would be headless.
source "$(dirname "$0")/desk.sh"

options=(--mode pal --set memory.kind=dram --set framebuffer.buffers=2 --json)
open_window "${options[@]}"
for size in '640 420' '1180 720'; do
    xdotool windowsize "$window" $size
    press --delay 60 3 6 4 7 2 0 u 1 5 F1 t t Escape Down Down Up Up Tab Tab
done
press space
await title_has paused
press f f l b
await title_has paused
close_window

open_window --frames 100 "${options[@]}"
press --delay 60 3 4 1 || true
wait "$program"
"$RASTERLAB" run --headless --frames 100 "${options[@]}" | diff - report
