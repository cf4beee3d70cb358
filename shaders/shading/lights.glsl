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

float lamp_light(float strength, float start, float falloff, float to_view, float range) {
    return strength * (0.3 + 0.7 * to_view) / (1 + falloff * max(range - start, 0.0));
}

float sky_on(vec3 normal) {
    return sky_strength + dot(sky_slope, normal);
}

// Takes the cosine between the mirrored light and the view. Schlick's ratio stands in for the
// power, which is slow on a software renderer.
float highlight_lobe(float cosine, float exponent) {
    float mirrored = clamp(cosine, 0.0, 1.0);
    float lobe = mirrored / (0.5 * exponent * (1 - mirrored) + mirrored);
    return lobe * lobe;
}

Open open_light(vec3 normal, vec3 to_viewer) {
    float range = length(to_viewer);
    vec3 view = to_viewer * (1 / range);
    float to_view = dot(normal, view), to_key = dot(normal, key_direction);
    float key = key_strength * max(to_key, 0.0);
    float lamp = lamp_light(lamp_strength, lamp_start, lamp_falloff, abs(to_view), range);
    float lobe = highlight_lobe(2 * to_key * to_view - dot(key_direction, view), shininess);
    return Open(key, lamp, sky_on(normal), specular * key * lobe);
}

// `key_reach` and `sky_reach` are the parts of those lights that arrive, from 0 to 1.
vec3 lit(vec3 albedo, vec3 normal, vec3 to_viewer, float key_reach, float sky_reach) {
    Open open = open_light(normal, to_viewer);
    return albedo * (key_reach * open.key + open.lamp + sky_reach * open.sky) +
           key_reach * open.highlight;
}

// What the lamp adds to a bake that has `reach` of the light of an open surface. Its diffuse part
// takes the place of the sky that stood for it, so an open surface looks as it does under phong.
vec3 lamp_beyond_bake(float lamp, float diffusion, float as_sky, vec3 reach) {
    float diffuse = lamp * diffusion;
    return lamp - diffuse + (diffuse - as_sky) * min(reach, 1.0);
}

vec3 lamp_beyond_bake(Open open, vec3 reach) {
    return lamp_beyond_bake(open.lamp, lamp_diffusion, lamp_as_sky, reach);
}
