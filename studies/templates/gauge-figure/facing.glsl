// For suggestive.glsl to read: the normal as the viewer has it. Red is how squarely the surface
// faces them; green and blue are its lean to the right and down, with a half for none.
vec3 shade(Surface surface) {
    vec3 right = normalize(cross(vec3(0.0, 1.0, 0.0), surface.to_viewer));
    vec3 down = cross(right, surface.to_viewer);
    return vec3(dot(surface.normal, surface.to_viewer),
                0.5 + 0.5 * vec2(dot(surface.normal, right), dot(surface.normal, down)));
}
