#!/usr/bin/env bash
# Runs a page's `sh` blocks in order, in a new folder. A block that starts with the comment
# "# NAME.yaml" or "// NAME.glsl" is first saved there under that name.
# Usage: run_examples.sh PAGE FOLDER
set -euo pipefail
mkdir "$2"
commands=$(awk -v folder="$2" '
    /^```/ { kind = kind ? "" : substr($0, 4) "."; file = ""; next }
    kind && !file { file = /^(#|\/\/) [a-z-]+\.(yaml|glsl)$/ ? folder "/" $2 : "/dev/null" }
    kind { print > file }
    kind == "sh."' "$1")
cd "$2"
bash -euxc "$commands" </dev/null
