// Between the two passes, a pixel with an edge keeps its colour, and in its alpha these bits for
// the sides on which the edges lie. All other pixels are 0.
const int LEFT = 1, RIGHT = 2, BELOW = 4, ABOVE = 8;

uniform sampler2D source;
uniform vec2 texel;

out vec4 result;

vec4 source_at(vec2 offset) {
    return texture(source, (gl_FragCoord.xy + offset) * texel);
}
