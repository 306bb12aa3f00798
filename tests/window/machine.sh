#!/usr/bin/env bash
# Changing the machine by mouse and key, and saving it.
source "$(dirname "$0")/desk.sh"

echo 'lut 0, HEIGHT << 8 | PLANES' >p.dl
open_window p.dl
press 2
await shows 400 400 01e008

click 1030 68 # the Machine tab
await shows 990 68 2f6aa8
click 1023 198 # the left end of the slider for planes
await shows 400 400 01e001

press ctrl+s
await lacks 990 68 2f6aa8 # dimmed behind the dialog
xdotool type --delay 100 saved.toml
press Return
await test -f saved.toml
grep -x 'planes = 1' saved.toml
await shows 990 68 2f6aa8 # the dialog has gone, and no longer takes the keys

press F12
await test -f rasterlab-1.png
press m
await title_has 'p.dl on one-plane'
close_window
"$RASTERLAB" budget -m saved.toml | grep '1 plane '

# A program's own preset, and a part from the list.
printf '%s\n' '.machine "fpga-sdram"' >p.dl
open_window p.dl --mode raw:64x48@60
await title_has 'p.dl on fpga-sdram'
press 6
await shows 990 68 2f6aa8
differs() { [[ $(look_of "${@:2}") != "$1" ]]; }
header=$(look_of 1020 462 60 8)
click 1000 441 # the keys of the memory
await differs "$header" 1020 462 60 8
closed=$(look_of 1020 554 60 8)
kind=$(look_of 1020 244 60 8)
click 1080 466 # the part
await differs "$closed" 1020 554 60 8
click 1060 558 # edo-60
await differs "$kind" 1020 244 60 8
press ctrl+s
await lacks 990 68 2f6aa8
xdotool type --delay 100 edo.toml
press Return
await test -f edo.toml
grep -x 'cycle_ns = 104' edo.toml
close_window
