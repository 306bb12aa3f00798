#!/usr/bin/env bash
# Pause, steps both ways, and breakpoints.
source "$(dirname "$0")/desk.sh"

cat >p.dl <<'END'
        lut 1, 0xFF0000
        lut 2, 0x00FF00
again:  background 1
        clear
        wait_vblank
        wait_vblank
        background 2
        clear
        wait_vblank
        wait_vblank
        jump again
END
open_window p.dl
await title_has 'p.dl on default: running'
click 343 35 # Pause
await title_has paused
press r
await title_has 'lut at p.dl:1'
press 2 i
await title_has 'lut at p.dl:2'
await shows 400 400 000000
for line in 3 4 5 6 7; do
    press i
    await title_has "p.dl:$line"
done
await shows 400 400 ff0000
press b
await title_has 'wait_vblank at p.dl:6'

press 7
await shows 1150 68 2f6aa8 # the debugger's tab is lit
click 900 412              # line 11 of the source
press space
await title_has 'jump at p.dl:11 (breakpoint)'
await shows 300 400 00ff00
press c f f
await title_has 'paused'

point_at 300 400
press c c # each key takes a picture, so the mouse has been seen
press w space
await title_has 'written by clear'
close_window
grep -q 'underflow pixels' report
