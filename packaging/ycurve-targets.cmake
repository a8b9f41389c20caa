# What the build and an installed copy share.

# Sets static_name, shared_name and import_name for this platform.
macro(ycurve_file_names)
  set(static_name libycurve.a)
  set(shared_name libycurve.so.0)
  set(import_name "")
  if(WIN32 AND CMAKE_STATIC_LIBRARY_SUFFIX STREQUAL ".lib")
    set(static_name ycurve_static.lib)
    set(shared_name ycurve.dll)
    set(import_name ycurve.lib)
  elseif(WIN32)
    set(shared_name ycurve.dll)
    set(import_name libycurve.dll.a)
  elseif(APPLE)
    set(shared_name libycurve.0.dylib)
  endif()
endmacro()

# Gives a target the headers, and the C++17 that ycurve.hpp needs. A project with no C++ is asked for none.
function(ycurve_describe target include_dir)
  set_target_properties(${target} PROPERTIES
    INTERFACE_INCLUDE_DIRECTORIES "${include_dir}"
    INTERFACE_COMPILE_FEATURES "$<$<NOT:$<CXX_COMPILER_ID:>>:cxx_std_17>")
endfunction()

# Defines ycurve::static, ycurve::shared, and ycurve::ycurve, which is the shared one. With no `shared_dir`, as
# on bare metal, there is only the static one.
function(ycurve_import library_dir shared_dir include_dir)
  ycurve_file_names()
  add_library(ycurve::static STATIC IMPORTED GLOBAL)
  set_target_properties(ycurve::static PROPERTIES IMPORTED_LOCATION "${library_dir}/${static_name}")
  ycurve_describe(ycurve::static "${include_dir}")
  if(NOT shared_dir)
    add_library(ycurve::ycurve ALIAS ycurve::static)
    return()
  endif()

  add_library(ycurve::shared SHARED IMPORTED GLOBAL)
  set_target_properties(ycurve::shared PROPERTIES IMPORTED_LOCATION "${shared_dir}/${shared_name}")
  if(WIN32)
    set_target_properties(ycurve::shared PROPERTIES IMPORTED_IMPLIB "${library_dir}/${import_name}")
  elseif(APPLE)
    set_target_properties(ycurve::shared PROPERTIES IMPORTED_SONAME "@rpath/${shared_name}")
  else()
    set_target_properties(ycurve::shared PROPERTIES IMPORTED_SONAME "${shared_name}")
  endif()
  ycurve_describe(ycurve::shared "${include_dir}")
  add_library(ycurve::ycurve ALIAS ycurve::shared)
endfunction()
