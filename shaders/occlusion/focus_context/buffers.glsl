// Reading the G-buffers. A buffer is a layer of `gtexels` and of `colours`, and holds stale data
// outside its area. VIDEO_BUFFER is that of node.h.
uniform usampler2DArray gtexels;
uniform sampler2DArray colours; // multiplied by their alpha
uniform sampler2D video;
uniform ivec4 areas[VIDEO_BUFFER + 1]; // left, bottom, right, top
uniform vec2 frame_size;

ivec2 pixel() {
    return ivec2(gl_FragCoord.xy);
}

bool is_within(ivec2 place, ivec4 area) {
    return all(greaterThanEqual(place, area.xy)) && all(lessThan(place, area.zw));
}

GBufferTexel gtexel_at(ivec2 place, int layer) {
    return texelFetch(gtexels, ivec3(place, layer), 0).xy;
}

vec4 colour_at(ivec2 place, int layer) {
    return texelFetch(colours, ivec3(place, layer), 0);
}

vec3 video_at(ivec2 place) {
    return texelFetch(video, clamp(place, areas[VIDEO_BUFFER].xy, areas[VIDEO_BUFFER].zw - 1), 0).rgb;
}
