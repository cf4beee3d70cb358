#!/usr/bin/env bash
# Installs the missing packages of the named groups in packages.txt. Usage: install.sh GROUP...
set -euo pipefail

wanted=()
while read -ra words; do
    if [[ " $* " == *" ${words[0]:-#} "* ]]; then
        wanted+=("${words[@]:1}")
    fi
done <"$(dirname "$0")/packages.txt"

if ! command -v apt-get >/dev/null || ! command -v dpkg-query >/dev/null; then
    echo "This is not Debian or Ubuntu, so nothing is installed for you. If the build fails," >&2
    echo "install your system's equivalents of these packages:" >&2
    printf '  %s\n' "${wanted[@]}" >&2
    exit 0
fi

missing=()
for package in "${wanted[@]}"; do
    if [[ $(dpkg-query -W -f '${db:Status-Status}' "$package" 2>/dev/null) != installed* ]]; then
        missing+=("$package")
    fi
done
[ ${#missing[@]} -gt 0 ] || exit 0

give_up() {
    echo "$1 As root, run:" >&2
    echo "  apt-get install --no-install-recommends ${missing[*]}" >&2
    exit 1
}

as_root=(env DEBIAN_FRONTEND=noninteractive)
if [ "$(id -u)" -eq 0 ]; then
    echo "Installing the missing packages: ${missing[*]}" >&2
elif command -v sudo >/dev/null; then
    echo "Using sudo, only to install the missing packages: ${missing[*]}" >&2
    as_root=(sudo "${as_root[@]}")
else
    give_up "Packages are missing, and there is no sudo."
fi
if ! "${as_root[@]}" apt-get update -qq >&2 ||
    ! "${as_root[@]}" apt-get install -y -qq --no-install-recommends "${missing[@]}" >&2; then
    give_up "The packages could not be installed."
fi
