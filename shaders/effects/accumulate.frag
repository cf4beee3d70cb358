// Adds a picture to a sum in linear light, or with RESOLVE makes a picture of that sum.
uniform sampler2D source;
uniform vec2 texel;
uniform float weight;

out vec4 result;

void main() {
    vec3 colour = texture(source, gl_FragCoord.xy * texel).rgb;
#ifdef RESOLVE
    result = vec4(encoded(colour), 1);
#else
    result = vec4(weight * decoded(colour), 1);
#endif
}
