// Suggestive contours, after DeCarlo, Finkelstein, Rusinkiewicz and Santella (2003): where a surface
// comes closest to turning away. They are the minima of facing.glsl's red, in the direction of lean.
uniform float width = 3.0;   // 1 to 16 pixels: The width of the lines
uniform float depth = 0.015; // 0.001 to 1: How deep a minimum must be to get a line

// Between pixels too, or the lines would fray.
float facing(vec2 pixel) {
    vec2 low = floor(pixel - 0.5) + 0.5, share = pixel - low;
    return mix(mix(colour_at(low).r, colour_at(low + vec2(1.0, 0.0)).r, share.x),
               mix(colour_at(low + vec2(0.0, 1.0)).r, colour_at(low + 1.0).r, share.x), share.y);
}

vec3 effect(vec2 pixel) {
    vec3 here = colour_at(pixel);
    // A share of the picture, so that its size does not change the lines.
    float reach = 0.016 * min(frame_size.x, frame_size.y);
    vec2 way = reach * normalize(here.gb - 0.5 + 1e-6);
    float before = facing(pixel - way), after = facing(pixel + way);
    // The lowest point of a parabola through the three.
    float bend = before + after - 2.0 * here.r;
    float to_minimum = 0.5 * reach * abs(after - before) / max(bend, 1e-6);
    float ink = clamp(0.5 * width + 0.5 - to_minimum, 0.0, 1.0);
    // Where the surface faces the viewer, its lean has no steady direction.
    ink *= smoothstep(depth, 2.0 * depth, bend) * (1.0 - smoothstep(0.85, 0.9, here.r));
    // Across a step in depth lies a true contour, which the effect `outlines` draws.
    float middle = depth_at(pixel), first = depth_at(pixel - way), last = depth_at(pixel + way);
    bool unbroken = max(first, last) < 1.0 && abs(first + last - 2.0 * middle) < 0.02;
    return vec3(unbroken ? 1.0 - ink : 1.0);
}
