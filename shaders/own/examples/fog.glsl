// Aerial perspective: contrast falls with depth.
uniform float density = 0.8;     // 0 to 1: How much the farthest point fades
uniform float start = 0.2;       // 0 to 0.99: The depth at which the fog begins
uniform vec3 colour = vec3(1.0); // The fog's colour

vec3 effect(vec2 pixel) {
    float within = max(depth_at(pixel) - start, 0.0) / (1.0 - start);
    // Squared, since the eye sees a little fog over a dark surface as a lot.
    return mix(colour_at(pixel), colour, density * within * within);
}
