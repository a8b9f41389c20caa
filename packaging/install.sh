#!/bin/sh
# What `make install` runs, given the folder of the built libraries.
set -eu
built=$1
lib=$DESTDIR$LIBDIR
# Word splitting is meant: CC may carry flags.
# shellcheck disable=SC2086
pointer_size=$(echo __SIZEOF_POINTER__ | ${CC:-cc} -E -P -)
fill() {
    sed -e "s|@PREFIX@|$PREFIX|" -e "s|@LIBDIR@|$LIBDIR|" -e "s|@VERSION@|$VERSION|" -e "s|@POINTER_SIZE@|$pointer_size|" \
        -e "s|@LIBDIR_TO_INCLUDE@|$(realpath -ms --relative-to="$LIBDIR" "$PREFIX/include")|" \
        "packaging/$1.in" >"$2/$1"
    chmod 644 "$2/$1"
}
install -d "$DESTDIR$PREFIX/include/ycurve" "$lib/pkgconfig" "$lib/cmake/ycurve"
install -m 644 include/ycurve.h include/ycurve.hpp "$DESTDIR$PREFIX/include"
install -m 644 include/ycurve/*.hpp "$DESTDIR$PREFIX/include/ycurve"
install -m 644 "$built/libycurve.a" "$lib"
install -m 755 "$built/libycurve.so" "$lib/libycurve.so.$VERSION"
ln -sf "libycurve.so.$VERSION" "$lib/$SONAME"
ln -sf "$SONAME" "$lib/libycurve.so"
install -m 644 packaging/ycurve-targets.cmake "$lib/cmake/ycurve"
fill ycurve.pc "$lib/pkgconfig"
fill ycurve-config.cmake "$lib/cmake/ycurve"
fill ycurve-config-version.cmake "$lib/cmake/ycurve"
