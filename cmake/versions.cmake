# The least version of each library, as pkg-config names it. None is later than Ubuntu 22.04's.
# A comment names what needs the version; the others are the oldest whose headers were tried.
# These are found by file, with no version: Embree 3.12, libcsv 3.0, libbz2 1.0, libnifti2 3.0,
# R's maths library 4.0, and OpenBLAS.
set(least_assimp 5.0)
set(least_cglm 0.7.9) # whose vectors have x, y and z, but not r, g and b
set(least_gdk-pixbuf-2.0 2.42)
set(least_gio-2.0 2.70)
set(least_gl 1.2) # of the loader; the driver needs OpenGL 3.3
set(least_glew 2.1)
set(least_glib-2.0 2.70) # g_strv_builder_addv
set(least_json-glib-1.0 1.6)
set(least_lapacke 3.9)
set(least_libjpeg 2.0)
set(least_liblz4 1.9)
set(least_liblzma 5.2)
set(least_libpng 1.6)
set(least_libtiff-4 4.2)
set(least_md4c 0.4.7)
set(least_minizip 1.1)
set(least_pangocairo 1.50) # pango_attr_line_height_new_absolute
set(least_sdl2 2.0.18) # the wheel's preciseY
set(least_sqlite3 3.37) # STRICT tables
set(least_wayland-client 1.18)
set(least_wayland-protocols 1.20)
set(least_xlsxwriter 1.1) # Debian's gives the number of its ABI instead, which is larger
set(least_yaml-0.1 0.2.2)
set(least_zlib 1.2.11)

# CI's strict build of the product refuses a name from a later GLib.
if(SIGHTLINE_STRICT AND NOT SIGHTLINE_TESTS)
  string(REPLACE "." "_" glib_version GLIB_VERSION_${least_glib-2.0})
  add_compile_definitions(GLIB_VERSION_MIN_REQUIRED=${glib_version}
                          GLIB_VERSION_MAX_ALLOWED=${glib_version})
endif()
