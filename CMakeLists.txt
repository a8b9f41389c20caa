# Cargo compiles the library, and CMake's own toolchain links it. docs/install.md describes the options.
cmake_minimum_required(VERSION 3.16)
file(STRINGS Cargo.toml version REGEX "^version = ")
string(REGEX MATCH "[0-9.]+" version "${version}")
project(ycurve VERSION ${version} LANGUAGES C)

include(packaging/rust-target.cmake)
include(packaging/ycurve-targets.cmake)
find_program(YCURVE_CARGO cargo HINTS "$ENV{HOME}/.cargo/bin" "$ENV{USERPROFILE}/.cargo/bin" NO_CMAKE_FIND_ROOT_PATH)
if(NOT YCURVE_CARGO)
  message(FATAL_ERROR "ycurve needs Rust's cargo. Install it, or set YCURVE_CARGO.")
endif()
set(YCURVE_RUST_TARGET "" CACHE STRING "Rust's name for the target; by default it follows the toolchain")
set(YCURVE_PROFILE release CACHE STRING "release, or firmware for the least code")
set(target "${YCURVE_RUST_TARGET}")
if(NOT target)
  ycurve_rust_target(target)
endif()

set(out "${CMAKE_CURRENT_BINARY_DIR}")
set(archive "${out}/target/${target}/${YCURVE_PROFILE}/libycurve_capi.a")
if(target MATCHES "msvc$")
  set(archive "${out}/target/${target}/${YCURVE_PROFILE}/ycurve_capi.lib")
endif()

# It always runs, since Cargo knows best whether anything has changed.
add_custom_target(ycurve_cargo
  COMMAND "${CMAKE_COMMAND}" -E env --unset=MAKEFLAGS "${YCURVE_CARGO}" rustc --locked --target ${target}
          --target-dir "${out}/target" --profile ${YCURVE_PROFILE} -p ycurve-capi --crate-type staticlib
  WORKING_DIRECTORY "${CMAKE_CURRENT_SOURCE_DIR}"
  BYPRODUCTS "${archive}"
  USES_TERMINAL VERBATIM)

set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS include/ycurve.h)
file(READ include/ycurve.h header)
string(REGEX MATCHALL "\n[a-z][a-z0-9_ *]*[ *]yc_[a-z0-9_]+\\(" functions "${header}")
list(TRANSFORM functions REPLACE ".*[ *](yc_[a-z0-9_]+)\\($" "\\1")

# The targets are imported, as an installed copy's are, so that a project which links them can export itself.
get_property(has_shared_libraries GLOBAL PROPERTY TARGET_SUPPORTS_SHARED_LIBS)
if(has_shared_libraries)
  ycurve_import("${out}" "${out}" "${CMAKE_CURRENT_SOURCE_DIR}/include")
  include(packaging/shared.cmake)
else()
  ycurve_import("${out}" "" "${CMAKE_CURRENT_SOURCE_DIR}/include")
endif()
include(packaging/static.cmake)
if(CMAKE_SOURCE_DIR STREQUAL CMAKE_CURRENT_SOURCE_DIR)
  include(packaging/install.cmake)
endif()
