// A target from the atlas: in its turn, with its depth and the opacity that it leaves to what is
// drawn over it, or else as its guaranteed share.
uniform samplerBuffer id_colours;

void main() {
    vec4 sprite = texture(sprites, quad_place);
#ifndef IN_TURN
    sprite.a *= open_at(quad_place);
#endif
    if (sprite.a < 0.5)
        discard;
#ifdef ID_PASS
    sprite.rgb = texelFetch(id_colours, int(quad_first.z)).rgb;
#endif
#ifdef IN_TURN
    gl_FragDepth = texture(sprite_depths, quad_place).r;
    sprite.a = mix(1.0, quad_first.w, open_at(quad_place) * light());
#endif
    result = sprite;
}
