// The paper's original model: a ray leaves one viewpoint's line at the first plane, and joins the
// next one's at the last, along the Bezier arc whose control point is on the middle plane.
uniform vec4 ray_enter[BEND_TURNS];
uniform vec4 ray_leave[BEND_TURNS];
uniform vec4 ray_swing[BEND_TURNS];

#define CAMERA_SPANS ((1 + BEND_CURVED) * BEND_TURNS + 1)

// From a viewpoint, with a step for each unit of depth.
struct Line {
    vec3 origin, direction;
};

vec4 line_at(Line line, float depth) {
    return vec4(line.origin + depth * line.direction, depth);
}

// The depth from which the line is above a plane; `never` if it does not rise.
float line_crossing(Line line, vec4 plane, float never) {
    float rise = dot(plane.xyz, line.direction);
    return rise > 0 ? clamp(-dot(plane, vec4(line.origin, 1)) / rise, -never, never) : never;
}

// The part of an arc between two depths that lie within its own.
Span arc_between(Span arc, vec2 depths) {
    vec2 gap = max(depths - arc.start.w, 0.0);
    vec2 root = sqrt(max(arc.velocity.w * arc.velocity.w + 4 * arc.curve.w * gap, 0.0));
    vec2 t = min(2 * gap / max(arc.velocity.w + root, 1e-20), 1.0);
    float share = t.y - t.x;
    return Span(span_point(arc, t.x), share * span_tangent(arc, t.x), share * share * arc.curve);
}

void camera_spans(vec2 place, float near, float far, out Span spans[CAMERA_SPANS]) {
    Line line = Line(sight_position, sight_direction(place));
    float reached = near, never = 1000 * far;
    for (int turn = 0; turn < BEND_TURNS; turn++) {
        vec4 middle = ray_enter[turn] - ray_leave[turn];
        vec3 swing = ray_swing[turn].xyz;
        Line next = Line(line.origin + swing * dot(middle, vec4(line.origin, 1)),
                         line.direction + swing * dot(middle.xyz, line.direction));
        float corner = line_crossing(line, middle, never);
#if BEND_CURVED
        float start = min(line_crossing(line, ray_enter[turn], never), corner);
        // At the outer edge of a fan, the next line may never reach the last plane.
        float end = clamp(line_crossing(next, -ray_leave[turn], never), corner,
                          corner + 16 * (corner - start));
        vec2 depths = clamp(vec2(start, end), reached, far);
        Span arc = span_arc(line_at(line, start), line_at(line, corner), line_at(next, end));
        spans[2 * turn] = span_line(line_at(line, reached), line_at(line, depths.x));
        spans[2 * turn + 1] = arc_between(arc, depths);
#else
        vec2 depths = vec2(clamp(corner, reached, far));
        spans[turn] = span_line(line_at(line, reached), line_at(line, depths.x));
#endif
        reached = depths.y;
        line = next;
    }
    spans[CAMERA_SPANS - 1] = span_line(line_at(line, reached), line_at(line, far));
}

vec3 camera_ray_tint(vec2 place, vec4 point, vec3 colour) {
    return bend_tinted(colour, point.xyz, sight_position + point.w * sight_direction(place));
}
