// Each object casts a halo on what lies behind it, the stronger the farther that is. This is
// unsharp masking of the depth buffer, after Luft, Colditz and Deussen (2006).
uniform float radius = 12.0;     // 1 to 200 pixels: How far a halo reaches
uniform float strength = 0.9;    // 0 to 1: Its opacity beside the object
uniform float gap = 0.1;         // 0.001 to 1: The step in depth that gives a full halo
uniform vec3 colour = vec3(0.0); // The halo's colour
uniform int samples = 32;        // 4 to 256: More are smoother and slower

vec3 effect(vec2 pixel) {
    float depth = depth_at(pixel), cover = 0.0;
    // A spiral of golden angles, denser in the middle. On a plane, opposite samples cancel.
    for (int i = 0; i < samples; i++) {
        float angle = 2.39996 * float(i);
        vec2 offset = radius * (float(i) + 0.5) / float(samples) * vec2(cos(angle), sin(angle));
        vec2 nearer = depth - vec2(depth_at(pixel + offset), depth_at(pixel - offset));
        cover += max(dot(clamp(nearer / gap, -1.0, 1.0), vec2(1.0)), 0.0);
    }
    return mix(colour_at(pixel), colour, strength * min(cover / float(samples), 1.0));
}
