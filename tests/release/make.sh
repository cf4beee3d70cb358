#!/bin/bash
# Makes the fixtures with a released build. Usage: make.sh FOLDER_OF_PROGRAMS ARCHIVE.tar.xz
set -euo pipefail
here=$(dirname "$(realpath "$0")")
PATH=$(realpath "$1"):$PATH
archive=$(realpath "$2")

# The folder's name may be stored, so it says nothing about the machine.
mkdir /tmp/study
cd /tmp/study
export SIGHTLINE_CACHE=/tmp/study/cache
cp "$here"/study/* .
mkdir bundled plans begun finished exports replays pictures bakes

make_plans() {
    for order in balanced-latin-square latin-square permutations random interleaved fixed; do
        sed "s/^order: .*/order: $order/" orders.yaml >"order-$order.yaml"
    done
    for protocol in lab.yaml order-*.yaml; do
        sightline plan "$protocol" >"plans/${protocol%.yaml}.csv"
    done
}

# Kills the pilot after so many trials, and lets a copy go on to the end.
make_pilot() {
    local study=$1 trials=$2 stored=0
    local pilot=(sightline pilot "$study" --participants 1 --size 96x72 --db)
    sightline new "bundled/$study" --from "$study"
    sightline plan "$study" >"plans/$study.csv"
    "${pilot[@]}" "begun/$study.db" 2>/dev/null &
    while ((stored < trials)); do
        sleep 0.01
        kill -STOP $!
        stored=$(sqlite3 -readonly "begun/$study.db" \
            "SELECT count(*) FROM trials WHERE NOT training" 2>/dev/null) || stored=0
        ((stored >= trials)) || kill -CONT $!
    done
    kill -KILL $!
    wait $! || true
    cp "begun/$study.db"* finished
    "${pilot[@]}" "finished/$study.db" 2>/dev/null
}

take_part() {
    xvfb-run -a -s "-screen 0 640x480x24" "$here/participant.sh" "$1" \
        sightline run lab.yaml --participant "$2" --db "$3"
}

# 007 has finished. P02 is cut off within the second staircase, and goes on in the copy.
make_lab() {
    take_part 0 007 begun/lab.db
    take_part 9 P02 begun/lab.db
    cp begun/lab.db* finished
    take_part 0 P02 finished/lab.db
}

# Each line of the list is a name and its settings.
make_pictures() {
    local name line settings
    while read -r name line; do
        read -ra settings <<<"$line"
        settings=("${settings[@]/#/--set=}")
        if [[ $1 == bakes ]]; then
            sightline bake "${settings[@]}" --out "bakes/$name.bake"
            settings+=("--set=bake.file=bakes/$name.bake")
        fi
        sightline view "${settings[@]}" --size 160x120 --out "$1/$name.png"
    done <"$1.txt"
}

# The trial's last frame, by which the view has moved.
make_replay() {
    local at
    at=$(sqlite3 "finished/$1.db" "SELECT printf('%.3f', max(max(shown_s) - 0.001, 0)) FROM frames
        JOIN trials USING (participant, attempt) WHERE participant = '$2' AND trial = $3")
    sightline replay "finished/$1.db" --participant "$2" --trial "$3" --at "$at" \
        --out "replays/$1,$2,$3,$at,.png"
}

make_plans
make_pictures pictures
make_pictures bakes
make_lab
make_pilot demo 5
make_pilot starter 3
make_pilot dynamic-transparency 23
make_pilot focus-context 62
make_pilot curved-camera 38
make_pilot shading-screening 17
make_pilot shading 60
for database in begun/*.db finished/*.db; do
    sightline-analyze export "$database" --out "exports/${database%.db}" --training --aborted
done
sightline-analyze export finished/lab.db --out exports/formats --excel --psych-ds
for trial in 6 9 10 11; do
    make_replay lab 007 "$trial"
done
for study in dynamic-transparency focus-context curved-camera shading; do
    make_replay "$study" sim001 2
done

rm -rf cache ./*/*.db-shm ./*/*.sightline-lock
tar --create --xz --sort=name --owner=0 --group=0 --numeric-owner --file "$archive" -- *
rm -r /tmp/study
