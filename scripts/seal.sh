#!/bin/sh
# Turns the archive that Cargo builds into one whose only global symbols are the yc_ functions.
#
#     [CC=... NM=... OBJCOPY=... AR=...] scripts/seal.sh libycurve_capi.a libycurve.a
#
# Cargo's archive also exports Rust's runtime: a panic handler that clashes with any other Rust library,
# and its own exp, log and memcpy, which would replace the host program's.
set -eu
input=$1 output=$2
object=${output%.a}.o
roots=$("${NM:-nm}" --defined-only "$input" 2>/dev/null | sed -n 's/^[0-9a-f]* T \(yc_[a-z0-9_]*\)$/-Wl,-u,\1/p')
[ -n "$roots" ] || { echo "seal.sh: no yc_ functions in $input" >&2; exit 1; }
# Word splitting is meant: CC may carry flags, and there is one root a word.
# shellcheck disable=SC2086
${CC:-cc} -r -nostdlib -Wl,--gc-sections -Wl,--force-group-allocation -Wl,--unique $roots "$input" -o "$object"
"${OBJCOPY:-objcopy}" --wildcard --keep-global-symbol='yc_*' --strip-debug \
    --remove-section=.llvmbc --remove-section=.llvmcmd "$object"
rm -f "$output"
"${AR:-ar}" rcs "$output" "$object"
