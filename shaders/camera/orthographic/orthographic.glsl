// The map of orthographic.c.
uniform mat4 orthographic_projection;
uniform float orthographic_distance;

vec4 homogeneous_straight(vec3 point) {
    vec3 eye = (sight_to_eye * vec4(point, 1.0)).xyz;
    return vec4(eye.xy, -orthographic_distance, 2.0 + eye.z / orthographic_distance);
}

vec4 camera_clip(vec3 point) {
    return orthographic_projection * homogeneous_straight(point);
}

vec3 camera_to_viewer(vec3 point) {
    return vec3(0.0, 0.0, -(sight_to_eye * vec4(point, 1.0)).z) * mat3(sight_to_eye);
}

vec3 camera_tint(vec3 point, vec3 colour) {
    return colour;
}
