# The least version of each library, as pkg-config names it. None is later than Ubuntu 22.04's.
set(least_assimp 5.2)
set(least_cglm 0.8.4)
set(least_gdk-pixbuf-2.0 2.42)
set(least_gio-2.0 2.70)
set(least_gl 1.2) # of the loader; the driver needs OpenGL 3.3
set(least_glew 2.2)
set(least_glib-2.0 2.70) # g_strv_builder_addv
set(least_json-glib-1.0 1.6)
set(least_lapacke 3.10)
set(least_libjpeg 2.1)
set(least_libpng 1.6)
set(least_libtiff-4 4.3)
set(least_md4c 0.4.8)
set(least_minizip 1.1)
set(least_pangocairo 1.50)
set(least_sdl2 2.0.20)
set(least_sqlite3 3.37) # STRICT tables
set(least_wayland-client 1.20)
set(least_wayland-protocols 1.25)
set(least_xlsxwriter 1.1)
set(least_yaml-0.1 0.2.2)
set(least_zlib 1.2.11)
