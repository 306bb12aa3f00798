#!/usr/bin/env bash
# usage: make.sh BUILD
# Makes the manual's plots and screenshots.
pictures=$(cd "$(dirname "$0")" && pwd)
root=$pictures/../..
examples=$root/docs/examples
RASTERLAB=$1/rasterlab
source "$root/tests/window/desk.sh"

"$pictures/models.sh"
for page in trade-offs sdram triangles; do
    "$root/tests/manual/follow.sh" "$1" docs/$page.md --update
done
count=0
for name in color-cycling raster-bars tearing terminal sprites cube fill-race pens dither; do
    "$RASTERLAB" run "$examples/$name.dl" --headless --frames 161 --png "$((++count)).png" >/dev/null
done
convert \( [1-3].png +append \) \( [4-6].png +append \) \( [7-9].png +append \) -append \
    -resize 50% -depth 8 -strip "$pictures/examples.png"
for name in torus gears; do
    "$RASTERLAB" run "$examples/$name.dl" --headless --frames 60 --png "$name.png" >/dev/null
done
convert torus.png gears.png +append -sample 50% -depth 8 -strip "$pictures/geometry.png"

if [[ -f $1/web-tests/lesson.png ]]; then
    convert "$1/web-tests/lesson.png" -strip -dither None -colors 255 "$pictures/web.png"
else
    echo "make.sh: web.png stays as it is; ./dev web --test makes a new one" >&2
fi

# still NAME FRAMES [OPTIONS]
still() {
    "$RASTERLAB" run "$examples/$1.dl" --headless --frames "$2" --png "$1.png" "${@:3}" &>/dev/null
}
still runner 172
still text-mode 290 -m mda
still windows 80
still moons 330
still skyline 3
still antialiasing 15
convert antialiasing.png -sample 200% -strip "$pictures/antialiasing.png"
convert \( runner.png -sample 200% text-mode.png -background black -gravity center -extent 720x480 +append \) \
    \( windows.png moons.png -extent 720x480 +append \) -append -depth 8 -strip "$pictures/display.png"
convert skyline.png -sample 50% -strip "$pictures/skyline.png"

# screenshot NAME [CONVERT OPTIONS]
screenshot() {
    sleep 1
    convert xwd:Xvfb_screen0 "${@:2}" -depth 8 -strip "$pictures/$1.png"
    close_window
}

# The README's tour: a few stills of each step, as an animation.
stills=100
film() {
    point_at 2 2
    sleep 0.7
    for _ in {1..6}; do
        cp Xvfb_screen0 "still-$((++stills)).xwd"
        sleep 0.1
    done
}
open_window "$examples/planes.lesson"
for x in 160 195 267 303 375; do
    click "$x" 682
    film
done
close_window
open_window "$examples/fifo.lesson"
film
screenshot lesson
convert -delay 20 still-*.xwd -resize 75% +dither -layers optimize "$pictures/tour.gif"

open_window --set memory.kind=dram
press 8 6
sleep 2
screenshot trade-offs

cp "$examples"/{workload,fill-race,sprites}.dl .
open_window workload.dl --set memory.kind=dram
press space r f 3 6
point_at 500 200
screenshot bus-map

open_window fill-race.dl
press space r 7 Down Down Down
press --delay 20 $(printf 'l %.0s' {1..230})
screenshot debugger

open_window sprites.dl
press 4
point_at 300 300
screenshot memory
