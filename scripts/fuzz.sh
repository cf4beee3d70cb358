#!/usr/bin/env bash
# Fuzzes one parser for some seconds, or with no arguments gives each a short, seeded run.
# Usage: fuzz.sh [NAME SECONDS]
set -euo pipefail
cd "$(dirname "$0")/.."
CC=clang scripts/build.sh fuzz -DSIGHTLINE_FUZZ=ON -DCMAKE_BUILD_TYPE=None

fuzz() {
    local name=$1 corpus=build/fuzz/corpus/$1 log=build/fuzz/$1.log
    shift
    rm -rf "$corpus"
    mkdir -p "$corpus"
    if ! G_SLICE=always-malloc LSAN_OPTIONS=intercept_tls_get_addr=0:suppressions=tests/leaks.txt \
        "build/fuzz/bin/fuzz_$name" -seed=1 -timeout=20 -artifact_prefix=build/fuzz/ "$@" \
        "$corpus" "tests/fuzz/$name" >"$log" 2>&1; then
        tail -n 60 "$log"
        return 1
    fi
    echo "fuzz $name: $(grep '^Done' "$log")"
}

if [ $# -eq 2 ]; then
    fuzz "$1" -max_total_time="$2"
else
    for source in tests/fuzz/fuzz_*.c; do
        name=${source#*/fuzz_}
        fuzz "${name%.c}" -runs=10000 -max_total_time=4
    done
fi
