#!/usr/bin/env bash
# Source beyond Latin-1 is drawn with glyphs of its own, not as question marks.
source "$(dirname "$0")/desk.sh"

# The comment is line 1; the colour tells when the file has been loaded.
show_comment() {
    printf '; %s\nlut 0, 0x%s\n' "$1" "$2" >new && mv new p.dl
    await shows 300 400 "$2"
}
comment() { look_of 824 235 100 14; }
is_new() { ! comment | grep -qxFf seen; }

echo 'lut 0, 0x101010' >p.dl
open_window p.dl
press 2 7
await shows 1150 68 2f6aa8 # the debugger's tab is lit
show_comment '????' 202020
comment >seen
color=303030
for word in 'αβγδ' 'ΩΣΠΛ' 'ждля' 'łőčş'; do
    show_comment "$word" $color
    await is_new
    comment >>seen
    color=$((color + 1))
done
close_window
