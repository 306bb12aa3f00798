#!/usr/bin/env bash
# The tints by engine and overdraw, and z; and looking at engines changes nothing.
source "$(dirname "$0")/desk.sh"

# In black, so that a tint is three quarters of its colour. The near triangle covers the far one's top.
cat >p.dl <<'END'
        depth_test less
again:  clear
        clear_depth
        triangle 0, 0, 90, 0, 32, 0, 90, 0, 0, 24, 90, 0
        triangle 0, 0, 10, 0, 16, 0, 10, 0, 0, 12, 10, 0
        swap
        jump again
END
options=(p.dl --mode '0.1 32 34 38 40 24 26 28 30' --set framebuffer.buffers=2
    --set framebuffer.depth_bits=8 --set rasterizer.engines_x=2 --set rasterizer.partition=primitives --json)
near='100 200' far='450 200' neither='700 600'
open_window "${options[@]}"
press o
await shows $near 249054
await shows $far 2448a8
await shows $neither 181818
press e
await shows $near 309648
await shows $far ae3636
press z
await shows $near ffffff
await shows $far 404040
await shows $neither 102040
press z
await shows $near 000000
press 4
click 437 68 # the z-buffer
await shows $near ffffff
close_window

open_window "${options[@]}" --frames 60
press --delay 60 e 3 7 o 4 6 z || true
wait "$program"
"$RASTERLAB" run --headless "${options[@]}" --frames 60 | diff - report
