// Covers the viewport. Both of these are left, bottom, right and top, in the framebuffer's pixels.
uniform vec4 area;  // of the viewport
uniform vec4 whole; // of the texture

noperspective out vec2 place;

void main() {
    vec2 corner = vec2(gl_VertexID & 1, gl_VertexID >> 1);
    gl_Position = vec4(2.0 * corner - 1.0, 0.0, 1.0);
    place = (mix(area.xy, area.zw, corner) - whole.xy) / (whole.zw - whole.xy);
}
