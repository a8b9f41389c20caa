#!/bin/sh
# Makes sure that the Python environment at $1 has the pinned packages.
set -eu
requirements=$(dirname "$0")/requirements.txt
cmp -s "$requirements" "$1/requirements.txt" && exit 0
"${PYTHON:-python3}" -m venv "$1"
"$1/bin/pip" install --quiet --disable-pip-version-check -r "$requirements"
cp "$requirements" "$1/requirements.txt"
