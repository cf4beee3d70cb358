// A line with round ends and smooth edges.
flat in vec4 quad_first;  // its two ends, in pixels
flat in vec4 quad_second; // its colour and its radius

out vec4 colour;

void main() {
    vec2 offset = gl_FragCoord.xy - quad_first.xy, along = quad_first.zw - quad_first.xy;
    float share = clamp(dot(offset, along) / max(dot(along, along), 1e-6), 0.0, 1.0);
    float away = length(offset - share * along);
    colour = vec4(quad_second.rgb, clamp(quad_second.a + 0.5 - away, 0.0, 1.0));
}
