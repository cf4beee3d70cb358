// Lines along silhouettes and creases, after Saito and Takahashi (1990).
uniform float width = 2.0;       // 1 to 64 pixels: The width of the lines
uniform float gap = 0.01;        // 0.0001 to 1: The least step in depth that gets a line
uniform float crease = 50.0;     // 1 to 180 degrees: The least fold that gets a line
uniform vec3 colour = vec3(0.0); // The lines' colour

// A slanted plane changes depth fast too, but evenly, so only a break in the slope counts.
bool crosses_edge(vec2 pixel, vec2 way) {
    vec2 before = pixel - round(floor(0.5 * width) * way), after = before + round(width * way);
    vec2 next = round(way);
    float first = depth_at(before), second = depth_at(after);
    float slope = min(abs(first - depth_at(before - next)), abs(second - depth_at(after + next)));
    vec3 one = normal_at(before), other = normal_at(after);
    // The background has no normal.
    return abs(second - first) > gap + 2.0 * width * slope ||
           distance(one, other) > 2.0 * sin(0.5 * radians(crease)) ||
           (one == vec3(0.0)) != (other == vec3(0.0));
}

vec3 effect(vec2 pixel) {
    bool edge = crosses_edge(pixel, vec2(1.0, 0.0)) || crosses_edge(pixel, vec2(0.0, 1.0)) ||
                (width > 2.0 && (crosses_edge(pixel, vec2(0.7071, 0.7071)) ||
                                 crosses_edge(pixel, vec2(0.7071, -0.7071))));
    return edge ? colour : colour_at(pixel);
}
