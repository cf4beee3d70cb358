// Cel shading: a few flat tones, a hard highlight and a dark rim.
uniform float bands = 4.0;     // 2 to 16: Steps between dark and light
uniform float ambient = 0.16;  // 0 to 1: The darkest tone
uniform float highlight = 0.5; // 0 to 1: Strength of the highlight
uniform float rim = 1.5;       // 0 to 64 pixels: The width of the dark rim of a rounded surface

vec3 shade(Surface surface) {
    // Light from the viewer too keeps the far side of the scene from turning flat.
    float facing = dot(surface.normal, surface.to_viewer);
    float light = 0.35 + 0.45 * dot(surface.normal, surface.to_light) + 0.2 * facing;
    float tone = clamp(floor(light * bands) / (bands - 1.0), 0.0, 1.0);
    float mirrored = dot(reflect(-surface.to_light, surface.normal), surface.to_viewer);
    vec3 colour = surface.albedo * mix(ambient, 1.0, tone * tone);
    colour = mix(colour, vec3(1.0), highlight * step(0.975, mirrored));
    // This square grows evenly with the distance from a silhouette.
    float inside = facing * facing;
    return inside < rim * fwidth(inside) ? 0.1 * colour : colour;
}
