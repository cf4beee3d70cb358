#!/usr/bin/env bash
# Builds Sightline and shows it at work: the demo with a display, a simulated study without one.
set -euo pipefail
cd "$(dirname "$0")"
scripts/install.sh run
scripts/build.sh release
PATH=$PWD/build/release/bin:$PATH
mkdir -p results

if [ -n "${DISPLAY:-}${WAYLAND_DISPLAY:-}" ]; then
    name=demo
    now=$(date +%F-%H%M%S)
    # Each demo starts afresh, and earlier ones are kept.
    for file in results/demo.db*; do
        [ ! -f "$file" ] || mv "$file" "results/$now-${file#*/}"
    done
    sightline run demo --db results/demo.db --windowed
else
    name=pilot
    echo "There is no display, so simulated participants take the study." >&2
    sightline pilot dynamic-transparency --db results/pilot.db
fi
database=results/$name.db
[ -f "$database" ] || exit 0

sightline-analyze export "$database" --out results
echo
if [ $name = pilot ]; then
    sightline-analyze anova "$database" --dv time_s --within transparency,scenario
else
    sightline-analyze describe "$database" --dv time_s --within transparency 2>/dev/null ||
        echo "There are too few answers to compare the two ways of showing the scenes."
fi
echo
sightline-analyze report "$database" --out results/report.html
echo "The database and the CSV files are in results/. Open results/report.html in a browser."
echo "To start a study of your own:"
printf "  export PATH=%q:\$PATH\n  sightline new my-study\n" "$PWD/build/release/bin"
