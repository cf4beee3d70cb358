#!/usr/bin/env bash
# Lints the given C files, or with none the whole project. Usage: lint.sh BUILD_FOLDER [FILE]...
set -euo pipefail
cd "$(dirname "$0")/.."
build=$1
shift
if [ $# -eq 0 ]; then
    shellcheck run.sh test.sh .ci/run scripts/*.sh scripts/*.bash
    flake8 --max-line-length 100 scripts
    mypy --strict --cache-dir "$build/mypy" scripts
    python3 scripts/check_includes.py
    python3 scripts/check_types.py
    python3 scripts/check_settings.py
    mapfile -t files < <(git ls-files '*.c' '*.h')
    set -- "${files[@]}"
fi
clang-format --dry-run --Werror "$@"
printf '%s\n' "$@" | { grep '\.c$' || true; } |
    xargs -r -n 4 -P "$(nproc)" clang-tidy --quiet -p "$build" 2>&1 |
    { grep -v ' warnings\? generated\.$' || true; }
