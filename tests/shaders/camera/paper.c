#include "tests/shaders/camera/paper.h"

typedef struct {
    double x, y, z;
} Point;

static Point exact(vec3s point) {
    return (Point){point.x, point.y, point.z};
}

static Point plus(Point a, double share, Point b) {
    return (Point){a.x + share * b.x, a.y + share * b.y, a.z + share * b.z};
}

static double rise(vec4s plane, Point step) {
    return plane.x * step.x + plane.y * step.y + plane.z * step.z;
}

static double height(vec4s plane, Point point) {
    return rise(plane, point) + plane.w;
}

static Point meeting(vec4s plane, Point from, Point step) {
    return plus(from, -height(plane, from) / rise(plane, step), step);
}

typedef struct {
    Point start, corner, end; // the paper's T, S and Q
} Arc;

static Arc arc_of(const Bend *bend, Point viewpoint, Point next, Point step) {
    Point corner = meeting(wedge_middle(&bend->world), viewpoint, step);
    if (bend->abrupt)
        return (Arc){corner, corner, corner};
    return (Arc){meeting(bend->world.enter, viewpoint, step), corner,
                 meeting(bend->world.leave, next, plus(corner, -1, next))};
}

static Point bezier(Arc arc, double t) {
    return plus(plus(arc.corner, (1 - t) * (1 - t), plus(arc.start, -1, arc.corner)), t * t,
                plus(arc.end, -1, arc.corner));
}

// Section 4.1. The line from the end of the guiding arc through its point meets the baseline in R.
// The ray's point is where RQ meets the plane through the guide's point and the planes' shared
// line.
static Point modified(const Bend *bend, Point viewpoint, Point next, Arc own, double t) {
    Arc guide = arc_of(bend, viewpoint, next, exact(bend->world_turn.in));
    Point on_guide = bezier(guide, t), chord = plus(on_guide, -1, guide.end);
    vec3s axis = glms_vec3_cross(bend->world_turn.in, bend->world_turn.side);
    vec4s across = {{axis.y * chord.z - axis.z * chord.y, axis.z * chord.x - axis.x * chord.z,
                     axis.x * chord.y - axis.y * chord.x}};
    // R may be at infinity, so only the direction to it is found.
    double first = rise(across, plus(viewpoint, -1, guide.end)),
           second = rise(across, plus(next, -1, guide.end));
    Point to_r = plus(plus((Point){0}, second, plus(viewpoint, -1, own.end)), -first,
                      plus(next, -1, own.end));
    vec4s enter = bend->world.enter, leave = bend->world.leave;
    double a = height(enter, on_guide), b = height(leave, on_guide);
    return plus(own.end,
                -(b * height(enter, own.end) - a * height(leave, own.end)) /
                    (b * rise(enter, to_r) - a * rise(leave, to_r)),
                to_r);
}

static void add_point(PaperRay *ray, Point point) {
    ray->points[ray->count++] = XYZ(point.x, point.y, point.z);
}

// The next viewpoint is on the middle ray's next leg. The setback scales its distance from where
// the baseline would be parallel to the middle plane.
static Point viewpoint_after(const Bend *bend, Point viewpoint) {
    vec4s middle = wedge_middle(&bend->world);
    Point out = exact(world_turn_out(&bend->world_turn));
    return plus(exact(bend->world_turn.corner),
                bend->world_turn.setback * height(middle, viewpoint) / rise(middle, out), out);
}

void paper_trace(const Warp *warp, Model model, vec3s eye, vec3s direction, float length,
                 PaperRay *ray) {
    Point viewpoint = exact(eye), step = exact(direction), last = viewpoint;
    ray->count = 0;
    ray->orderly = true;
    add_point(ray, last);
    for (const Bend *bend = warp->bends; bend < warp->bends + warp->count; bend++) {
        vec4s middle = wedge_middle(&bend->world);
        Point next = viewpoint_after(bend, viewpoint);
        Arc arc = arc_of(bend, viewpoint, next, step);
        ray->orderly &= rise(middle, step) > 0 && rise(middle, plus(arc.start, -1, last)) > -1e-3 &&
                        rise(middle, plus(arc.corner, -1, arc.start)) >= 0 &&
                        rise(middle, plus(arc.end, -1, arc.corner)) >= 0;
        for (int i = 0; i < ARC_STEPS && !bend->abrupt; i++) {
            double t = (double)i / ARC_STEPS;
            add_point(ray, model == MODEL_BEZIER ? bezier(arc, t)
                                                 : modified(bend, viewpoint, next, arc, t));
        }
        add_point(ray, last = arc.end);
        step = plus(arc.corner, -1, viewpoint = next);
    }
    last = plus(last, length / sqrt(step.x * step.x + step.y * step.y + step.z * step.z), step);
    add_point(ray, last);
    // Nor may it come back through a transition that it has left.
    for (int i = 0; i < warp->count; i++)
        for (int k = (i + 1) * (ray->count - 2) / warp->count; k < ray->count; k++)
            ray->orderly &= plane_at(warp->bends[i].world.leave, ray->points[k]) <
                            (warp->bends[i].abrupt ? 0.501f : 0.001f);
}

Turns random_turns(Random *random, int count) {
    Turns turns = {.count = count};
    float sharpest = 80.0f / count, distance = 0;
    for (Turn *turn = turns.turns; turn < turns.turns + count; turn++) {
        turn->distance = distance += random_between(random, 15, 25);
        turn->angle = random_between(random, sharpest / 4, sharpest);
        turn->angle *= random_chance(random, 0.5) ? 1 : -1;
        turn->direction = 45 * (random_below(random, 8) - 4);
        turn->transition = random_between(random, 3, 9);
        turn->tilt = random_between(random, 0.5, 1.2);
        turn->fan = random_chance(random, 0.5) ? 0 : random_unit(random);
        turn->setback = random_chance(random, 0.5) ? 1 : random_between(random, 0.8, 1.4);
    }
    return turns;
}

void warp_from_turns(Warp *warp, const Turns *turns, Viewpoint viewpoint, Optics optics,
                     bool curved) {
    WorldTurn world_turns[MOST_TURNS];
    turns_lay_out(turns, heading_of(viewpoint, false), optics, world_turns);
    warp_clear(warp);
    for (int i = 0; i < turns->count; i++) {
        world_turns[i].reach = curved ? world_turns[i].reach : 0;
        warp_add(warp, world_turns[i]);
    }
}
