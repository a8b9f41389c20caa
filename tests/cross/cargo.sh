#!/bin/sh
# Stands in for Cargo under CMake, whose command starts `rustc --locked --target TARGET`.
set -eu
target=$4
shift 4
exec scripts/cross-cargo.sh "$target" core rustc "$@"
