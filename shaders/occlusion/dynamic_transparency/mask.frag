// The opacity that a target leaves to what is drawn beside it. The stencil spares its own pixels.
// The border starts at the opacity in quad_first.

// Pixels outside the mask's shape.
float outside() {
#if defined(ROUND)
    // The level of the ellipse's equation over its gradient: exact for a circle.
    vec2 place = (gl_FragCoord.xy - quad_second.xy) / quad_second.zw;
    float level = length(place);
    return (level - 1) * level / max(length(place / quad_second.zw), 1e-9);
#elif defined(RING)
    vec2 offset = quad_place - quad_second.xy, side = quad_second.zw;
    return distance(offset, side * clamp(dot(offset, side) / max(dot(side, side), 1e-9), 0.0, 1.0));
#else
    // Kept within this target's part of the atlas.
    vec2 place = clamp(quad_place, quad_second.xy, quad_second.zw);
    return texture(spread, place).r * (border + 2 * CELL) - CELL;
#endif
}

void main() {
    float around = mix(quad_first.w, 1.0, ramp(outside()));
    result = vec4(0, 0, 0, mix(1.0, around, open_at(quad_place) * light()));
}
