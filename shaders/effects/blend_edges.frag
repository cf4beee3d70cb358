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

// How much of this pixel belongs to the neighbour on one side. `next` holds the sides of the two
// pixels beside it along that edge.
float share_across(int own, ivec2 next, int side, vec2 across) {
    vec2 along = abs(across.yx), reach = vec2(0);
    ivec2 ends = ivec2(own); // the sides of the tread's last pixel, each way
    bvec2 going = bvec2(true);
    for (;;) {
        going = bvec2(going.x && (next.x & side) != 0, going.y && (next.y & side) != 0);
        ends = ivec2(going.x ? next.x : ends.x, going.y ? next.y : ends.y);
        reach += vec2(going);
        if (!any(going) || max(reach.x, reach.y) >= LONGEST_SEARCH)
            break;
        next = ivec2(sides_of(source_at(-(reach.x + 1) * along)),
                     sides_of(source_at((reach.y + 1) * along)));
    }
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
    vec4 left = source_at(vec2(-1, 0)), right = source_at(vec2(1, 0));
    vec4 below = source_at(vec2(0, -1)), above = source_at(vec2(0, 1));
    int sides = sides_of(pixel), level = sides & (BELOW | ABOVE), upright = sides & (LEFT | RIGHT);
    ivec2 row = ivec2(sides_of(left), sides_of(right));
    ivec2 column = ivec2(sides_of(below), sides_of(above));
    // The corner of a stair has edges of both kinds, and its tread is the one that goes on.
    bool is_level = ((row.x | row.y) & level) != 0 || (((column.x | column.y) & upright) == 0 && level != 0);
    // Squares are near enough to linear light for mixing two colours.
    vec3 own = pixel.rgb * pixel.rgb, mixed = own;
    int rest = is_level ? level : upright; // two sides, in a line that is one pixel wide
    do {
        int side = rest & -rest;
        rest -= side;
        bool first = (side & (LEFT | BELOW)) != 0;
        vec2 across = (first ? -1.0 : 1.0) * (is_level ? vec2(0, 1) : vec2(1, 0));
        vec3 other = (is_level ? (first ? below : above) : (first ? left : right)).rgb;
        mixed += share_across(sides, is_level ? row : column, side, across) * (other * other - own);
    } while (rest != 0);
    result = vec4(sqrt(max(mixed, 0.0)), 1);
}
