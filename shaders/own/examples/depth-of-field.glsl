// Blur that grows with the distance from a plane of focus.
uniform float focus = 0.3; // 0 to 1: The depth that is sharp
uniform float range = 0.4; // 0.01 to 1: How far from it the blur is greatest
uniform float blur = 8.0;  // 0 to 200 pixels: The radius of the greatest blur
uniform int samples = 96;  // 8 to 512: More are smoother and slower

float radius_at(float depth) {
    return blur * min(abs(depth - focus) / range, 1.0);
}

// Gathers the neighbours whose circle of confusion covers this pixel.
vec3 effect(vec2 pixel) {
    float depth = depth_at(pixel), own = radius_at(depth);
    vec3 sum = colour_at(pixel);
    for (int i = 1; i < samples; i++) {
        float reach = blur * sqrt(float(i) / float(samples)), angle = 2.39996 * float(i);
        vec2 place = pixel + reach * vec2(cos(angle), sin(angle));
        float other = depth_at(place);
        // What lies behind a sharp surface does not spill over it.
        float radius = other > depth ? min(radius_at(other), own) : radius_at(other);
        sum += mix(sum / float(i), colour_at(place), clamp(radius - reach + 0.5, 0.0, 1.0));
    }
    return sum / float(samples);
}
