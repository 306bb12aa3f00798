#!/usr/bin/env bash
# usage: run.sh BUILD TARGET [LIBFUZZER OPTIONS]
# Seeds one fuzz target and runs it. What it learns and finds stays in BUILD/fuzz/TARGET.
set -euo pipefail
build=$1 target=$2
shift 2
root=$(cd "$(dirname "$0")/../.." && pwd)
samples=$root/tests/samples
work=$build/fuzz/$target
mkdir -p "$work/seeds" "$work/corpus"
cd "$work/seeds"

one_per_line() { split -l 1 - line-; }
instruction_examples() {
    "$build/rasterlab" list instructions --json | sed -n 's/^ *"example": "\(.*\)",\?$/\1/p' |
        sed 's/\\"/"/g' | while IFS= read -r example; do
            n=$((${n:-0} + 1))
            printf '%b\n' "$example" >"$n.dl"
        done
}

case $target in
    assembler)
        instruction_examples
        cp "$root"/docs/examples/{first,paint,tested,dither,fill-race}.dl "$samples"/{displays.dl,format-3/program.dl} .
        printf '%s\n' 'a: .word 1' 'let [a] += min(r1, [a + r0]) * -2' 'if r0 && !r1 || [a] > 1' '.x: halt' \
            'else if r2 ? 1 : r3' 'b:' '.x: jump .x' 'endif' >formulas.dl
        printf '%s\n' '.font F, "f", 8' '.palette P, "p"' '.ramp R, 4, 0, 0xFF8000' '.include "x"' \
            '.mesh M, "m", 9' 'mesh M' '.word 1, 2' '.space 3' '.machine "dac.bits=6"' '.machine "vga"' >directives.dl
        printf '%s\n' '.if WIDTH' '.rept 2, I' '.word I' '.end' '.else' ".picture P, '*', 9" '1.*' '.end' '.end' >blocks.dl
        ;;
    binary)
        instruction_examples
        cp "$root"/docs/examples/{planet.png,gear.obj} .
        printf '.font F, "%s"\nfont F\ntext 1, 1, "Lj"\n' "$samples/fonts/tiny.bdf" >font.dl
        printf '.image I, "%s"\npalette I\nimage 1, 1, I\n' "$samples/images/guns.ppm" >image.dl
        for source in *.dl; do "$build/rasterlab" asm "$source" -o "${source}b"; done
        rm ./*.dl planet.png gear.obj
        for format in 2 3; do cp "$samples/format-$format/program.dlb" "format-$format.dlb"; done
        ;;
    font)
        cp "$samples"/fonts/* .
        { printf '\x36\x04\x02\x01' && head -c 256 /dev/zero && printf 'A\0\xFF\xFF%.0s' {1..256}; } >1.psf
        printf '\x72\xB5\x4A\x86\0\0\0\0\x20\0\0\0\1\0\0\0\1\0\0\0\2\0\0\0\1\0\0\0\x09\0\0\0\xFF\x80A\xFEab\xFF' >2.psf
        head -c 2048 /dev/zero >8x8.rom
        sed 's/ISO10646/JISX0208.1983/' tiny.bdf >legacy.bdf
        ;;
    input) cp "$samples"/input/* . ;;
    machine)
        cp "$root"/emulator/description/presets/* "$samples"/machines/*.toml .
        for part in "$root"/emulator/description/parts/*; do
            echo 'video.mode = "raw:16x8@10000"' | cat - "$part" >"${part##*/}"
        done
        "$build/rasterlab" list keys --mode '4 32 34 38 40 24 25 26 28' | sed 's/ *#.*//' >all-keys.toml
        n=0
        for keys in 'video.scale_x=2 video.scale_y=2 framebuffer.line_buffer=true crt.kind="panel"' \
            'framebuffer.layout="tight" framebuffer.planes=5 framebuffer.buffers=3' \
            'framebuffer.kind="cells" framebuffer.tile_memory="shared" framebuffer.cell_width=5' \
            'framebuffer.kind="runs" framebuffer.window_bits=2' \
            'framebuffer.kind="bands" framebuffer.band_rows=3' \
            'layer1.kind="bitmap" layer1.blend="alpha" layer1.width=9 layer2.kind="cells" sprites.count=2'; do
            { echo 'video.mode = "4 32 34 38 40 24 25 26 28"' && tr ' ' '\n' <<<"$keys"; } >"display-$((++n)).toml"
        done
        printf 'base = "1"\nmemory.kind = "psram"\n\fbase = "2"\n\f' | cat - sdram-host.toml >bases.toml
        ;;
    mesh)
        cp "$samples"/format-2/*.{obj,stl} .
        { head -c 80 /dev/zero && printf '\1\0\0\0' && head -c 24 /dev/zero &&
            printf '\0\0\x80\x3F\0\0\0\0\0\0\0\0\0\0\0\0%.0s' 1 2 | head -c 26; } >binary.stl
        cp "$samples"/models/* .
        ;;
    modes)
        cp "$samples"/modes/* .
        for language in verilog vhdl c; do "$build/rasterlab" export $language >timing.$language; done
        echo 'm = { .clock = 9000, .hdisplay = 480, .hsync_start = (480 + 2) * 1, .hactive = {1, 2, 3}, .flags = A|B };' >drm.c
        printf '%b' "$(sed 's/ *\(..\)/\\x\1/g' edid.hex | tr -d '\n')" >edid.bin
        od -Ax -tx2 edid.bin >edid.od
        # A wrong checksum is only a warning, so these reach DisplayID, HDMI's VICs and the VTB.
        n=0
        for block in '\x70\x12\x17\0\0\x03\0\x14\x55\x5E\0\4\xFF\x09\x9F\0\x2F\x80\x1F\0\x9F\5\x28' \
            '\2\3\x10\0\x6B\3\x0C\0\x10\0\0\0\x20\0\x20\1' '\x10\1\0\1\1\xC1\x18\x28\x81\x80'; do
            { head -c 128 edid.bin && printf '%b' "$block" && head -c 128 /dev/zero; } >"$((++n)).bin"
        done
        ;;
    options)
        printf '%s\n' m{,cvt:,cvt-rb:,cvt-rb2:,gtf:,raw:}800x600i@60 mdmt:0x23 mvic:5 mpal \
            m1080p60 m800x600_60.00 mvga:320x200@70 'mtiming:9 480 2 41 2 272 2 10 2 vscan 2' \
            'm25.2 640 656 752 800 480 490 492 525 -hsync doublescan' smemory.cycle_ns=1e2 \
            smemory.kind=dram vmemory.cycle_ns=1,5:9:0.5 vvideo.mode=pal,ntsc \
            smemory.part=aps6404l 'smemory.slots=[2,8:32:8]' vmemory.slots=0:90:30,7 smemory.trcd=1 \
            wfeasible 'wbus.free>=0.3' 'wlimits.fifo.needed<9' winstructions.line.ns=1 \
            vframebuffer.kind=cells,runs,bands slayer2.kind=bitmap vvideo.scale_x=1:4:1 scrt.kind=panel | one_per_line
        printf 'vdac.bits=1:8:1\n2/3' >shard
        ;;
    palette)
        cp "$samples"/palettes/* .
        printf 'RIFF\x14\0\0\0PAL data\x08\0\0\0\0\3\1\0\1\2\3\0' >riff.pal
        { head -c 768 /dev/zero && printf '\0\2\0\1'; } >two.act
        printf '\1\2\3' >raw.pal
        ;;
    picture)
        cp "$samples"/images/* .
        printf 'P4 9 1 \x80\x80' >bits.pbm
        printf 'P6 1 1 999 \1\1\2\2\3\3' >deep.ppm
        for writer in ppmtobmp 'ppmtobmp -bpp 24' 'ppmtobmp -os2' pamtogif ppmtopcx 'ppmtopcx -8bit' \
            'ppmtopcx -24bit' ppmtoilbm 'ppmtoilbm -hamforce' 'ppmtoilbm -24force' \
            pnmtojpeg pamtotga 'pamtotga -rgb -norle'; do
            $writer <guns.ppm >"${writer// /}" 2>/dev/null
        done
        "$build/rasterlab" run --headless --frames 1 --mode raw:4x4@1000 --png tiny.png >/dev/null
        ;;
    waveform)
        small=(--headless --frames 3 --mode '1 4 5 6 7 3 4 5 6')
        "$build/rasterlab" run "${small[@]}" --vcd one.vcd
        "$build/rasterlab" run "${small[@]}" --vcd-to 100us --vcd more.vcd
        "$build/rasterlab" run "${small[@]}" --set memory.kind=sdram --set memory.burst_words=1 --vcd-to 45us --vcd sdram.vcd
        sed '/comment\| blank /d; /^[01]C$/d' more.vcd >bare.vcd
        ;;
    words) cp "$samples"/format-3/map.csv "$samples"/palettes/four.mem . ;;
esac >/dev/null
RASTERLAB_FUZZ=$target exec "$build/rasterlab_fuzz" -max_len=4096 -timeout=25 -rss_limit_mb=3000 \
    -verbosity=0 -print_final_stats=1 "-artifact_prefix=$work/" "$@" "$work/corpus" "$work/seeds"
