# A static library of every C file below the current folder, main.c apart.
function(sightline_library name)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.c)
  list(FILTER sources EXCLUDE REGEX "/main\\.c$")
  add_library(${name} STATIC ${sources})
  target_include_directories(${name} PUBLIC ${PROJECT_SOURCE_DIR})
endfunction()

include(${CMAKE_CURRENT_LIST_DIR}/versions.cmake)

# Links pkg-config packages to a target, with PUBLIC or PRIVATE scope.
function(sightline_packages target scope)
  foreach(package ${ARGN})
    pkg_check_modules(${package} REQUIRED QUIET IMPORTED_TARGET ${package})
    if(${package}_VERSION VERSION_LESS "${least_${package}}")
      message(FATAL_ERROR "${package} is ${${package}_VERSION}, and ${least_${package}} or later is needed.")
    endif()
    target_link_libraries(${target} ${scope} PkgConfig::${package})
  endforeach()
endfunction()

# Compiles the files that match the patterns into `const EmbeddedFile <symbol>[]`; see
# base/io/embedded.h.
function(sightline_embed target symbol)
  file(GLOB_RECURSE files CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} ${ARGN})
  set(output ${CMAKE_CURRENT_BINARY_DIR}/${symbol}.c)
  add_custom_command(
    OUTPUT ${output}
    COMMAND ${CMAKE_COMMAND} -DSYMBOL=${symbol} "-DFILES=${files}" -DOUTPUT=${output}
            -P ${PROJECT_SOURCE_DIR}/cmake/embed.cmake
    DEPENDS ${files} ${PROJECT_SOURCE_DIR}/cmake/embed.cmake
    WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR}
    VERBATIM)
  target_sources(${target} PRIVATE ${output})
endfunction()

# Defines `const <type> *const <kind>_list[]`, ended by NULL, from the parts that are named. The
# part `foo` defines `const <type> foo_<kind>` in a file foo.c. `header` declares the type.
function(sightline_list target type kind header)
  set(text "#include \"${header}\"\n\n#include <stddef.h>\n\n")
  set(entries "")
  foreach(name ${ARGN})
    string(APPEND text "extern const ${type} ${name}_${kind};\n")
    string(APPEND entries "&${name}_${kind}, ")
  endforeach()
  string(APPEND text "\nconst ${type} *const ${kind}_list[] = {${entries}NULL};\n")
  set(output ${CMAKE_CURRENT_BINARY_DIR}/${kind}_list.c)
  file(CONFIGURE OUTPUT ${output} CONTENT "${text}")
  target_sources(${target} PRIVATE ${output})
endfunction()
