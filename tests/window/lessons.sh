#!/usr/bin/env bash
# The first ten minutes: lessons, remedies, the map, examples on their own machines, and a copy.
SCREEN=1024x600
here=$(cd "$(dirname "$0")" && pwd)
source "$(dirname "$0")/desk.sh"

examples=$here/../../docs/examples

# saves LINE: the machine as it stands has that line.
saves() {
    rm -f saved.toml
    await shows 745 68 2f6aa8
    press ctrl+s
    await lacks 745 68 2f6aa8 # the panel's button is dimmed behind the dialog
    xdotool type --delay 50 saved.toml
    press Return
    await test -f saved.toml
    await shows 745 68 2f6aa8
    grep -x "$1" saved.toml
}

printf '%s\n' '#!/bin/sh' 'echo "$1" >edited' >editor
chmod +x editor
VISUAL=./editor open_window -m mac-plus

click 80 10
await shows 75 24 252932 # the menu is open
click 300 120            # the lesson on the FIFO
await title_has 'demo.dl on default'
await shows 103 505 2f3541 # the first remedy
saves 'fifo_words = 1'
click 150 505
point_at 2 2
await lacks 103 505 2f3541
saves 'fifo_words = 4'

# The map: a click on the red box for 32 planes at 160 Hz.
press 8
await shows 712 110 7c2824
click 712 110
point_at 2 2
press 1
saves 'planes = 32'

# An example takes none of those changes along.
click 150 10
await shows 150 24 252932
click 200 104
await shows 440 95 252932
click 396 155
await title_has 'runner.dl on console: '
[[ $(title) != *errors* ]] || exit 1

mkdir runner
press ctrl+e
await test -s edited
grep -x ./runner-2/runner.dl edited
cmp runner-2/runner.png "$examples/runner.png"
echo halt >runner-2/runner.dl
await title_has 'runner.dl on default: halted'
close_window

# In real time the window stops between frames, so a picture that does not tear never looks torn.
printf '%s\n' 'again: wait_vblank' 'add r0, 1' 'lut 0, r0' 'jump again' >frames.dl
open_window frames.dl
press 2
for _ in {1..4}; do
    await title_has running
    press space
    await title_has paused
    [[ $(color_at 300 80) == "$(color_at 300 530)" ]] || exit 1
    press space
done
close_window
