// The filters that have a pass of their own. translation.c writes the main() that calls one.
uniform vec2 focal;      // pixels for each unit of x / depth and y / depth
uniform int video_scale; // how many of the frame's pixels one of the footage's spans

#define LAYER int(quad_second.x)

out vec4 picked; // only its mask's channel is written

bool in_range(vec3 colour, vec3 low, vec3 high) {
    const float HALF_A_LEVEL = 0.5 / 255;
    return all(greaterThan(colour, low - HALF_A_LEVEL)) && all(lessThan(colour, high + HALF_A_LEVEL));
}

float largest(vec3 values) {
    return max(values.r, max(values.g, values.b));
}

// The gradient is scaled so that a step between two colours gives their difference.
bool is_video_edge(int width, float contrast) {
    int reach = max((width + 1) / 2, video_scale);
    vec3 rising = video_at(pixel() + reach) - video_at(pixel() - reach);
    vec3 falling = video_at(pixel() + ivec2(reach, -reach)) - video_at(pixel() + ivec2(-reach, reach));
    return largest(rising * rising + falling * falling) > 2 * contrast * contrast;
}

// The frame's border is no edge: a neighbour beyond it is the fragment itself.
ivec2 neighbour(ivec2 offset) {
    ivec2 place = pixel() + offset;
    return is_within(place, ivec4(0, 0, frame_size)) ? place : pixel();
}

struct Cues {
    bool colour, depth, normals, id;
    float contrast, step, cosine;
};

bool covers_another(GBufferTexel here, GBufferTexel other) {
    return id_of(other) != id_of(here) && nearness(other) <= nearness(here);
}

// A line is drawn on one side of its edge only, so that it is `offset` wide: on the nearer side
// where depth jumps, which sorts it with the occluder, and otherwise on the lower or left side.
bool is_edge_along(GBufferTexel here, ivec2 offset, Cues cues) {
    ivec2 ahead = neighbour(offset), behind = neighbour(-offset);
    GBufferTexel next = gtexel_at(ahead, LAYER), last = gtexel_at(behind, LAYER);
    // The second difference is 0 on any plane, however slanted.
    float bulge = ahead - behind == 2 * offset ? 2 * nearness(here) - nearness(next) - nearness(last) : 0;
    float least = cues.step * nearness(here);
    bool changes =
        (cues.normals && dot(normal_of(here), normal_of(next)) < cues.cosine) ||
        (cues.colour && largest(abs(colour_at(pixel(), LAYER) - colour_at(ahead, LAYER)).rgb) > cues.contrast);
    return !is_present(next) || !is_present(last) || (cues.depth && bulge > least) ||
           (cues.id && (covers_another(here, next) || covers_another(here, last))) ||
           (changes && !(cues.depth && bulge < -least));
}

bool is_edge(int width, Cues cues) {
    GBufferTexel here = gtexel_at(pixel(), LAYER);
    bool across = is_edge_along(here, ivec2(width, 0), cues), up = is_edge_along(here, ivec2(0, width), cues);
    return across || up;
}

vec3 position_of(ivec2 place, GBufferTexel gtexel) {
    return vec3((place + 0.5 - 0.5 * frame_size) / focal, 1) * depth_of(gtexel);
}

// On a circle, the chord between two points is the radius times the chord between their normals.
bool is_curved_along(GBufferTexel here, ivec2 offset, float radius) {
    ivec2 ahead = neighbour(offset), behind = neighbour(-offset);
    GBufferTexel next = gtexel_at(ahead, LAYER), last = gtexel_at(behind, LAYER);
    return is_present(next) && is_present(last) && id_of(next) == id_of(here) && id_of(last) == id_of(here) &&
           radius * distance(normal_of(next), normal_of(last)) >
               distance(position_of(ahead, next), position_of(behind, last));
}

bool is_curved(int width, float radius) {
    GBufferTexel here = gtexel_at(pixel(), LAYER);
    bool across = is_curved_along(here, ivec2(width, 0), radius), up = is_curved_along(here, ivec2(0, width), radius);
    return across || up;
}
