#!/usr/bin/env bash
# Checks that the reference is current, that links lead somewhere, and that the examples run.
# Usage: check_docs.sh BUILD_FOLDER
set -euo pipefail
cd "$(dirname "$0")/.."
PATH=$(cd "$1/bin" && pwd):$PATH
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
export SIGHTLINE_CACHE=$scratch/cache
status=0

complain() {
    echo "$*" >&2
    status=1
}

sightline settings --markdown | cmp -s - docs/settings.md ||
    complain "docs/settings.md is stale. Run: sightline settings --markdown > docs/settings.md"

for page in README.md docs/*.md; do
    while read -r link; do
        [ -e "$(dirname "$page")/$link" ] || complain "$page links to $link, which is absent."
    done < <(awk '/^```/ { code = !code } !code { gsub(/`[^`]*`/, ""); print }' "$page" |
        grep -oE '\]\([^)#:]+[)#]' | sed 's/^..//; s/.$//')
    [ "$page" = README.md ] || grep -qF "($page)" README.md || complain "README.md omits $page."

    scripts/run_examples.sh "$page" "$scratch/$(basename "$page")" >"$scratch/log" 2>&1 ||
        complain "An example in $page failed:"$'\n'"$(tail -n 12 "$scratch/log")"
done
exit $status
