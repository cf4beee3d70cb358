// All that a G-buffer holds of a fragment but its colour, in two words: 24 bits of nearness, which
// is the near plane's depth over the fragment's, 18 of object id, and 22 of normal, folded onto an
// octahedron. Nearness is linear across a plane on screen, and is 0 where there is no fragment.
#define GBufferTexel uvec2

const float NEAREST = 16777215.0;

uniform float near_plane;

vec2 folded(vec2 place) {
    return (1 - abs(place.yx)) * mix(vec2(-1), vec2(1), greaterThanEqual(place, vec2(0)));
}

GBufferTexel pack_gtexel(float inverse_depth, int id, vec3 normal) {
    normal *= 1 / max(abs(normal.x) + abs(normal.y) + abs(normal.z), 1e-20);
    ivec2 place = ivec2(1023.5 + 1023 * (normal.z < 0 ? folded(normal.xy) : normal.xy));
    int near = int(clamp(near_plane * inverse_depth * NEAREST, 1.0, NEAREST));
    return GBufferTexel(near << 8 | id >> 10, id << 22 | place.x << 11 | place.y);
}

vec4 bytes_of(uint word) {
    return vec4(ivec4(uvec4(word) >> uvec4(0, 8, 16, 24) & 255u)) * (1.0 / 255);
}

uint word_of(vec4 bytes) {
    ivec4 whole = ivec4(255 * bytes + 0.5);
    return uint(whole.x | whole.y << 8 | whole.z << 16 | whole.w << 24);
}

bool is_present(GBufferTexel gtexel) {
    return gtexel.x != 0u;
}

int nearness(GBufferTexel gtexel) {
    return int(gtexel.x >> 8);
}

float depth_of(GBufferTexel gtexel) {
    return near_plane * NEAREST / max(nearness(gtexel), 1);
}

int id_of(GBufferTexel gtexel) {
    return int((gtexel.x & 255u) << 10 | gtexel.y >> 22);
}

vec3 normal_of(GBufferTexel gtexel) {
    vec2 place = ivec2(gtexel.y >> 11 & 2047u, gtexel.y & 2047u) * (1.0 / 1023) - 1;
    float height = 1 - abs(place.x) - abs(place.y);
    return normalize(vec3(height < 0 ? folded(place) : place, height));
}
