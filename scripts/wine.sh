#!/bin/sh
# Runs a Windows program, with Wine's own files in the folder given first.
set -eu
prefix=$(realpath "$1")/wine
shift
# With .NET and the browser turned off, a new prefix asks for no downloads.
WINEPREFIX=$prefix WINEDEBUG=-all WINEDLLOVERRIDES='mscoree,mshtml=' exec timeout 600 wine "$@"
