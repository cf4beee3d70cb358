sightline_library(scenarios)
sightline_list(scenarios Scenario scenario scenarios/definition.h
               abstract walkthrough model vehicle panels particles molecule city canyon volume
               image clip shapes)
sightline_list(scenarios ParticleFormat format scenarios/particles/format.h pdb xyz lammps vtk csv)
sightline_packages(scenarios PUBLIC cglm)
sightline_packages(scenarios PRIVATE assimp gio-2.0 json-glib-1.0 libpng pangocairo yaml-0.1)
# Matrices live in GLib containers, which do not promise vector alignment.
target_compile_definitions(scenarios PUBLIC CGLM_ALL_UNALIGNED)
find_package(BZip2 REQUIRED)
target_link_libraries(scenarios PUBLIC base PRIVATE BZip2::BZip2)
