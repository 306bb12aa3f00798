#!/usr/bin/env bash
# Layers, cells, sprites and bands under scaling: the views show each, and looking changes nothing.
source "$(dirname "$0")/desk.sh"

cat >p.dl <<'END'
.bitmap BLOCK
        ########
        ########
        ########
        ########
.end
        lut 1, 0xFF0000
        lut 2, 0x00FF00
        lut 3, 0x0000FF
        color 3
        sprite 0, 0, 0, BLOCK
        tile 0, BLOCK
again:  layer 1
        color 2
        cell 2, 3, 0
        layer 0
        background 1
        clear
        swap
        jump again
END
options=(p.dl --mode '0.3 64 68 76 80 48 52 54 60' --set video.scale_x=2 --set video.scale_y=2
    --set framebuffer.buffers=3 --set layer1.kind=cells --set framebuffer.cell_height=4
    --set sprites.count=1 --set sprites.width=8 --set sprites.height=4 --json)
open_window "${options[@]}"
press 4
await shows 200 300 ff0000
click 116 93 # layer 1
await shows 200 300 000000
await shows 540 460 00ff00 # its cell
click 632 68 # the sprites
await shows 400 300 0000ff
click 571 68 # the tiles
await shows 20 132 e0e0e0

press 2
await shows 100 100 0000ff
await shows 540 430 00ff00
point_at 540 430
press c c # each key takes a picture, so the mouse has been seen
press w
await title_has 'of layer 1 written by cell'
press c b 3 7 1 Down
close_window

open_window "${options[@]}" --frames 60
press --delay 60 3 7 4 5 2 6 || true
wait "$program"
"$RASTERLAB" run --headless "${options[@]}" --frames 60 | diff - report

# Four bands of 1.6 ms. A row takes 0.8 ms, so the first band takes half its time and the third is late.
printf '%s\n' 'fill_rect 0, 0, 32, 1' 'fill_rect 0, 8, 32, 3' >p.dl
open_window p.dl --mode '0.1 32 34 38 40 16 20 22 30' --set framebuffer.kind=bands \
    --set framebuffer.band_rows=4 --set processor.clock_mhz=1 --set processor.cycles.band_word=100
press 3
await shows 150 668 3cc88c
await shows 150 635 2a2f38
await shows 540 630 f08a30
await shows 100 500 f08a30 # in the map
close_window
