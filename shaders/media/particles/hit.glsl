// Where a pixel's ray meets its sphere. After this file, straight.glsl or bent.glsl defines
//
//   Hit hit_on(vec4 sphere, vec3 albedo)   given the centre and radius, and the linear colour
struct Hit {
    vec3 normal, to_viewer, albedo;
    float depth; // as the depth buffer holds it
};
