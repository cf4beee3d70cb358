#!/usr/bin/env bash
# Configures and builds build/NAME. Usage: build.sh NAME [CMAKE OPTION]...
set -euo pipefail
cd "$(dirname "$0")/.."
# shellcheck source=scripts/logged.bash
source scripts/logged.bash
folder=build/$1
shift
log=$PWD/$folder/build.log
mkdir -p "$folder"
: >"$log"
echo "Building in $folder. The first time takes a few minutes." >&2
logged "$log" cmake -S . -B "$folder" -G Ninja "$@"
logged "$log" cmake --build "$folder"
