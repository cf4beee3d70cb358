// The key light through the shadow map, and all other light from the grids of grids.h.
#ifdef VERTEX
layout(location = 5) in vec4 vertex_grid_place; // and the step from one face to the next
layout(location = 6) in vec3 vertex_grid_normal;

out vec4 grid_place;
out vec3 grid_normal;

void shading_vertex(vec3 position, vec3 normal, int object) {
    shadow_vertex(position, normal);
    grid_place = vertex_grid_place;
    grid_normal = vertex_grid_normal;
}
#else
uniform sampler3D grids;

in vec4 grid_place;
in vec3 grid_normal;

// The three faces that the normal leans towards, each weighted by the square of its part along that
// axis. The heaviest goes first, so that a wall or a floor, which has only one, needs one look-up.
vec4 blend_faces() {
    vec3 weights = grid_normal * grid_normal;
    vec3 faces = vec3(0, 2, 4) + vec3(equal(lessThan(grid_normal, vec3(0)), bvec3(gl_FrontFacing)));
    vec4 sum = vec4(0);
    do {
        vec3 axis = weights.x >= max(weights.y, weights.z) ? vec3(1, 0, 0)
                    : weights.y >= weights.z               ? vec3(0, 1, 0)
                                                           : vec3(0, 0, 1);
        vec3 place = grid_place.xyz + vec3(0, 0, dot(axis, faces) * grid_place.w);
        sum += dot(axis, weights) * textureLod(grids, place, 0.0);
        weights *= 1 - axis;
    } while (weights.x + weights.y + weights.z > 1e-6);
    return sum;
}

vec3 shade(vec3 albedo, vec3 normal, vec3 to_viewer) {
    Open open = open_light(normal, to_viewer);
    float open_sky = open.sky + lamp_as_sky, key = key_reach();
    vec3 baked = texel_light(blend_faces(), grid_scale, open_sky);
    vec3 lamp = lamp_beyond_bake(open, baked / max(open_sky, 1e-6));
    return albedo * (key * open.key + baked + lamp) + key * open.highlight;
}
#endif
