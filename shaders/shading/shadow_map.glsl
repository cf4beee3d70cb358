// Looks up the key light in the map of shadow_map.h. SHADOW_FILTER is the filter's side in texels.
#ifdef VERTEX
uniform mat4 shadow_placement; // to texels, and to depths from 0 to 1
uniform float shadow_lift;

out vec3 shadow_place;
out vec3 shadow_normal;

vec3 shadow_point(vec3 position) {
    return (shadow_placement * vec4(position, 1)).xyz;
}

// Lifting a point off its surface by the filter's reach keeps the surface from shading itself, at
// any slant.
vec3 shadow_offset(vec3 normal) {
    return mat3(shadow_placement) * (shadow_lift * normal);
}

void shadow_vertex(vec3 position, vec3 normal) {
    shadow_place = shadow_point(position);
    shadow_normal = shadow_offset(normal);
}
#else
uniform sampler2DRect shadow_map;

in vec3 shadow_place;
in vec3 shadow_normal;

float normal_scale();

// How much of a texel, counted from 0, lies under a filter that begins at `start`.
float filter_cover(int texel, float start) {
    return texel == 0 ? 1 - start : texel == SHADOW_FILTER ? start : 1.0;
}

// The lit share of a square around a place. A shadow sampler's taps would read most texels four
// times, and this reads each once.
float lit_share(vec3 place, int last_row) {
    vec2 corner = place.xy - 0.5 * SHADOW_FILTER, start = fract(corner);
    vec2 first = floor(corner) + 0.5;
    float sum = 0;
    int row = 0;
    do {
        float row_sum = 0;
        for (int column = 0; column <= SHADOW_FILTER; column++) {
            float depth = texture(shadow_map, first + vec2(column, row)).r;
            row_sum += place.z <= depth ? filter_cover(column, start.x) : 0.0;
        }
        sum += filter_cover(row, start.y) * row_sum;
    } while (++row <= last_row);
    return sum * (1.0 / (SHADOW_FILTER * SHADOW_FILTER));
}

// The part of the key light that arrives. A software renderer runs both arms of any branch, so where
// the surface faces away and the key is 0 anyway, the way to save work is to end the loop early.
float key_reach() {
    vec3 lift = normal_scale() * shadow_normal;
    return lit_share(shadow_place + lift, lift.z < 0 ? SHADOW_FILTER : 0);
}
#endif
