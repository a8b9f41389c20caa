#!/bin/sh
# Runs a Cargo command for another target.
#
#     scripts/cross-cargo.sh TARGET core|std COMMAND [ARGUMENTS...]
#
# It uses rustup's standard library for the target if that is installed. Otherwise it installs Debian's
# Rust with its library sources, and builds the part named.
set -eu
target=$1 part=$2 command=$3
shift 3
if [ -d "$(rustc --print target-libdir --target "$target")" ]; then
    exec cargo "$command" --locked --target "$target" "$@"
fi
"$(dirname "$0")/need.sh" rustc-web cargo-web rust-web-src
RUSTC=/usr/bin/rustc RUSTC_BOOTSTRAP=1 exec /usr/bin/cargo "$command" --locked --target "$target" "-Zbuild-std=$part" "$@"
