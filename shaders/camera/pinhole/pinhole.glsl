vec4 camera_clip(vec3 point) {
    return sight_to_clip * vec4(point, 1);
}

vec3 camera_to_viewer(vec3 point) {
    return sight_position - point;
}

vec3 camera_tint(vec3 point, vec3 colour) {
    return colour;
}
