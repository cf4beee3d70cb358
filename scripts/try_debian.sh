#!/usr/bin/env bash
# Tries the last commit in a fresh Debian root: the strict build, ./run.sh, doctor and ./test.sh.
# It needs root, debootstrap, the network and several gigabytes, so CI does not run it.
# Usage: sudo [KEEP=FOLDER] [TESTS=REGEX] scripts/try_debian.sh [SUITE [MIRROR]]
# The default is trixie, which is Debian 13. With KEEP the root stays in that folder, and the next
# try builds only what has changed.
set -euo pipefail
cd "$(dirname "$0")/.."
suite=${1:-trixie}
root=$(realpath "${KEEP:-$(mktemp -d /var/tmp/sightline-root-XXXXXX)}")
[ -n "${KEEP:-}" ] || trap 'rm -rf --one-file-system "$root"' EXIT
if [ ! -d "$root/sightline" ]; then
    if [ -n "$(ls -A "$root" 2>/dev/null)" ]; then
        echo "$root holds something else. Name a new or empty folder." >&2
        exit 2
    fi
    debootstrap --variant=minbase "$suite" "$root" "${@:2}"
    chmod 755 "$root"
    chroot "$root" useradd --create-home lab
    chroot "$root" install -d -o lab /sightline /sightline/build
fi
# An index of its own lets git leave the unchanged files alone.
GIT_INDEX_FILE=$root/index git -c safe.directory="$PWD" --work-tree="$root/sightline" \
    read-tree --reset -u HEAD

# The product runs before the tests' packages come, which shows that its own are enough.
cat >"$root/try.sh" <<'END'
set -e
mount -t proc proc /proc
mount -t tmpfs tmpfs /dev/shm
mount -t devpts -o ptmxmode=666 devpts /dev/pts
as_user() { runuser -u lab -- "$@"; }
cd /sightline
scripts/install.sh run
as_user scripts/build.sh release -DSIGHTLINE_STRICT=ON
as_user rm -rf results
as_user ./run.sh
as_user build/release/bin/sightline doctor --offscreen
scripts/install.sh test
as_user cmake -S . -B build/test -G Ninja --log-level=WARNING -DCMAKE_BUILD_TYPE=None \
    -DSIGHTLINE_STRICT=ON
as_user ./test.sh -R "$1"
END
# In a namespace of their own, the mounts end with the run.
unshare --mount chroot "$root" /usr/bin/env -i HOME=/root LANG=C.UTF-8 PATH=/usr/sbin:/usr/bin \
    bash /try.sh "${TESTS:-.}"
echo "All passed on $suite."
