// A lens's rim: dark with a light lining, so that it shows on any picture.
flat in vec4 quad_first; // the centre, the radius, and 1 for a square
flat in vec4 quad_second;

out vec4 result;

void main() {
    vec2 offset = abs(gl_FragCoord.xy - quad_first.xy);
    float outside = (quad_first.w > 0 ? max(offset.x, offset.y) : length(offset)) - quad_first.z;
    vec3 colour = mix(vec3(1), vec3(0.1, 0.35, 0.8), clamp(outside, 0.0, 1.0));
    result = vec4(colour, clamp(2.25 - abs(outside - 1), 0.0, 1.0));
}
