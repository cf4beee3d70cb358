#!/usr/bin/env bash
# Takes templates from `new` to a report: each must pass `check --strict`, and a pilot must test
# every hypothesis of its plan. This is too slow under the sanitizers, so it uses a release build.
# Usage: check_templates.sh BUILD_FOLDER [NAME]...
set -euo pipefail
cd "$(dirname "$0")/.."
PATH=$(cd "$1/bin" && pwd):$PATH
shift
[ $# -gt 0 ] || set -- studies/templates/* dynamic-transparency shading
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
export SIGHTLINE_CACHE=$scratch/cache OMP_WAIT_POLICY=passive

try_template() {
    sightline new "$1" --from "$1" && sightline check "$1" --strict || return
    # Two people mostly suffice. A pilot goes on from those that it has.
    for people in 2 3 4 6; do
        sightline pilot "$1" --participants $people --size 64x48 --db "$1.db" &&
            sightline-analyze report "$1.db" --out "$1.html" || return
        grep -q "How each was tested" "$1.html" && ! grep -q $'Not\xc2\xa0tested' "$1.html" && return
    done
    echo "The report does not test every hypothesis."
    return 1
}
export -f try_template

cd "$scratch"
# shellcheck disable=SC2016
basename -a "$@" | xargs -n 1 -P "$(getconf _NPROCESSORS_ONLN)" bash -c \
    'try_template "$0" >"$0.log" 2>&1 || { echo "The template $0 failed:"; tail "$0.log"; exit 1; }' >&2
