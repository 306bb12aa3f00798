#!/usr/bin/env bash
# A memory that moves bursts: the host, row misses and the FIFO show, and looking at them
# changes nothing.
source "$(dirname "$0")/desk.sh"

# 40 by 30 ticks of 10 us. Each ms the host reads 4 words: 10 us each, and 20 us to open their row.
echo halt >p.dl
options=(p.dl --mode '0.1 32 34 38 40 16 20 22 30' --set memory.kind=dram --set memory.cycle_ns=30000
    --set memory.page_cycle_ns=10000 --set memory.refresh_us=0 --set memory.arbitration=priority
    --set host.mb_per_s=0.016 --set host.burst_words=4 --json)
open_window "${options[@]}"
press 3
await shows 150 84 9a62e8 # the host, on line 0
await shows 100 84 b4bac4 # after its row miss
await shows 100 175 9a62e8 # on line 5 its row is open

# The graph is of the picture's first line, which begins with a full FIFO and drains half of it.
await shows 150 630 3d8fe0
await shows 760 630 2a2f38
await shows 760 665 3d8fe0
point_at 300 140 # in the vertical blanking it is empty
await shows 150 665 2a2f38
press space
await title_has paused
press f l b
await title_has paused
close_window

options=(--mode raw:128x64@60 --set memory.kind=sdram --set memory.arbitration=round-robin
    --set host.mb_per_s=2 --frames 60 --json)
open_window "${options[@]}"
press --delay 60 3 7 4 5 || true
wait "$program"
"$RASTERLAB" run --headless "${options[@]}" | diff - report
