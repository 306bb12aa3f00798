#!/usr/bin/env bash
# Other layouts, and held keys. Numbers are X's codes for the places of keys.
REPEAT=r
source "$(dirname "$0")/desk.sh"
control=37 us_2=11 us_q=24 us_r=27 us_i=31 us_a=38 us_s=39

printf 'lut 0, 0x102030\nagain: color 1\n' >p.dl
printf 'color 2\n%.0s' {1..999} >>p.dl
echo 'jump again' >>p.dl

# Russian has no Latin letters, so they are where a US keyboard has them.
setxkbmap ru
open_window p.dl
press space $us_r
await title_has 'lut at p.dl:1'
press $us_i
await title_has 'p.dl:2'
press $control+$us_q
wait "$program"

# AZERTY swaps A and Q, and its digits need Shift.
setxkbmap fr
open_window p.dl
press $us_2
await shows 400 400 102030
press $control+$us_s
await lacks 400 400 102030 # dimmed behind the dialog
press --delay 200 End $control+$us_q x Return
await test -f x
await shows 400 400 102030
press $control+$us_a
wait "$program"

# A held step repeats. A held screenshot or switch does not.
setxkbmap us
open_window p.dl
press 2 space r
await title_has 'lut at p.dl:1'
xdotool keydown i
await eval '[[ $(title) == *p.dl:[1-9][0-9]* ]]'
xdotool keyup i keydown F12 sleep 1.5 keyup F12 key r
await title_has 'lut at p.dl:1'
[[ $(echo rasterlab-*.png) == rasterlab-1.png ]]
xdotool keydown space
await title_has running
for _ in {1..30}; do
    sleep 0.05
    title_has running
done
xdotool keyup space
close_window
