// Reading the G-buffers. A buffer is three layers of `layers`: its colours, multiplied by their
// alpha and stale where it has no fragment, and the two words of its G-buffer texels. A software
// driver looks up four bytes by their coordinates five times as fast as it fetches any texel, and
// is slow to read uniforms.
uniform sampler2DArray layers;
uniform sampler2D video;
uniform ivec4 video_area; // left, bottom, right, top

flat in vec4 quad_first;  // the frame's size, and its inverse
flat in vec4 quad_second; // for the pass to use

#define frame_size quad_first.xy

ivec2 pixel() {
    return ivec2(gl_FragCoord.xy);
}

vec2 coordinates_of(ivec2 place) {
    return (vec2(place) + 0.5) * quad_first.zw;
}

bool is_within(ivec2 place, ivec4 area) {
    return all(greaterThanEqual(place, area.xy)) && all(lessThan(place, area.zw));
}

vec4 bytes_at(ivec2 place, int layer) {
    return textureLod(layers, vec3(coordinates_of(place), layer), 0.0);
}

GBufferTexel gtexel_at(ivec2 place, int layer) {
    return GBufferTexel(word_of(bytes_at(place, 3 * layer + 1)), word_of(bytes_at(place, 3 * layer + 2)));
}

vec4 colour_at(ivec2 place, int layer) {
    return bytes_at(place, 3 * layer);
}

vec3 video_at(ivec2 place) {
    return textureLod(video, coordinates_of(clamp(place, video_area.xy, video_area.zw - 1)), 0.0).rgb;
}
