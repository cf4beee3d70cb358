// The filters that look at one fragment alone, the styles, and compositing. translation.c writes the
// main() that calls them. With ID_PASS, every colour is its object's ID colour.
uniform sampler2DArray masks;
uniform usamplerBuffer selections; // for each object, a bit for each filter that picks it

#define pointer quad_second.xy
#define jitter quad_second.zw

out vec4 result; // multiplied by its alpha

// As far away as a fragment can be.
GBufferTexel video_gtexel() {
    return GBufferTexel(is_within(pixel(), video_area) ? 256 : 0, 0);
}

vec4 video_colour() {
    return vec4(video_at(pixel()), 1);
}

bool in_mask(int mask) {
    return textureLod(masks, vec3(coordinates_of(pixel()), mask / 4), 0.0)[mask % 4] > 0.5;
}

// Where there is no fragment, the id is stale.
int object_of(GBufferTexel gtexel) {
    return is_present(gtexel) ? id_of(gtexel) : 0;
}

bool is_selected(GBufferTexel gtexel, int bit) {
    return (texelFetch(selections, object_of(gtexel)).r >> bit & 1u) != 0u;
}

bool in_depths(GBufferTexel gtexel, float near, float far) {
    return depth_of(gtexel) >= near && depth_of(gtexel) <= far;
}

bool in_lens(vec2 centre, float radius, bool square) {
    vec2 offset = abs(gl_FragCoord.xy - jitter - centre);
    return square ? max(offset.x, offset.y) < radius : dot(offset, offset) < radius * radius;
}

#ifdef ID_PASS
uniform samplerBuffer id_colours;
uniform float line_cover; // below 1 for a click, which is meant for what the line crosses
uniform int glazed; // a bit for each buffer whose colours mix objects, and so hold ID colours

vec4 id_colour_of(GBufferTexel gtexel) {
    return vec4(texelFetch(id_colours, object_of(gtexel)).rgb, 1);
}

vec4 own_colour(int layer, vec4 id_colour) {
    return (glazed >> layer & 1) != 0 ? colour_at(pixel(), layer) : id_colour;
}

#define flat_colour(id_colour, colour) (id_colour)
#define toned(colour, tone) (colour)
#define saturated(colour, factor) (colour)
#define brightened(colour, amount) (colour)
#else
const float line_cover = 1;

#define id_colour_of(gtexel) vec4(0)
#define own_colour(layer, id_colour) colour_at(pixel(), layer)
#define flat_colour(id_colour, colour) vec4(colour, 1)

float luma(vec4 colour) {
    return dot(colour.rgb, vec3(0.299, 0.587, 0.114));
}

// Black becomes a dark shade of the tone, and white a pale one.
vec4 toned(vec4 colour, vec3 tone) {
    float level = 0.35 * colour.a + 0.85 * luma(colour);
    return vec4(tone * min(level, colour.a) + (1 - tone) * max(level - colour.a, 0.0), colour.a);
}

vec4 saturated(vec4 colour, float factor) {
    return vec4(clamp(mix(vec3(luma(colour)), colour.rgb, factor), 0.0, colour.a), colour.a);
}

vec4 brightened(vec4 colour, float amount) {
    return vec4(mix(colour.rgb, vec3(amount > 0 ? colour.a : 0), abs(amount)), colour.a);
}
#endif

// Sorted by `key`, whose bits from the top are its nearness, its buffer, and these.
const int IS_FOCUS = 2, IS_HIT = 1;

struct Fragment {
    int key;
    vec4 colour;
};

// A fragment is a hit even if no leaf gives it a colour. At equal depths the earlier buffer leads.
Fragment fragment(GBufferTexel gtexel, int layer, bool hit, bool focus) {
    return Fragment(nearness(gtexel) << 6 | (15 - layer) << 2 | (focus ? IS_FOCUS : 0) | int(hit), vec4(0));
}

void blend_over(inout Fragment fragment, vec4 colour, bool reached) {
    colour *= float(reached);
    fragment.colour = colour + (1 - colour.a) * fragment.colour;
}

void order(inout Fragment first, inout Fragment second) {
    bvec4 swapped = bvec4(second.key > first.key);
    Fragment nearer = Fragment(max(first.key, second.key), mix(first.colour, second.colour, swapped));
    second = Fragment(min(first.key, second.key), mix(second.colour, first.colour, swapped));
    first = nearer;
}

// Front to back.
void blend(Fragment fragment) {
    result += (1 - result.a) * fragment.colour;
}

// `limits` counts down how many more fragments may be blended, and how many more of the context.
void blend_within(Fragment fragment, inout ivec2 limits) {
    bool focus = (fragment.key & IS_FOCUS) != 0;
    fragment.colour *= float(limits.x > 0 && (focus || limits.y > 0));
    blend(fragment);
    limits -= (fragment.key & IS_HIT) * ivec2(1, !focus);
}
