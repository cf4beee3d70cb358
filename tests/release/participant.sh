#!/bin/bash
# Takes part in study/lab.yaml in the real window, always with the same answers. It needs a display.
# Usage: participant.sh STIMULI SIGHTLINE run ARGUMENT...
# After that many stimuli the program is killed, as by a power cut; 0 goes on to the end.
set -euo pipefail
remaining=$1
shift

xdotool mousemove 320 200
exec 3< <(SDL_VIDEODRIVER=x11 exec "$@" --verbose 2>&1)
program=$!
trap 'kill -KILL "$program" 2>/dev/null || true' EXIT

while read -r -t 120 -u 3 screen; do
    echo "$screen" >&2
    if [[ $screen == stimulus:* ]] && ((--remaining == 0)); then
        exit 0
    fi
    case $screen in
    "page: Your consent"*) xdotool key Left Return ;;
    page:*) xdotool key Return ;;
    "question: Number"*) xdotool key 3 4 Return ;;
    "question: Write"*) xdotool sleep 0.5 type '=1+1, "so" <b>' && xdotool key Return ;;
    question:*) xdotool key 2 Return ;;
    "stimulus: Which of"*) xdotool key a ;;
    "stimulus: Which letter"*) xdotool key k ;;
    "stimulus: How many"*) xdotool mousedown 1 mousemove 400 220 mouseup 1 sleep 0.3 key 3 Return ;;
    "stimulus: Find"*) xdotool keydown Up sleep 0.3 keyup Up key Return ;;
    map:*) xdotool mousemove 340 150 click 1 key Return ;;
    esac
done
# A program that is still waiting has shown a screen that is not known here.
timeout 30 tail --pid="$program" --sleep-interval=0.1 --follow /dev/null
wait "$program"
