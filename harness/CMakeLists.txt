sightline_library(harness)
sightline_list(harness Command command base/command.h
               new check plan run pilot view inspect status correct exclude withdraw merge archive
               replay bake bench doctor settings)
sightline_list(harness ResponseType response trials/response/response.h
               likert slider choice multiple ranking number text none button object click pane map path
               gauge adjust direction pose)
sightline_packages(harness PUBLIC pangocairo)
sightline_packages(harness PRIVATE sdl2 md4c json-glib-1.0 minizip)
target_link_libraries(harness PUBLIC trials shaders scenarios db)
sightline_embed(harness doctor_files doctor/*.txt)
include(bench/cases.cmake)
include(window/wayland.cmake)

add_executable(sightline main.c)
target_link_libraries(sightline PRIVATE harness)
install(TARGETS sightline COMPONENT harness)
