// The projection of calibrated.c.
uniform mat4 calibrated_view;
uniform mat4 calibrated_projection;
uniform vec3 calibrated_position;
uniform vec3 calibrated_above, calibrated_below; // the radial polynomials
uniform vec2 calibrated_tangential;
uniform vec2 calibrated_gain, calibrated_bias;
uniform float calibrated_widest;

vec3 straightened(vec3 point) {
    vec3 eye = (calibrated_view * vec4(point, 1)).xyz;
    float unit = max(max(-eye.z, length(eye.xy) / calibrated_widest), 1e-20);
    vec2 place = vec2(eye.x, -eye.y) / unit, p = calibrated_tangential;
    float square = dot(place, place);
    vec3 powers = square * vec3(1, square, square * square);
    vec2 distorted = place * (1 + dot(calibrated_above, powers)) / (1 + dot(calibrated_below, powers)) +
                     2 * p * place.x * place.y + p.yx * (square + 2 * place * place);
    return vec3(calibrated_gain * distorted * unit - calibrated_bias * eye.z, eye.z);
}

vec4 camera_clip(vec3 point) {
    return calibrated_projection * vec4(straightened(point), 1);
}

vec3 camera_to_viewer(vec3 point) {
    return calibrated_position - point;
}

vec3 camera_tint(vec3 point, vec3 colour) {
    return colour;
}
