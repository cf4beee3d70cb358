# What is installed beside the programs, and the two Debian packages: `cpack` in the build folder.

function(sightline_help program component)
  set(page ${PROJECT_BINARY_DIR}/${program}.1)
  add_custom_command(
    OUTPUT ${page}
    COMMAND ${PROJECT_SOURCE_DIR}/scripts/manual.sh $<TARGET_FILE:${program}> ${page}
    DEPENDS ${program} ${PROJECT_SOURCE_DIR}/scripts/manual.sh
    VERBATIM)
  add_custom_target(${program}-manual ALL DEPENDS ${page})
  install(FILES ${page} DESTINATION share/man/man1 COMPONENT ${component})
  install(FILES scripts/completion.bash DESTINATION share/bash-completion/completions
          RENAME ${program} COMPONENT ${component})
endfunction()

if(SIGHTLINE_SANITIZE OR SIGHTLINE_FUZZ)
  return()
endif()
sightline_help(sightline harness)
sightline_help(sightline-analyze analysis)
install(DIRECTORY studies DESTINATION share/sightline COMPONENT harness)
install(DIRECTORY shaders/own/examples/ DESTINATION share/sightline/shaders COMPONENT harness)
install(DIRECTORY docs DESTINATION share/doc/sightline COMPONENT harness)
install(FILES README.md DESTINATION share/doc/sightline COMPONENT harness)

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "Sightline maintainers")
set(CPACK_PACKAGE_DESCRIPTION_SUMMARY "User studies of 3D visualization")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEB_COMPONENT_INSTALL ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_HARNESS_PACKAGE_NAME sightline)
set(CPACK_DEBIAN_HARNESS_DESCRIPTION "Checks, previews, pilots, runs and replays a study.")
# Drivers and fonts are loaded at run time, so no linker names them.
set(CPACK_DEBIAN_HARNESS_PACKAGE_DEPENDS
    "libgl1-mesa-dri, libegl1, libegl-mesa0, fonts-inter, fonts-dejavu-core")
set(CPACK_DEBIAN_HARNESS_PACKAGE_RECOMMENDS
    "sightline-analyze, fonts-noto-core, fonts-noto-cjk, ffmpeg")
set(CPACK_DEBIAN_ANALYSIS_PACKAGE_NAME sightline-analyze)
set(CPACK_DEBIAN_ANALYSIS_DESCRIPTION "Exports, analyses and reports a study's results.")
set(CPACK_DEBIAN_ANALYSIS_PACKAGE_DEPENDS "fonts-dejavu-core, libopenblas0")
include(CPack)
