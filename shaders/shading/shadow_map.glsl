uniform mat4 shadow_placement;

#ifdef VERTEX
out vec3 shadow_place;

void shadow_vertex(vec3 position) {
    shadow_place = (shadow_placement * vec4(position, 1)).xyz;
}
#else
uniform sampler2D shadow_map;
uniform float shadow_filter; // its side, in texels
uniform float shadow_texel;  // as a share of the map's side
uniform float shadow_lift;

in vec3 shadow_place;

// How much of each texel, counted from 0, lies under a filter that begins at `start`.
vec3 filter_cover(vec3 texels, float start) {
    return clamp(min(texels + 1 - start, start + shadow_filter - texels), 0.0, 1.0);
}

// The part of the key light that arrives: the lit share of a square around the point. Lifting the
// point off its surface by the filter's reach keeps the surface from shading itself, at any slant.
//
// A shadow sampler's taps would read most texels four times. This reads each once, three at a time,
// because a software renderer pays for every turn of a loop. It runs both arms of any branch, too,
// so where the key's strength is 0 anyway, the way to save the work is to end the loop early.
float key_reach(vec3 normal) {
    vec3 place = shadow_place + mat3(shadow_placement) * (shadow_lift * normal);
    vec2 corner = place.xy / shadow_texel - 0.5 * shadow_filter, start = fract(corner);
    vec2 first = (floor(corner) + 0.5) * shadow_texel, next = vec2(0);
    float last_row = dot(normal, key_direction) > 0 ? shadow_filter : -1, sum = 0;
    do {
        vec3 columns = next.x + vec3(0, 1, 2), depths;
        for (int i = 0; i < 3; i++)
            depths[i] = textureLod(shadow_map, first + vec2(columns[i], next.y) * shadow_texel, 0.0).r;
        sum += filter_cover(vec3(next.y), start.y).x *
               dot(filter_cover(columns, start.x), step(place.z, depths));
        next = next.x + 3 > shadow_filter ? vec2(0, next.y + 1) : next + vec2(3, 0);
    } while (next.y <= last_row);
    return sum / (shadow_filter * shadow_filter);
}
#endif
