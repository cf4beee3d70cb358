sightline_library(analysis)
get_target_property(sources analysis SOURCES)
list(FILTER sources EXCLUDE REGEX "/figures/[^/]*$")
set_target_properties(analysis PROPERTIES SOURCES "${sources}")
sightline_list(analysis Command command base/command.h
               export report describe estimate anova mixed pairs friedman art normality curve dprime
               directions scale power lookalikes)
sightline_embed(analysis report_files report/*.html report/*.css report/*.R)
# Its pkg-config file names a folder that only a full R installation has.
find_library(RMATH_LIBRARY Rmath REQUIRED)
target_link_libraries(analysis PRIVATE ${RMATH_LIBRARY})
# Loading OpenBLAS would double every command's start-up, so the mixed models load it on first use.
find_library(OPENBLAS_LIBRARY NAMES libopenblas.so.0 openblas REQUIRED)
set_source_files_properties(mixed/lapack.c PROPERTIES COMPILE_DEFINITIONS
                            OPENBLAS_LIBRARY="${OPENBLAS_LIBRARY}")
sightline_packages(analysis PRIVATE json-glib-1.0 xlsxwriter minizip)
target_link_libraries(analysis PUBLIC db PRIVATE ${CMAKE_DL_LIBS})

add_executable(sightline-analyze main.c)
target_link_libraries(sightline-analyze PRIVATE analysis)
install(TARGETS sightline-analyze)

# Cairo links window libraries, so figures are a module that only `report` loads. It lies at the
# same place from the program in the build tree as when installed.
set(module_folder lib/sightline)
file(GLOB figure_sources CONFIGURE_DEPENDS figures/*.c)
add_library(figures MODULE ${figure_sources})
set_target_properties(figures PROPERTIES PREFIX "" C_VISIBILITY_PRESET hidden
                      LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/${module_folder})
target_include_directories(figures PRIVATE ${PROJECT_SOURCE_DIR})
sightline_packages(figures PRIVATE pangocairo)
target_link_libraries(figures PRIVATE m)
target_compile_definitions(analysis PRIVATE
                           FIGURE_MODULE="${module_folder}/figures${CMAKE_SHARED_MODULE_SUFFIX}")
add_dependencies(sightline-analyze figures)
install(TARGETS figures DESTINATION ${module_folder})
