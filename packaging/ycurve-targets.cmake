# Defines ycurve::shared and ycurve::static, and ycurve::ycurve, which is the shared one.
function(ycurve_import library_dir include_dir)
  add_library(ycurve::shared SHARED IMPORTED GLOBAL)
  add_library(ycurve::static STATIC IMPORTED GLOBAL)
  set_target_properties(ycurve::shared PROPERTIES
    IMPORTED_LOCATION "${library_dir}/libycurve.so.0" IMPORTED_SONAME libycurve.so.0)
  set_target_properties(ycurve::static PROPERTIES IMPORTED_LOCATION "${library_dir}/libycurve.a")
  set_target_properties(ycurve::shared ycurve::static PROPERTIES
    INTERFACE_INCLUDE_DIRECTORIES "${include_dir}")
  add_library(ycurve::ycurve ALIAS ycurve::shared)
endfunction()
