// Rectangles for quads.c: each has its sides in clip coordinates, and two vectors to pass on.
uniform vec4 quads[3 * 64];

flat out vec4 quad_first;
flat out vec4 quad_second;
#ifdef LOOKS_UP
// The pixel, moved by quad_first.xy, as a texture coordinate. A software driver looks that up much
// faster than a texel.
uniform vec2 viewport_size;
uniform vec2 texel; // the step in the texture for each pixel of the render target
noperspective out vec2 quad_place;
#endif

void main() {
    int quad = 3 * (gl_VertexID / 6), corner = gl_VertexID % 6;
    vec4 sides = quads[quad];
    bool right = corner == 1 || corner == 2 || corner == 4;
    bool top = corner == 2 || corner >= 4;
    gl_Position = vec4(right ? sides.z : sides.x, top ? sides.w : sides.y, 1, 1);
    quad_first = quads[quad + 1];
    quad_second = quads[quad + 2];
#ifdef LOOKS_UP
    quad_place = ((gl_Position.xy + 1) / 2 * viewport_size + quad_first.xy) * texel;
#endif
}
