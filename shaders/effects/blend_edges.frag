const float LONGEST_SEARCH = 12.0; // pixels each way

int sides_of(vec4 pixel) {
    return int(255 * pixel.a + 0.5);
}

// The true edge is taken to cross the middle of a stair's riser, and to reach the boundary between
// the rows at the middle of its tread. This is the area that it cuts off a pixel of the tread.
float area_cut(float from_riser, float tread) {
    vec2 heights = max(0.5 - (from_riser + vec2(0, 1)) / tread, 0.0);
    return 0.5 * tread * (heights.x * heights.x - heights.y * heights.y);
}

// How much of this pixel belongs to the neighbour on one side.
float share_across(int own, int side, vec2 across) {
    vec2 along = abs(across.yx), reach = vec2(0);
    ivec2 ends = ivec2(own); // the sides of the tread's last pixel, each way
    bvec2 going = bvec2(side != 0);
    do {
        ivec2 next = ivec2(sides_of(source_at(-(reach.x + 1) * along)),
                           sides_of(source_at((reach.y + 1) * along)));
        going = bvec2(going.x && (next.x & side) != 0, going.y && (next.y & side) != 0);
        ends = ivec2(going.x ? next.x : ends.x, going.y ? next.y : ends.y);
        reach += vec2(going);
    } while (any(going) && max(reach.x, reach.y) < LONGEST_SEARCH);
    // A riser is one pixel high. A longer one is a true corner, which must stay sharp.
    ivec2 beyond = ivec2(sides_of(source_at(-reach.x * along - across)),
                         sides_of(source_at(reach.y * along - across)));
    ivec2 risers = ends & ~beyond & (side < BELOW ? ivec2(BELOW, ABOVE) : ivec2(LEFT, RIGHT));
    float tread = reach.x + reach.y + 1;
    return (risers.x != 0 ? area_cut(reach.x, tread) : 0.0) +
           (risers.y != 0 ? area_cut(reach.y, tread) : 0.0);
}

void main() {
    vec4 pixel = source_at(vec2(0));
    // Squares are near enough to linear light for mixing two colours.
    vec3 own = pixel.rgb * pixel.rgb;
    vec4 level = vec4(0), upright = vec4(0); // the change and its share, for each kind of edge
    int sides = sides_of(pixel), left = sides;
    do {
        int side = left & -left;
        left -= side;
        vec2 across = vec2(float(side == RIGHT) - float(side == LEFT),
                           float(side == ABOVE) - float(side == BELOW));
        vec3 other = source_at(across).rgb;
        vec4 change = share_across(sides, side, across) * vec4(other * other - own, 1);
        upright += side < BELOW ? change : vec4(0);
        level += side < BELOW ? vec4(0) : change;
    } while (left != 0);
    // A corner of a stair has both kinds, and both describe the same area.
    result = vec4(sqrt(max(own + (level.a > upright.a ? level.rgb : upright.rgb), 0.0)), 1);
}
