// Shades with the textures of light.h. Follows shading/lights.glsl.
uniform sampler3D key_light;
uniform sampler3D sky_light;

// Off the surface by nearly three cells, or its own matter would shade it.
const float CLEAR_OF_SURFACE = 2.75;

// `outward` is in the block, and `away` in cells.
vec4 light_near(sampler3D light, vec3 place, vec3 outward, float away) {
    vec3 cells = vec3(textureSize(light, 0));
    return textureLod(light, place + outward * (away / length(outward * cells)), 0.0);
}

vec3 shade_at(vec3 place, vec3 outward, vec3 albedo, vec3 normal, vec3 to_viewer) {
    float key = light_near(key_light, place, outward, CLEAR_OF_SURFACE).r;
#ifdef OCCLUDED
    // Two bands give the cosine-weighted mean over the hemisphere, exactly so above a plane.
    vec4 sky = light_near(sky_light, place, outward, CLEAR_OF_SURFACE);
    // Across a narrow gap, that place lies within the other side, and is black.
    vec4 in_gap = light_near(sky_light, place, outward, 0.4 * CLEAR_OF_SURFACE);
    sky = mix(sky, in_gap, clamp(1.0 - sky.a / max(in_gap.a, 1e-4), 0.0, 1.0));
    float reach = clamp(sky.a + 2.0 * dot(sky.rgb, normal), 0.0, 1.0);
    Open open = open_light(normal, to_viewer);
    vec3 ambient = reach * (open.sky + lamp_as_sky) + lamp_beyond_bake(open, vec3(reach));
    return albedo * (key * open.key + ambient) + key * open.highlight;
#else
    return lit(albedo, normal, to_viewer, key, 1.0);
#endif
}
