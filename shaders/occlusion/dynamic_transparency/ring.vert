// Quads for ring.c: each lies between two spokes, which are a corner and a step, in pixels.
uniform vec4 quads[3 * 64];
uniform vec2 viewport_size;
uniform float border_opacity;

flat out vec4 quad_first;
flat out vec4 quad_second; // the side of the outline: its start, and the step to its end
noperspective out vec2 quad_place;

void main() {
    int quad = 3 * (gl_VertexID / 6), corner = gl_VertexID % 6;
    vec4 from = quads[quad], to = quads[quad + 1];
    vec4 spoke = corner == 2 || corner >= 4 ? to : from;
    quad_place = spoke.xy + (corner == 1 || corner == 2 || corner == 4 ? spoke.zw : vec2(0));
    gl_Position = vec4(2 * quad_place / viewport_size - 1, 1, 1);
    quad_first = vec4(0, 0, 0, border_opacity);
    quad_second = vec4(from.xy, to.xy - from.xy);
}
