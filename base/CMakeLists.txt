sightline_library(base)
sightline_packages(base PUBLIC glib-2.0)
# A program links only those that it calls, so the analysis has no picture library.
sightline_packages(base PRIVATE libpng libjpeg libtiff-4 gdk-pixbuf-2.0 json-glib-1.0 zlib
                   minizip)
find_library(CSV_LIBRARY csv REQUIRED)
target_link_libraries(base PUBLIC m PRIVATE ${CSV_LIBRARY} ${CMAKE_DL_LIBS})

# All other source sees ISO C alone, so a call to POSIX there does not compile.
file(GLOB platform_sources CONFIGURE_DEPENDS platform/*.c)
set_source_files_properties(${platform_sources} PROPERTIES COMPILE_DEFINITIONS _GNU_SOURCE)
