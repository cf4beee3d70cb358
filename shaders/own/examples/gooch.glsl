// Cool-to-warm shading for technical illustration, after Gooch, Gooch, Shirley and Cohen (1998).
uniform vec3 cool = vec3(0.0, 0.02, 0.2); // The tint of surfaces that face away from the light
uniform vec3 warm = vec3(0.3, 0.22, 0.0); // The tint of those that face it
uniform float alpha = 0.15;    // 0 to 1: How much of its own colour the cool side keeps
uniform float beta = 0.65;     // 0 to 1: The same for the warm side
uniform float highlight = 0.6; // 0 to 1: Strength of the highlight

vec3 shade(Surface surface) {
    float warmth = 0.5 + 0.5 * dot(surface.normal, surface.to_light);
    vec3 colour = mix(cool + alpha * surface.albedo, warm + beta * surface.albedo, warmth * warmth);
    float mirrored = dot(reflect(-surface.to_light, surface.normal), surface.to_viewer);
    return mix(colour, vec3(1.0), highlight * pow(max(mirrored, 1e-4), 40.0));
}
