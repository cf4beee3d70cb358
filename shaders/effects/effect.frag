// What a lab's effect() can call. Its own text comes after this.
uniform sampler2D colour_map; // sRGB for the FIRST pass, and linear light after it
uniform sampler2D depth_map;
uniform sampler2D surface_map;
uniform vec2 map_texel;

out vec4 result;

// Nudged, so that every driver reads the same pixel for a point on a boundary.
vec2 map_place(vec2 pixel) {
    return pixel * vec2(map_texel.x, -map_texel.y) + vec2(0.01 * map_texel.x, 1 - 0.01 * map_texel.y);
}

vec3 colour_at(vec2 pixel) {
    vec3 colour = texture(colour_map, map_place(pixel)).rgb;
#ifdef FIRST
    colour = decoded(colour);
#endif
    return colour;
}

float depth_at(vec2 pixel) {
    return scene_depth(texture(depth_map, map_place(pixel)).r);
}

vec3 normal_at(vec2 pixel) {
    return texture(surface_map, map_place(pixel)).xyz;
}

bool target_at(vec2 pixel) {
    return texture(surface_map, map_place(pixel)).w < 0.5;
}

vec3 user_effect(vec2 pixel);

void main() {
    vec3 colour = user_effect(vec2(gl_FragCoord.x, frame_size.y - gl_FragCoord.y));
#ifdef LAST
    colour = encoded(clamp(colour, 0.0, 1.0));
#endif
    result = vec4(colour, 1);
}
