# Moves to a scratch folder, which goes when the script ends.
set -euo pipefail
root=$(cd "$(dirname "${BASH_SOURCE[0]}")/../.." && pwd)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"

# try_tutorial SOURCE [CMAKE OPTIONS]
try_tutorial() {
    cp -r "$1" source
    cmake -S source -B tutorial -G Ninja --log-level=WARNING "${@:2}"
    ninja -C tutorial my_rasterlab round_rect_test | tail -n 30
    tutorial/round_rect_test --gtest_brief=1
    tutorial/my_rasterlab run source/buttons.dl --headless --profile >profile
    grep -E '^ *fill_round_rect +5 ' profile
}
