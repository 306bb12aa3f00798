#!/usr/bin/env bash
# A store that runs past its table is found by a click on the word that it spoils.
source "$(dirname "$0")/desk.sh"

cat >p.dl <<'END'
table:  .word 0, 0
lives:  .word 3
again:  call note
        add r0, 1
        mod r0, 3
        wait_vblank
        jump again
note:   store 9, table, r0
        ret
END
open_window p.dl
press space r 7
await title_has 'call at p.dl:3'
await shows 1150 68 2f6aa8
click 785 222 # lives
press space
await title_has 'ret at p.dl:9 (lives went from 3 to 9 by store at p.dl:8)'
press x
await title_has 'add at p.dl:4'
press c n n n n n
await title_has 'add at p.dl:4'

press F9
printf '; %s\n' one two three | cat - p.dl >new && mv new p.dl
await title_has 'call at p.dl:6'
press space
await title_has 'add at p.dl:7 (breakpoint)'
close_window
