# A user's project. With YCURVE_SOURCE it fetches ycurve; otherwise it finds an installed one.
# It asks for no standard of C++: the targets must.
cmake_minimum_required(VERSION 3.16)
project(pricer LANGUAGES CXX)

if(YCURVE_SOURCE)
  include(FetchContent)
  FetchContent_Declare(ycurve GIT_REPOSITORY "${YCURVE_SOURCE}" GIT_TAG main)
  FetchContent_MakeAvailable(ycurve)
else()
  find_package(ycurve 0.1 REQUIRED)
endif()

foreach(kind shared static)
  add_executable(${kind} pricer.cpp)
  target_compile_options(${kind} PRIVATE -Wall -Wextra -pedantic -Werror)
  target_link_libraries(${kind} PRIVATE ycurve::${kind})
endforeach()

# A library that links ycurve can still be exported.
add_library(desk INTERFACE)
target_link_libraries(desk INTERFACE ycurve::ycurve)
install(TARGETS desk EXPORT desk)
install(EXPORT desk DESTINATION lib/cmake/desk)
