# Source this to drive the real window with keys and mouse, on a display of its own and in a
# scratch folder. RASTERLAB is the program. SCREEN may set the display's size, and
# REPEAT=r makes held keys repeat.
set -euo pipefail
scratch=$(mktemp -d)
trap 'kill $(jobs -p) 2>/dev/null || true; wait; rm -rf "$scratch"' EXIT
cd "$scratch"

# await COMMAND...: until it succeeds, for at most a minute.
await() {
    local deadline=$((SECONDS + 60))
    until "$@"; do
        if ((SECONDS > deadline)); then
            echo "line ${BASH_LINENO[-2]}: waited in vain for: $*" >&2
            echo "the title is: $(title)" >&2
            exit 1
        fi
        sleep 0.05
    done
}

Xvfb -displayfd 3 -screen 0 "${SCREEN:-1180x720}x24" -fbdir . -nolisten tcp -noreset "${REPEAT:--r}" 3>display 2>xvfb.log &
await test -s display
export DISPLAY=:$(<display)
unset WAYLAND_DISPLAY SDL_VIDEODRIVER

find_window() { window=$(xdotool search --onlyvisible --name ' - rasterlab$' 2>/dev/null); }
open_window() {
    "$RASTERLAB" run "$@" >report &
    program=$!
    await find_window
    xdotool windowmove "$window" 0 0 windowfocus --sync "$window"
    point_at 2 2
}
close_window() {
    press ctrl+q
    wait "$program"
}

press() { xdotool key "$@"; }
point_at() { xdotool mousemove "$1" "$2"; }
click() { xdotool mousemove "$1" "$2" click "${3:-1}"; }

title() { xdotool getwindowname "$window"; }
title_has() { [[ $(title) == *"$1"* ]]; }

# color_at X Y: RRGGBB, from the screen's file, whose header is 25 big-endian words.
color_at() {
    local header
    read -ra header < <(od -An -N100 -w100 -tu4 --endian=big Xvfb_screen0)
    od -An -N4 -tx4 -j $((header[0] + 12 * header[19] + header[12] * $2 + 4 * $1)) Xvfb_screen0 | cut -c4-
}
shows() { [[ $(color_at "$1" "$2") == "$3" ]]; }
lacks() { ! shows "$@"; }

# look_of X Y WIDTH HEIGHT: a checksum of that part of the screen.
look_of() {
    local header y
    read -ra header < <(od -An -N100 -w100 -tu4 --endian=big Xvfb_screen0)
    for ((y = $2; y < $2 + $4; ++y)); do
        od -An -v -N$((4 * $3)) -tx4 -j $((header[0] + 12 * header[19] + header[12] * y + 4 * $1)) Xvfb_screen0
    done | cksum
}
