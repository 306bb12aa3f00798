#!/usr/bin/env bash
# Writes the examples' model and texture.
set -euo pipefail
cd "$(dirname "$0")/../examples"

LC_ALL=C awk 'function point(radius, turn, z) {
    printf "v %.1f %.1f %d\n", radius * cos(turn * 2 * pi) + 1e-9, radius * sin(turn * 2 * pi) + 1e-9, z
}
function rim(i, back) { return 1 + (i + 4 * teeth) % (4 * teeth) + back * 6 * teeth }
function bore(i, back) { return 1 + 4 * teeth + i % (2 * teeth) + back * 6 * teeth }
BEGIN {
    pi = atan2(0, -1); teeth = 12
    print "# A gear of " teeth " teeth, from docs/pictures/models.sh: quads, concave faces and no normals"
    split("78 100 100 78", radius); split("0 0.16 0.40 0.56", phase)
    for (z = 14; z >= -14; z -= 28) {
        for (i = 0; i < 4 * teeth; i++) point(radius[i % 4 + 1], (int(i / 4) + phase[i % 4 + 1]) / teeth, z)
        for (i = 0; i < 2 * teeth; i++) point(36, i / (2 * teeth), z)
    }
    for (i = 0; i < 4 * teeth; i++) print "f", rim(i, 0), rim(i, 1), rim(i + 1, 1), rim(i + 1, 0)
    for (i = 0; i < 2 * teeth; i++) print "f", bore(i, 0), bore(i + 1, 0), bore(i + 1, 1), bore(i, 1)
    for (t = 0; t < teeth; t++) {
        front = back = ""
        for (i = 0; i < 8; i++) {
            front = front " " (i < 5 ? rim(4 * t + i, 0) : bore(2 * t + 7 - i, 0))
            back = " " (i < 5 ? rim(4 * t + i, 1) : bore(2 * t + 7 - i, 1)) back
        }
        print "f" front "\nf" back
    }
}' >gear.obj

convert -size 32x32 xc:'#F0E4C8' +antialias \
    -fill '#E8602C' -draw 'rectangle 1,1 30,14' \
    -fill '#2C98B8' -draw 'rectangle 0,17 14,30 rectangle 17,17 31,30' -strip PNG8:bricks.png
