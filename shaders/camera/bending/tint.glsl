// Marks a linear colour in proportion to how far its point is displaced, up to about two degrees.
vec3 bend_tinted(vec3 colour, vec3 point, vec3 straight) {
#if BEND_TINTED
    float share = min(30 * distance(point, straight) / distance(sight_position, straight), 1.0);
    return mix(colour, colour * vec3(0.7, 0.55, 0.7) + vec3(0.1, 0.03, 0.22), share);
#else
    return colour;
#endif
}
