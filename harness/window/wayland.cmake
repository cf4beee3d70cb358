# Presentation feedback, on the systems that have Wayland.
if(NOT CMAKE_SYSTEM_NAME MATCHES "Linux|BSD")
  return()
endif()
sightline_packages(harness PRIVATE wayland-client wayland-protocols)
find_program(WAYLAND_SCANNER wayland-scanner REQUIRED)
pkg_get_variable(protocols wayland-protocols pkgdatadir)
set(protocol ${protocols}/stable/presentation-time/presentation-time.xml)
set(stem ${CMAKE_CURRENT_BINARY_DIR}/wayland/presentation-time)
file(MAKE_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR}/wayland)
# Made while configuring, so that the linters find the header without a build.
execute_process(COMMAND ${WAYLAND_SCANNER} client-header ${protocol} ${stem}.new)
configure_file(${stem}.new ${stem}.h COPYONLY)
add_custom_command(OUTPUT ${stem}.c COMMAND ${WAYLAND_SCANNER} private-code ${protocol} ${stem}.c
                   DEPENDS ${protocol} VERBATIM)
target_sources(harness PRIVATE ${stem}.c)
set_source_files_properties(
  window/onsets_wayland.c window/wayland_seat.c
  PROPERTIES COMPILE_DEFINITIONS HAS_WAYLAND
             COMPILE_OPTIONS "-isystem;${CMAKE_CURRENT_BINARY_DIR}/wayland")
