// Shades each pixel once. The processor has already found which sphere its ray meets first.
uniform usampler2D pixels; // as in kernels.h
uniform float brightness; // 0 in a visibility pass

out vec4 result;

#ifdef BAKED
// The texture holds the key and the sky as one. The highlight takes what exceeds the sky for key.
vec3 baked_colour(vec3 albedo, vec3 normal, vec3 to_viewer, float baked) {
    Open open = open_light(normal, to_viewer);
    float sky = open.sky + lamp_as_sky;
    float key_reach = clamp((baked - sky) / max(open.key, 1e-6), 0.0, 1.0);
    vec3 lamp = lamp_beyond_bake(open, vec3(baked / max(sky + open.key, 1e-6)));
    return albedo * (baked + lamp) + key_reach * open.highlight;
}
#endif

void main() {
    uint pixel = texelFetch(pixels, ivec2(gl_FragCoord.xy), 0).r;
    if (pixel == 0u)
        discard;
    int record = (int(pixel & 0x7fffffffu) - 1) * record_stride;
    uvec4 looks = texelFetch(records, record + 1);
    vec3 root = vec3(ivec3(uvec3(looks.x, looks.x >> 10, looks.x >> 20) & 1023u)) * (1.0 / 1023);
    vec4 sphere = uintBitsToFloat(texelFetch(records, record));
    Hit hit = hit_on(sphere, root * root);
    gl_FragDepth = hit.depth;
#if defined(OWN_SHADING)
    vec3 colour = own_colour(sphere.xyz + sphere.w * hit.normal, hit.normal, hit.albedo,
                             hit.to_viewer, vec3(gl_FragCoord.xy, hit.depth), false,
                             int(pixel & 0x7fffffffu) - 1);
#elif defined(BAKED)
    vec3 colour =
        baked_colour(hit.albedo, hit.normal, hit.to_viewer, baked_light(record, looks, hit.normal));
#else
    vec3 colour = lit(hit.albedo, hit.normal, hit.to_viewer, float(pixel < 0x80000000u), 1.0);
#endif
#ifdef SURFACE_PASS
    result = vec4(hit.normal, 1);
#else
    result = vec4(brightness * encoded(colour), 1);
#endif
}
