sightline_library(scenarios)
sightline_list(scenarios Scenario scenario scenarios/definition.h
               abstract walkthrough model vehicle panels particles molecule city canyon volume
               image clip shapes)
sightline_list(scenarios ParticleFormat format scenarios/particles/format.h pdb xyz lammps vtk csv
               cif gro ply_points vtk_xml)
sightline_packages(scenarios PUBLIC cglm)
sightline_packages(scenarios PRIVATE assimp gio-2.0 json-glib-1.0 libpng pangocairo yaml-0.1
                   libtiff-4 liblz4 liblzma zlib)
# Matrices live in GLib containers, which do not promise vector alignment.
target_compile_definitions(scenarios PUBLIC CGLM_ALL_UNALIGNED)
find_package(BZip2 REQUIRED)
find_path(NIFTI_HEADERS nifti2_io.h PATH_SUFFIXES nifti REQUIRED)
find_library(NIFTI_LIBRARY nifti2 REQUIRED)
target_include_directories(scenarios SYSTEM PRIVATE ${NIFTI_HEADERS})
target_link_libraries(scenarios PUBLIC base PRIVATE BZip2::BZip2 ${NIFTI_LIBRARY})
