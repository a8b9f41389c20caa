#!/usr/bin/env bash
# `make test-install`: each way of adopting the library, tried from outside the checkout. Its argument
# is Cargo's target folder, as an absolute path.
set -euo pipefail
root=$PWD target=$1 work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
warnings=(-Wall -Wextra -pedantic -Werror)
passed=0

pass() {
    echo "ok: $1"
    passed=$((passed + 1))
}

# Each program prints the step-forward discount factor halfway between 0.98 and 0.96.
prints() {
    [[ $("${@:2}") == *0.96994845 ]] || { echo "FAILED: $1" >&2; exit 1; }
    pass "$1"
}

with_cmake() {
    cmake -S "$work/cmake" -B "$work/$1" "${@:2}" >/dev/null
    cmake --build "$work/$1" >/dev/null
    readelf -d "$work/$1/shared" | grep -F '[libycurve.so.0]' >/dev/null
    prints "$1, shared" "$work/$1/shared"
    prints "$1, static" "$work/$1/static"
}

with_versions() {
    cmake -S versions -B "versions/$1" -DCMAKE_PREFIX_PATH="$2" -DVERSION="$version" >/dev/null
    cmake --build "versions/$1" >/dev/null
    prints "versions, and a project in C alone, $1" "versions/$1/in_c"
}

with_cargo() {
    cat >"$work/rust/Cargo.toml" <<MANIFEST
package = { name = "user", edition = "2024" }
lib = { crate-type = ["staticlib"] }
dependencies = { ycurve = { $2 } }
profile.release = { panic = "abort", lto = true }
MANIFEST
    (cd "$work/rust" && CARGO_TARGET_DIR=target cargo build --quiet --release &&
        cc "${warnings[@]}" main.c target/release/libuser.a -Wl,--gc-sections -o user)
    prints "$1" "$work/rust/user"
}

cp -r tests/install/{cmake,rust,versions,discount.c} "$work"
make --silent install PREFIX=/opt/ycurve DESTDIR="$work/stage"
prefix=$work/stage/opt/ycurve
version=$(sed -n 's/^version = "\(.*\)"/\1/p' Cargo.toml)
cargo build --quiet --release --locked
cargo package --quiet --locked --allow-dirty -p ycurve
tar -xzf "$target/package/ycurve-$version.crate" -C "$work"

# A repository of the files as they stand, committed or not.
git init --quiet --initial-branch=main "$work/repository"
git ls-files -z --cached --others --exclude-standard | tar --null --ignore-failed-read -T - -c | tar -x -C "$work/repository"
cd "$work/repository"
git add --all
git -c user.name=test -c user.email=test@localhost commit --quiet --message=Snapshot
cd "$work"

read -ra flags < <(PKG_CONFIG_SYSROOT_DIR=$work/stage PKG_CONFIG_PATH=$prefix/lib/pkgconfig pkg-config --cflags --libs ycurve)
c++ -std=c++17 "${warnings[@]}" cmake/pricer.cpp "${flags[@]}" -o pricer
prints pkg-config env LD_LIBRARY_PATH="$prefix/lib" ./pricer
for library in libycurve_capi.a libycurve_capi.so; do
    cc "${warnings[@]}" -I"$root/include" discount.c "$target/release/$library" -o by_cargo
    prints "cargo build, $library" ./by_cargo
done
[[ $(c++ -std=c++14 -fsyntax-only -I"$root/include" cmake/pricer.cpp 2>&1) == *"needs C++17"* ]]
pass "the header asks for C++17"

with_cmake find_package -DCMAKE_PREFIX_PATH="$prefix" -DCMAKE_CXX_COMPILER=clang++
with_versions by_make "$prefix"
with_cmake FetchContent -DYCURVE_SOURCE="$work/repository" -G Ninja -DCMAKE_BUILD_TYPE=Debug -DCMAKE_DEBUG_POSTFIX=d
# The same sources as a project of their own. It takes over that build's Cargo folder, to save compiling twice.
cmake -S FetchContent/_deps/ycurve-src -B alone >/dev/null
mv FetchContent/_deps/ycurve-build/target alone/
cmake --build alone >/dev/null
cmake --install alone --prefix "$work/by_cmake" >/dev/null
with_versions by_cmake "$work/by_cmake"
with_cargo "no_std Rust, from the package" "path = \"$(echo "$work"/ycurve-*)\""
with_cargo "no_std Rust, from git" "git = \"file://$work/repository\""

# Cargo's default profile optimises nothing, and the workspace's own profiles do not apply to a dependency.
mkdir unoptimised
cat >unoptimised/Cargo.toml <<MANIFEST
package = { name = "user", edition = "2024" }
lib = { path = "$root/tests/install/unoptimised.rs", doctest = false }
dependencies = { ycurve = { path = "$root" } }
MANIFEST
[[ $(cd unoptimised && CARGO_TARGET_DIR=target RUSTFLAGS=-Dwarnings cargo test --quiet) == *"ok. 1 passed"* ]]
pass "a dependent crate's tests, unoptimised"

c++ -std=c++17 -O1 -ffast-math "${warnings[@]}" "$root/examples-c/quantlib_adapter.cpp" "${flags[@]}" -lQuantLib -o adapter
LD_LIBRARY_PATH=$prefix/lib ./adapter
pass "under QuantLib, with -ffast-math"
echo "$passed passed, 0 failed"
