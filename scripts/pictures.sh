#!/usr/bin/env bash
# Renders the README's pictures again. Usage: pictures.sh BUILD_FOLDER
set -euo pipefail
cd "$(dirname "$0")/.."
sightline=$1/bin/sightline

picture() {
    local name=$1 settings=()
    shift
    for setting; do
        settings+=(--set "$setting")
    done
    "$sightline" view "${settings[@]}" --size 560x400 --out "docs/pictures/$name.png"
}

"$sightline" view demo --condition scenario=walkthrough --condition transparency=active \
    --set seed=1 --screen --size 1120x600 --out docs/pictures/trial.png
picture abstract occlusion=dynamic-transparency
picture vehicle scenario=vehicle occlusion=focus-context
picture particles scenario=particles shading=diffuse-interreflection
picture city scenario=city camera=curved
picture molecule scenario=molecule shading=ambient-occlusion molecule.colours=chemical
picture volume scenario=volume

# The plain picture, and then the example shaders.
tiles=$(mktemp -d)
trap 'rm -r "$tiles"' EXIT
number=0
for setting in shading={phong,toon,gooch} effects={fog,chromadepth,outlines,depth-halos,depth-of-field}; do
    "$sightline" view --set abstract.objects=60 --set "$setting" --set antialiasing=16 \
        --size 320x320 --out "$tiles/$((++number)).png"
done
ffmpeg -v error -y -i "$tiles/%d.png" -vf tile=4x2 -frames:v 1 docs/pictures/own-shaders.png
