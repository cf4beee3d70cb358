#ifdef VERTEX
void shading_vertex(vec3 position, vec3 normal, int object) {
    shadow_vertex(position, normal);
}
#else
vec3 shade(vec3 albedo, vec3 normal, vec3 to_viewer) {
    return lit(albedo, normal, to_viewer, key_reach(), 1.0);
}
#endif
