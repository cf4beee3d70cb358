sightline_library(base)
sightline_packages(base PUBLIC glib-2.0)
sightline_packages(base PRIVATE libpng libjpeg json-glib-1.0)
find_library(CSV_LIBRARY csv REQUIRED)
target_link_libraries(base PUBLIC m PRIVATE ${CSV_LIBRARY} ${CMAKE_DL_LIBS})

# All other source sees ISO C alone, so a call to POSIX there does not compile.
file(GLOB platform_sources CONFIGURE_DEPENDS platform/*.c)
set_source_files_properties(${platform_sources} PROPERTIES COMPILE_DEFINITIONS _GNU_SOURCE)
