#!/usr/bin/env bash
# How often the default mixed model rejects a true null on the bundled plans, without and with an
# effect that varies by scene. Prints the share for each plan's first factor.
# Usage: false_positives.sh BUILD_FOLDER [RUNS] [OPTION OF power]...
set -euo pipefail
programs=$1/bin
runs=${2:-1000}
plan=$(mktemp)
trap 'rm -f "$plan"' EXIT

echo "study,task,scene slope,effect,participants,scenes,trials,rejected,ci_low,ci_high,runs,failed"
while read -r study task; do
    "$programs/sightline" plan "$study" >"$plan"
    people=$(tail -n 1 "$plan" | cut -d , -f 1)
    for slope in 0 1; do
        "$programs/sightline-analyze" power "$plan" --where "task=$task" --effect 0 --csv \
            --sd-scene-slope "$slope" --participants "$people" --runs "$runs" "${@:3}" 2>/dev/null |
            sed -n "2s/^/$study,$task,$slope,/p"
    done
done <<END
starter count-targets
dynamic-transparency count-targets
focus-context judge-depth
shading match-shape
curved-camera find-object
END
