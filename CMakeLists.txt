# For FetchContent and add_subdirectory. It runs the Makefile, so it needs make and Cargo.
cmake_minimum_required(VERSION 3.16)
project(ycurve LANGUAGES C)

find_program(YCURVE_MAKE NAMES gmake make REQUIRED)
find_program(YCURVE_CARGO cargo HINTS "$ENV{HOME}/.cargo/bin" REQUIRED)
set(out "${CMAKE_CURRENT_BINARY_DIR}/target/release")

add_custom_target(ycurve_libraries ALL
  COMMAND "${CMAKE_COMMAND}" -E env --unset=MAKEFLAGS "CARGO_TARGET_DIR=${CMAKE_CURRENT_BINARY_DIR}/target"
          "${YCURVE_MAKE}" "CARGO=${YCURVE_CARGO}" "CC=${CMAKE_C_COMPILER}"
  WORKING_DIRECTORY "${CMAKE_CURRENT_SOURCE_DIR}"
  BYPRODUCTS "${out}/libycurve.a" "${out}/libycurve.so.0"
  VERBATIM)

include(packaging/ycurve-targets.cmake)
ycurve_import("${out}" "${CMAKE_CURRENT_SOURCE_DIR}/include")
add_dependencies(ycurve::shared ycurve_libraries)
add_dependencies(ycurve::static ycurve_libraries)
