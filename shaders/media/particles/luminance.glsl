// The records of step.c, and the luminance textures in the atlases of atlas.h.
uniform usamplerBuffer records;
uniform int record_stride;

#ifdef BAKED
struct Atlas {
    ivec2 bits;
    vec2 texel;
};

uniform float resolution;
uniform float full_scale;
uniform sampler2DArray tiles;
uniform Atlas tiles_layout;

// In texels from the corner of a tile's border.
vec2 place_in_tile(vec3 normal) {
    const float pi = 3.14159265;
    float column = resolution * fract(atan(normal.z, normal.x) / (2 * pi) + 0.5 - 0.5 / resolution);
    float row = resolution / pi * acos(clamp(normal.y, -1.0, 1.0));
    // The last half texel before a pole reaches all the way to the border's value.
    return vec2(column + 0.5, 2 * row + 1 - clamp(row, 0.5, resolution - 0.5));
}

vec3 place_in_atlas(Atlas atlas, int tile, vec2 place) {
    ivec2 cell = ivec2(tile, tile >> atlas.bits.x) & ((ivec2(1) << atlas.bits) - 1);
    return vec3((cell * (resolution + vec2(1, 2)) + place) * atlas.texel,
                tile >> (atlas.bits.x + atlas.bits.y));
}

#ifdef PCA
uniform sampler2DArray bases;
uniform Atlas bases_layout;
uniform int groups;
uniform vec4 weight_lows[32];
uniform vec4 weight_steps[32];

// What four bases add, given their four weights in a word.
float group_level(int group, uint word, vec2 place) {
    vec4 weights = vec4(ivec4(uvec4(word, word >> 8, word >> 16, word >> 24) & 255u));
    vec4 values = textureLod(bases, place_in_atlas(bases_layout, group, place), 0.0);
    return dot(weight_lows[group] + weight_steps[group] * weights, values - 128.0 / 255);
}
#endif

// `looks` is the second texel of the record that starts at `record`.
float baked_light(int record, uvec4 looks, vec3 normal) {
    vec2 place = place_in_tile(normal);
    int slot = int(looks.y);
#ifdef PCA
    float level = textureLod(tiles, vec3(place * tiles_layout.texel, 0), 0.0).r +
                  group_level(0, looks.z, place) + group_level(1, looks.w, place);
#ifdef MANY_BASES
    for (int group = 2; group < groups; group++)
        level += group_level(group, texelFetch(records, record + (group + 6) / 4)[(group + 2) % 4],
                             place);
#endif
#else
    float level = textureLod(tiles, place_in_atlas(tiles_layout, max(slot, 0), place), 0.0).r;
#endif
    level = slot < 0 ? 0.0 : clamp(level, 0.0, 1.0);
    return full_scale * level * level;
}
#endif
