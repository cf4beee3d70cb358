# shellcheck shell=bash
# Keeps a long command's output out of the way. For scripts that set pipefail to source.

# Usage: logged LOG COMMAND...
# Adds the output to LOG. A terminal shows the latest line; a failure, the log's end and its path.
# sudo asks on the terminal itself, so its prompt is still seen.
logged() {
    local log=$1 status=0
    shift
    "$@" </dev/null 2>&1 | copy_lines >>"$log" || status=$?
    if [ "$status" -ne 0 ]; then
        tail -n 30 "$log" >&2
        echo "The whole log is $log" >&2
    fi
    return "$status"
}

copy_lines() {
    local line shown=
    while IFS= read -r line || [ -n "$line" ]; do
        printf '%s\n' "$line"
        if [ -t 2 ] && [ "${TERM:-dumb}" != dumb ]; then
            printf '\r\033[K  %.70s' "${line//[[:cntrl:]]/ }" >&2
            shown=yes
        fi
    done
    [ -z "$shown" ] || printf '\r\033[K' >&2
}
