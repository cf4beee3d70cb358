// A lens's rim: dark with a light lining, so that it shows on any picture.
flat in vec4 quad_second; // the centre, the radius, and 1 for a square

out vec4 result;

void main() {
    vec2 offset = abs(gl_FragCoord.xy - quad_second.xy);
    float outside = (quad_second.w > 0 ? max(offset.x, offset.y) : length(offset)) - quad_second.z;
    vec3 colour = mix(vec3(1), vec3(0.1, 0.35, 0.8), clamp(outside, 0.0, 1.0));
    result = vec4(colour, clamp(2.25 - abs(outside - 1), 0.0, 1.0));
}
