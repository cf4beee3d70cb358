// Hue stands for depth, from red in front to blue behind, as ChromaDepth glasses need it.
uniform float near = 0.15;  // 0 to 1: The depth that is red
uniform float far = 0.75;   // 0 to 1: The depth that is blue
uniform float relief = 0.7; // 0 to 1: How much of the picture's light and shade is kept

vec3 effect(vec2 pixel) {
    vec3 colour = colour_at(pixel);
    if (normal_at(pixel) == vec3(0.0))
        return colour;
    float hue = 4.0 * clamp((depth_at(pixel) - near) / max(far - near, 1e-4), 0.0, 1.0);
    vec3 pure = clamp(vec3(2.0 - hue, min(hue, 4.0 - hue), hue - 2.0), 0.0, 1.0);
    float brightness = sqrt(max(colour.r, max(colour.g, colour.b)));
    return pure * pure * mix(1.0, brightness, relief);
}
