#!/usr/bin/env bash
# What is too large for a small screen, or for a texture, still shows.
SCREEN=1024x600
source "$(dirname "$0")/desk.sh"

echo 'lut 0, 0x102030' >p.dl
open_window p.dl -m tv-625
# The gauge of the monitor's top line rate has its figures on a line of their own.
for _ in {1..4}; do click 900 280 5; done # scrolls the statistics to their end
point_at 2 2
await shows 742 520 24523f
has_text() { for x in {960..990}; do shows "$x" "$1" e4e7ec && return; done; }
await has_text 520

# With large text, the tool bar's last control moves to a second line, and works there.
press t
await shows 200 106 2f3541
click 200 120
await shows 240 146 252932 # its list is open
close_window

# 16,400 rows are more than OpenGL's textures have.
# Mesa's driver keeps some memory, and is unloaded before leaks are looked for.
export ASAN_OPTIONS=${ASAN_OPTIONS:-}:detect_leaks=0
SDL_RENDER_DRIVER=opengl open_window p.dl --mode raw:128x16@60 --set framebuffer.offscreen_rows=16384
press 4
await shows 168 35 2f6aa8 # the view's button is lit
await shows 365 500 102030
close_window
