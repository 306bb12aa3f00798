#!/usr/bin/env bash
# Builds the tutorial with FetchContent from a git repository of the work tree, without the window.
source "$(dirname "$0")/common.sh"

mkdir repository
tar -C "$root" -c --exclude=node_modules CMakeLists.txt cmake docs emulator firmware host | tar -C repository -x
git -C repository init -q -b main
git -C repository add .
git -C repository -c user.name=test -c user.email=test@localhost -c commit.gpgsign=false commit -qm snapshot

try_tutorial "$root/docs/firmware-tutorial" -DRASTERLAB_GIT="file://$PWD/repository" \
    -DCMAKE_BUILD_TYPE=None -DRASTERLAB_WINDOW=OFF -DRASTERLAB_UNIT=library -DCMAKE_DISABLE_FIND_PACKAGE_SDL2=ON --no-warn-unused-cli
tutorial/my_rasterlab run --frames 1 2>notes >/dev/null
grep 'this build has no window' notes
