# ycurve::static. With GNU's linker on ELF it is sealed, for the reasons that scripts/seal.sh gives.
ycurve_file_names()
set(static "${out}/${static_name}")

separate_arguments(flags NATIVE_COMMAND "${CMAKE_C_COMPILER_ARG1} ${CMAKE_C_FLAGS}")
if(CMAKE_C_COMPILER_TARGET AND CMAKE_C_COMPILE_OPTIONS_TARGET)
  list(APPEND flags "${CMAKE_C_COMPILE_OPTIONS_TARGET}${CMAKE_C_COMPILER_TARGET}")
endif()
# Link-time optimisation is for the final link, and this is only a merge.
list(FILTER flags EXCLUDE REGEX "^-flto")
set(merge "${CMAKE_C_COMPILER}" ${flags} -r -nostdlib -Wl,--gc-sections,--force-group-allocation,--unique)
set(linker "")
if(CMAKE_EXECUTABLE_FORMAT STREQUAL "ELF" AND CMAKE_OBJCOPY)
  execute_process(COMMAND ${merge} -Wl,--version OUTPUT_VARIABLE linker ERROR_QUIET)
endif()

if(linker MATCHES "^GNU ld")
  list(TRANSFORM functions PREPEND "-Wl,-u," OUTPUT_VARIABLE roots)
  list(JOIN functions "\n" names)
  file(GENERATE OUTPUT "${out}/functions.txt" CONTENT "${names}\n")
  set(commands
    COMMAND ${merge} ${roots} "${archive}" -o libycurve.o
    COMMAND "${CMAKE_OBJCOPY}" --keep-global-symbols=functions.txt --strip-debug
            --remove-section=.llvmbc --remove-section=.llvmcmd libycurve.o
    COMMAND "${CMAKE_COMMAND}" -E remove -f "${static}"
    COMMAND "${CMAKE_AR}" rcs "${static}" libycurve.o)
else()
  message(STATUS "ycurve: this toolchain cannot seal the static library, so it keeps Rust's runtime symbols")
  set(commands COMMAND "${CMAKE_COMMAND}" -E copy "${archive}" "${static}")
endif()
add_custom_command(OUTPUT "${static}" ${commands} DEPENDS ycurve_cargo "${archive}" VERBATIM)
add_custom_target(ycurve_libraries ALL DEPENDS "${static}")
add_dependencies(ycurve::static ycurve_libraries)
