#!/bin/sh
# Installs those of the Debian packages named that are missing, or says how to.
set -eu
missing=
for package in "$@"; do
    dpkg-query -W -f='${Status}' "$package" 2>/dev/null | grep -q 'ok installed' || missing="$missing $package"
done
[ -z "$missing" ] && exit 0
if ! command -v apt-get >/dev/null; then
    echo "This is not Debian. Going on, in the hope that you have the equivalents of:$missing" >&2
    exit 0
fi
if [ "$(id -u)" != 0 ]; then
    echo "Packages are missing. Run: sudo apt-get install$missing" >&2
    exit 1
fi
# Two make targets may get here at once.
exec 9>/var/lock/ycurve-packages
flock 9
apt-get update -qq
# shellcheck disable=SC2086
DEBIAN_FRONTEND=noninteractive apt-get install -y -qq -o DPkg::Lock::Timeout=300 --no-install-recommends $missing >/dev/null
