// The lights of lights.h, and Phong's reflection of them.
uniform vec3 key_direction;
uniform float key_strength;
uniform float lamp_strength;
uniform float lamp_start;
uniform float lamp_falloff;
uniform float lamp_diffusion;
uniform float lamp_as_sky;
uniform float sky_strength;
uniform vec3 sky_slope;
uniform float specular;
uniform float shininess;

// What each light gives a surface that nothing shades.
struct Open {
    float key, lamp, sky, highlight;
};

Open open_light(vec3 normal, vec3 to_viewer) {
    float range = length(to_viewer);
    vec3 view = to_viewer * (1 / range);
    float to_view = dot(normal, view), to_key = dot(normal, key_direction);
    float key = key_strength * max(to_key, 0.0);
    float lamp = lamp_strength * (0.3 + 0.7 * abs(to_view)) /
                 (1 + lamp_falloff * max(range - lamp_start, 0.0));
    // Schlick's ratio stands in for the power, which is slow on a software renderer.
    float mirrored = clamp(2 * to_key * to_view - dot(key_direction, view), 0.0, 1.0);
    float lobe = mirrored / (0.5 * shininess * (1 - mirrored) + mirrored);
    return Open(key, lamp, sky_strength + dot(sky_slope, normal), specular * key * lobe * lobe);
}

// `key_reach` and `sky_reach` are the parts of those lights that arrive, from 0 to 1.
vec3 lit(vec3 albedo, vec3 normal, vec3 to_viewer, float key_reach, float sky_reach) {
    Open open = open_light(normal, to_viewer);
    return albedo * (key_reach * open.key + open.lamp + sky_reach * open.sky) +
           key_reach * open.highlight;
}

// What the lamp adds to a bake that has `reach` of the light of an open surface. Its diffuse part
// takes the place of the sky that stood for it, so an open surface looks as it does under phong.
vec3 lamp_beyond_bake(Open open, vec3 reach) {
    float diffuse = open.lamp * lamp_diffusion;
    return open.lamp - diffuse + (diffuse - lamp_as_sky) * min(reach, 1.0);
}
