#!/usr/bin/env bash
# Tries the last commit in a fresh Debian root: the strict build, ./run.sh and ./test.sh. It needs
# root, debootstrap, the network and several gigabytes, so CI does not run it.
# Usage: sudo scripts/try_debian.sh [SUITE [MIRROR]]    The default is trixie, which is Debian 13.
set -euo pipefail
cd "$(dirname "$0")/.."
root=$(mktemp -d /var/tmp/sightline-root-XXXXXX)
trap 'rm -rf --one-file-system "$root"' EXIT
chmod 755 "$root"
debootstrap --variant=minbase "${1:-trixie}" "$root" "${@:2}"
mkdir "$root/sightline"
git -c safe.directory="$PWD" archive HEAD | tar -x -C "$root/sightline"
cat >"$root/try.sh" <<'END'
set -e
mount -t proc proc /proc
mount -t tmpfs tmpfs /dev/shm
cd /sightline
scripts/install.sh run test
scripts/build.sh strict -DSIGHTLINE_STRICT=ON -DSIGHTLINE_TESTS=ON
./run.sh
build/release/bin/sightline doctor --offscreen
./test.sh
END
# In a namespace of their own, the mounts end with the run.
unshare --mount chroot "$root" /usr/bin/env -i HOME=/root LANG=C.UTF-8 \
    PATH=/usr/sbin:/usr/bin DEBIAN_FRONTEND=noninteractive bash /try.sh
echo "All passed on ${1:-trixie}."
