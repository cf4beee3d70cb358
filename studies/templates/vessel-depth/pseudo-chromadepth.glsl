// Chromadepth with only two hues: red in front, through purple, to blue behind.
uniform float near = 0.1; // 0 to 1: The depth that is red
uniform float far = 0.9;  // 0 to 1: The depth that is blue

vec3 effect(vec2 pixel) {
    vec3 colour = colour_at(pixel);
    if (normal_at(pixel) == vec3(0.0)) // the background
        return colour;
    float share = clamp((depth_at(pixel) - near) / max(far - near, 0.0001), 0.0, 1.0);
    vec3 hue = mix(vec3(1.0, 0.27, 0.2), vec3(0.2, 0.48, 1.0), share);
    // Squared into linear light, so that the steps look even. The grey keeps its light and shade.
    return hue * hue * min(4.0 * colour.g, 1.0);
}
