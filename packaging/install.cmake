# `cmake --install` lays out the files that `make install` does.
set(CMAKE_INSTALL_LIBDIR lib CACHE STRING "The libraries' folder, within the prefix")
set(VERSION ${PROJECT_VERSION})
set(POINTER_SIZE ${CMAKE_SIZEOF_VOID_P})
set(PREFIX "${CMAKE_INSTALL_PREFIX}")
get_filename_component(LIBDIR "${CMAKE_INSTALL_LIBDIR}" ABSOLUTE BASE_DIR "${PREFIX}")
file(RELATIVE_PATH LIBDIR_TO_INCLUDE "${LIBDIR}" "${PREFIX}/include")
foreach(name ycurve-config.cmake ycurve-config-version.cmake ycurve.pc)
  configure_file("packaging/${name}.in" "${name}" @ONLY)
endforeach()

install(DIRECTORY include/ DESTINATION include)
install(FILES "${static}" DESTINATION "${CMAKE_INSTALL_LIBDIR}")
install(FILES "${out}/ycurve.pc" DESTINATION "${CMAKE_INSTALL_LIBDIR}/pkgconfig")
install(FILES "${out}/ycurve-config.cmake" "${out}/ycurve-config-version.cmake" packaging/ycurve-targets.cmake
  DESTINATION "${CMAKE_INSTALL_LIBDIR}/cmake/ycurve")
if(has_shared_libraries)
  install(TARGETS ycurve_shared
    RUNTIME DESTINATION bin
    LIBRARY DESTINATION "${CMAKE_INSTALL_LIBDIR}"
    ARCHIVE DESTINATION "${CMAKE_INSTALL_LIBDIR}")
endif()
