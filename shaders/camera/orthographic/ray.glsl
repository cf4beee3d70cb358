#define CAMERA_SPANS 1

// Depths are along the ray, and the scene lies well within twice the distance of its centre.
void camera_spans(vec2 place, float near, float far, out Span spans[CAMERA_SPANS]) {
    vec3 forward = vec3(0.0, 0.0, -1.0) * mat3(sight_to_eye);
    vec4 start =
        vec4(sight_position + orthographic_distance * (sight_direction(place) - forward), 0.0);
    spans[0] = span_line(start, start + 2.0 * orthographic_distance * vec4(forward, 1.0));
}

vec3 camera_ray_tint(vec2 place, vec4 point, vec3 colour) {
    return colour;
}
