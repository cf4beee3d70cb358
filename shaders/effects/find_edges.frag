const float LEAST_CONTRAST = 0.05;

float contrast(vec3 own, vec2 offset) {
    vec3 difference = abs(source_at(offset).rgb - own);
    return max(difference.r, max(difference.g, difference.b));
}

void main() {
    vec3 own = source_at(vec2(0)).rgb;
    vec4 sides = vec4(contrast(own, vec2(-1, 0)), contrast(own, vec2(1, 0)),
                      contrast(own, vec2(0, -1)), contrast(own, vec2(0, 1)));
    float most = max(max(sides.x, sides.y), max(sides.z, sides.w));
    if (most < LEAST_CONTRAST)
        discard;
    // Beside a strong edge, a weak one is only the shading of a curved surface.
    vec4 found = step(max(0.401 * most, LEAST_CONTRAST), sides);
    result = vec4(own, dot(found, vec4(LEFT, RIGHT, BELOW, ABOVE)) / 255);
}
