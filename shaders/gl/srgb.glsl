// Between sRGB and linear light, without powers, which are slow on a software renderer. A byte
// that goes through both comes back unchanged.

// The power curve is a fit in square roots, good to a third of a level.
vec3 encoded(vec3 light) {
    vec3 half_power = sqrt(light), quarter_power = sqrt(half_power);
    vec3 curve = -0.056347 * light + 0.834575 * half_power + 0.298112 * quarter_power - 0.076998;
    return mix(curve, 12.92 * light, lessThan(light, vec3(0.0031308)));
}

// A polynomial fit, good to a thirtieth of a level.
vec3 decoded(vec3 level) {
    vec3 square = level * level;
    vec3 high = 0.5268547 + 0.6465061 * level + square * (0.0779338 * level - 0.283818);
    vec3 curve = 0.0009583 + 0.0317086 * level + square * high;
    return mix(curve, level * (1 / 12.92), lessThan(level, vec3(0.04045)));
}
