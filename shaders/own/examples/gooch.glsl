// Cool-to-warm shading for technical illustration, after Gooch, Gooch, Shirley and Cohen (1998).
uniform vec3 cool = vec3(0.0, 0.0, 0.16); // The tint of surfaces that face away from the light
uniform vec3 warm = vec3(0.16, 0.1, 0.0); // The tint of those that face it
uniform float alpha = 0.25;    // 0 to 1: How much of its own colour the cool side keeps
uniform float beta = 0.65;      // 0 to 1: The same for the warm side
uniform float highlight = 0.6; // 0 to 1: Strength of the highlight

vec3 shade(Surface surface) {
    float warmth = 0.5 + 0.5 * dot(surface.normal, surface.to_light);
    // The model mixes displayed colours, which are near the square roots of linear ones.
    vec3 own = sqrt(surface.albedo);
    vec3 shown = mix(sqrt(cool) + alpha * own, sqrt(warm) + beta * own, warmth);
    float mirrored = dot(reflect(-surface.to_light, surface.normal), surface.to_viewer);
    return mix(shown * shown, vec3(1.0), highlight * pow(max(mirrored, 1e-4), 40.0));
}
