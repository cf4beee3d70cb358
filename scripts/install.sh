#!/usr/bin/env bash
# Installs the missing packages of the named groups in packages.txt. Usage: install.sh GROUP...
set -euo pipefail
cd "$(dirname "$0")/.."
# shellcheck source=scripts/logged.bash
source scripts/logged.bash

wanted=()
while read -ra words; do
    if [[ " $* " == *" ${words[0]:-#} "* ]]; then
        wanted+=("${words[@]:1}")
    fi
done <scripts/packages.txt

if ! command -v apt-get >/dev/null || ! command -v dpkg-query >/dev/null; then
    echo "This is not Debian or Ubuntu, so nothing is installed for you. If the build fails," >&2
    echo "install your system's equivalents of these packages:" >&2
    echo "  ${wanted[*]%\?}" >&2
    exit 0
fi

# A package that was renamed lives on as a name that its successor provides.
present=" "
while read -r status names; do
    [ "$status" != installed ] || present+="${names//,/ } "
done < <(dpkg-query -W -f '${db:Status-Status} ${Package} ${Provides}\n')

find_missing() {
    missing=()
    for entry in "${wanted[@]}"; do
        package=${entry%\?}
        [[ $present != *" $package "* ]] || continue
        if [ "$package" = "$entry" ] || [ -n "$(apt-cache show "$package" 2>/dev/null)" ]; then
            missing+=("$package")
        fi
    done
}

give_up() {
    echo "$1 As root, run:" >&2
    echo "  apt-get install --no-install-recommends ${missing[*]}" >&2
    exit 1
}

find_missing
[ ${#missing[@]} -gt 0 ] || exit 0

# Nobody would see a question, so none may be asked. A new system's own updates hold the lock.
apt=(env DEBIAN_FRONTEND=noninteractive apt-get -q -o Dpkg::Options::=--force-confold
    -o Dpkg::Use-Pty=0 -o DPkg::Lock::Timeout=600)
if [ "$(id -u)" -eq 0 ]; then
    echo "Installing the missing packages: ${missing[*]}" >&2
elif command -v sudo >/dev/null; then
    echo "Using sudo, only to install the missing packages: ${missing[*]}" >&2
    sudo true || give_up "sudo did not allow it."
    apt=(sudo "${apt[@]}")
else
    give_up "Packages are missing, and there is no sudo."
fi

log=$PWD/build/install.log
mkdir -p build
: >"$log"
echo "This can take some minutes. The log is $log" >&2
# One broken source of other software fails the update, and need not stop the installation.
logged "$log" "${apt[@]}" update 2>/dev/null || true
find_missing
logged "$log" "${apt[@]}" install -y --no-install-recommends "${missing[@]}" ||
    give_up "The packages could not be installed."
