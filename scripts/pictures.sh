#!/usr/bin/env bash
# Renders the manual's pictures again. Usage: pictures.sh BUILD_FOLDER
set -euo pipefail
cd "$(dirname "$0")/.."
PATH=$(realpath "$1/bin"):$PATH
pictures=$PWD/docs/pictures
scratch=$(mktemp -d)
trap 'rm -r "$scratch"' EXIT

draw() {
    local file=$1
    shift
    sightline view "$@" --set antialiasing=16 --out "$file"
}

# A trial as the participant sees it. Drawn large, since the bar's lettering has a least size.
template() {
    draw "$scratch/screen.png" "$@" --screen --size 900x630
    ffmpeg -v error -y -i "$scratch/screen.png" -vf scale=600:420:flags=lanczos "$pictures/$1.png"
}

template gauge-figure --row 2 --condition style=outlined
template volume-lighting --row 1 --condition lighting=occlusion
template path-tracing --row 1 --condition viewing=mono --condition motion=still
template clusters --row 4 --condition turning=free --condition cue=hue
template tube-depth --row 1 --condition projection=perspective --condition lighting=global
template vessel-depth --row 1 --condition cue=chromadepth
template mesh-quality --row 3
template mental-rotation --row 104
template depth-threshold
template docking --row 7 --condition cue=shadows
template pointing --condition walls=see-through --set seed=6 --set view.position=0,1.6,15
template vector-field --row 3 --condition curves=tubes --condition viewing=mono --set stereo=off
template shadow-placement --row 1 --condition shadows=with --condition viewing=mono
template dynamic-transparency --condition scenario=walkthrough --condition transparency=active \
    --set seed=1
template shading --condition shading=occlusion

# The plain picture, and then the example shaders.
number=0
for setting in shading={phong,toon,gooch} effects={fog,chromadepth,outlines,depth-halos,depth-of-field}; do
    draw "$scratch/$((++number)).png" --set abstract.objects=60 --set "$setting" --size 320x320
done
ffmpeg -v error -y -i "$scratch/%d.png" -vf tile=4x2 -frames:v 1 "$pictures/own-shaders.png"

# What a page's own example draws.
example() {
    scripts/run_examples.sh "docs/$1.md" "$scratch/$1"
    cp "$scratch/$1/$2.png" "$pictures/$3.png"
}

example tutorial conditions tutorial
example focus-context presets focus-presets
example video edges focus-edges
