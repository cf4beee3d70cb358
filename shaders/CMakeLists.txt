sightline_library(shaders)
sightline_embed(shaders shader_files *.glsl *.vert *.frag)
sightline_packages(shaders PUBLIC glew gl)
sightline_packages(shaders PRIVATE lapacke)
find_package(OpenMP REQUIRED)
find_library(EMBREE_LIBRARY NAMES embree4 embree3 REQUIRED)
target_link_libraries(shaders PUBLIC scenarios OpenMP::OpenMP_C ${EMBREE_LIBRARY})

# The first of each list is the default.
sightline_list(shaders Camera camera shaders/camera/camera.h pinhole piecewise curved
               orthographic)

sightline_list(shaders Shading shading shaders/shading/shading.h
               phong phong_shadows ambient_occlusion diffuse_interreflection)

sightline_list(shaders Occlusion occlusion shaders/occlusion/occlusion.h
               none dynamic_transparency focus_context)

sightline_list(shaders Medium medium shaders/media/medium.h particles volume)
