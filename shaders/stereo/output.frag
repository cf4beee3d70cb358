// One eye's picture on its way to the display. format.c does the same to pictures for files.
uniform sampler2D picture; // with premultiplied alpha
uniform float least_alpha; // 1 for a scene, whose alpha means nothing
uniform int parity;        // of this eye's rows
uniform float exponent;    // one over the display's gamma

noperspective in vec2 place;

out vec4 result;

void main() {
#ifdef ROWS
    if ((int(gl_FragCoord.y) & 1) != parity)
        discard;
#endif
    result = texture(picture, place);
#ifdef GREY
    result.rgb = vec3(dot(result.rgb, vec3(0.299, 0.587, 0.114)));
#endif
#ifdef GAMMA
    result.a = max(result.a, least_alpha);
    vec3 level = result.rgb / max(result.a, 1e-6);
    vec3 light = mix(pow((level + 0.055) / 1.055, vec3(2.4)), level / 12.92,
                     lessThanEqual(level, vec3(0.04045)));
    result.rgb = result.a * pow(max(light, 1e-12), vec3(exponent));
#endif
}
