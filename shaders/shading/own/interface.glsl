// What a lab's shade() is given. Its own text comes last in the fragment shader.
#ifdef FRAGMENT
struct Surface {
    vec3 position, normal, albedo, to_light, to_viewer;
    float depth;
    bool target;
    float range;
    vec2 pixel;
    int object;
};

uniform float own_exposure;

vec3 user_shade(Surface surface);

vec3 phong(Surface surface) {
    return lit(surface.albedo, surface.normal, surface.range * surface.to_viewer, 1.0, 1.0) /
           own_exposure;
}

// `place` is in pixels from the bottom left, and as the depth buffer holds it.
vec3 own_colour(vec3 position, vec3 normal, vec3 albedo, vec3 to_viewer, vec3 place, bool target,
                int object) {
    float range = length(to_viewer);
    vec3 colour = user_shade(Surface(position, normal, albedo, key_direction,
                                     to_viewer * (1 / range), scene_depth(place.z), target, range,
                                     vec2(place.x, frame_size.y - place.y), object));
    return clamp(own_exposure * colour, 0.0, 1.0);
}
#endif
