# The digest as a user's project, which tests/cross/run.sh builds with each file in toolchains/.
cmake_minimum_required(VERSION 3.16)
project(digest LANGUAGES C)
add_subdirectory(../.. ycurve)

foreach(kind shared static)
  add_executable(${kind} digest.c)
  target_link_libraries(${kind} PRIVATE ycurve::${kind})
  if(MSVC)
    target_compile_options(${kind} PRIVATE /W4 /WX /clang:-ffp-contract=off)
  else()
    target_compile_options(${kind} PRIVATE -Wall -Wextra -pedantic -Werror -ffp-contract=off)
  endif()
endforeach()
