# Which requests an installed ycurve answers. VERSION is its own. This project has no C++.
cmake_minimum_required(VERSION 3.19)
project(versions LANGUAGES C)

function(expect found)
  find_package(ycurve ${ARGN} QUIET)
  if(NOT ycurve_FOUND EQUAL found)
    message(FATAL_ERROR "find_package(ycurve ${ARGN}) gave ${ycurve_FOUND}")
  endif()
endfunction()

expect(1 0.1)
expect(1 ${VERSION} EXACT)
expect(0 0.1 EXACT)
expect(0 99)
expect(1 0.1...${VERSION})
expect(0 0.1...<${VERSION})
expect(0 0.1...0.1.9)

add_executable(in_c ../discount.c)
target_link_libraries(in_c PRIVATE ycurve::ycurve)

math(EXPR CMAKE_SIZEOF_VOID_P "12 - ${CMAKE_SIZEOF_VOID_P}")
expect(0)
