// No shading at all, so that only the lines show.
vec3 shade(Surface surface) {
    return vec3(1.0);
}
