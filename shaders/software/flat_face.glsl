// Shades a face of flat_faces.h as phong_shadows.glsl does, or as grids.glsl does if BAKED. The key
// light reaches it if KEYED, and only in part if it follows shadow_map.glsl.
//
// All that is the same over the face is worked out for its vertices. Even the lights' settings come
// that way, since llvmpipe pays several times as much for a fragment's uniform as for a varying.
#ifdef VERTEX
#define VARYING out
#else
#define VARYING in
#endif

flat VARYING vec4 face_lamp; // strength, start, falloff, and the eye's height over the face
flat VARYING float face_sky;
#ifdef KEYED
flat VARYING vec3 face_key;  // its light, that of its highlight, and the shininess
VARYING float face_mirrored; // the mirrored light's part along the way to the viewer
#endif
#ifdef SHADOW_FILTER
VARYING vec3 face_shadow_place;
#endif
#ifdef BAKED
uniform sampler2D lightmap;
flat VARYING vec4 face_bake; // its scale, the lamp's diffusion, the lamp as sky, and 1 / face_sky
VARYING vec2 face_lightmap_place;
#endif

#ifdef VERTEX
#ifdef BAKED
layout(location = 7) in vec4 vertex_lightmap_places;
#endif

void shading_vertex(vec3 position, vec3 normal, int object) {
    vec3 to_viewer = camera_to_viewer(position);
    float height = dot(normal, to_viewer);
    if (height < 0)
        normal = -normal;
    face_lamp = vec4(lamp_strength, lamp_start, lamp_falloff, abs(height));
    face_sky = sky_on(normal);
#ifdef KEYED
    float to_key = dot(normal, key_direction), key = key_strength * max(to_key, 0.0);
    face_key = vec3(key, specular * key, shininess);
    face_mirrored = 2 * to_key * abs(height) - dot(key_direction, to_viewer);
#endif
#ifdef SHADOW_FILTER
    face_shadow_place = shadow_point(position) + shadow_offset(normal);
#endif
#ifdef BAKED
    face_sky += lamp_as_sky;
    face_bake = vec4(grid_scale, lamp_diffusion, lamp_as_sky, 1 / max(face_sky, 1e-6));
    face_lightmap_place = (height < 0 ? vertex_lightmap_places.zw : vertex_lightmap_places.xy) /
                          vec2(textureSize(lightmap, 0));
#endif
}
#else
vec3 shade(vec3 albedo, vec3 normal, vec3 to_viewer) {
    float range = length(to_viewer), nearness = 1 / range;
    float lamp = lamp_light(face_lamp.x, face_lamp.y, face_lamp.z, face_lamp.w * nearness, range);
#ifdef BAKED
    vec3 baked = texel_light(texture(lightmap, face_lightmap_place), face_bake.x, face_sky);
    vec3 light = baked + lamp_beyond_bake(lamp, face_bake.y, face_bake.z, baked * face_bake.w);
#else
    vec3 light = vec3(lamp + face_sky);
#endif
#ifdef SHADOW_FILTER
    float key = lit_share(face_shadow_place, SHADOW_FILTER);
#else
    float key = 1;
#endif
#ifdef KEYED
    return albedo * (key * face_key.x + light) +
           key * face_key.y * highlight_lobe(face_mirrored * nearness, face_key.z);
#else
    return albedo * light;
#endif
}
#endif
