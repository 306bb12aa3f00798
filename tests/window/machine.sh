#!/usr/bin/env bash
# Changing the machine by mouse and key, and saving it.
source "$(dirname "$0")/desk.sh"

echo 'lut 0, HEIGHT << 8 | PLANES' >p.dl
open_window p.dl
press 2
await shows 400 400 01e008

click 1030 68 # the Machine tab
await shows 990 68 2f6aa8
click 1016 236 # the left end of the slider for planes
await shows 400 400 01e001

press ctrl+s
await lacks 990 68 2f6aa8 # dimmed behind the dialog
xdotool type --delay 100 saved.toml
press Return
await test -f saved.toml
grep -x 'planes = 1' saved.toml

press F12
await test -f rasterlab-1.png
press m
await title_has 'p.dl on fpga'
close_window
"$RASTERLAB" budget -m saved.toml | grep '1 plane '
