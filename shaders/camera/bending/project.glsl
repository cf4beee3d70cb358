// The closed-form projection of warp.c.
uniform vec4 bend_enter[BEND_TURNS];
uniform vec4 bend_leave[BEND_TURNS];
uniform vec4 bend_push[BEND_TURNS];     // and the weight
uniform vec4 bend_baseline[BEND_TURNS]; // to the next viewpoint; and enter . the last push

vec3 bend_straight, bend_viewpoint; // of the last point

// The shift along the push, and how much of the transition the point has passed.
vec2 bend_shift(int turn, vec3 point, float enter) {
#if BEND_FANNED
    float leave = dot(bend_leave[turn], vec4(point, 1)), weight = bend_push[turn].w;
    float a = max(enter, 0.0), b = max(leave, 0.0), gap = weight * (a - b);
    float divisor = max(weight * (a + b) + sqrt(gap * gap + 4 * a * b), 1e-20);
    float easing = min(a, b) - 2 * weight * a * b / divisor;
    return vec2(max(enter - leave, 0.0) + easing, a / max(a + b, 1e-20));
#elif BEND_CURVED
    // Between parallel planes leave = 1 - enter and the weight is 1, which leaves enter squared.
    float passed = clamp(enter, 0.0, 1.0);
    return vec2(passed * (2 * enter - passed), passed);
#else
    return vec2(max(2 * enter - 1, 0.0), step(0.5, enter));
#endif
}

// Each turn starts from the point as it was one turn earlier and allows for the last shift, so that
// it need not wait for all of the turn before it.
void bend_pass(int turn, inout vec3 earlier, inout vec2 shift) {
    float enter = dot(bend_enter[turn], vec4(earlier, 1)) - shift.x * bend_baseline[turn].w;
    earlier = bend_straight;
    shift = bend_shift(turn, bend_straight, enter);
    bend_straight -= shift.x * bend_push[turn].xyz;
    bend_viewpoint += shift.y * bend_baseline[turn].xyz;
}

// A software driver unrolls no loop, not even one of a single turn.
#define BEND_1(i) if ((i) < BEND_TURNS) bend_pass((i) % BEND_TURNS, earlier, shift);
#define BEND_4(i) BEND_1(i) BEND_1(i + 1) BEND_1(i + 2) BEND_1(i + 3)
#define BEND_16(i) BEND_4(i) BEND_4(i + 4) BEND_4(i + 8) BEND_4(i + 12)

vec4 camera_clip(vec3 point) {
    bend_straight = point;
    bend_viewpoint = sight_position;
    vec3 earlier = point;
    vec2 shift = vec2(0);
    BEND_16(0)
    BEND_16(16)
    return sight_to_clip * vec4(bend_straight, 1);
}

// Within a transition, the viewpoint slides along the baseline.
vec3 camera_to_viewer(vec3 point) {
    return bend_viewpoint - point;
}

vec3 camera_tint(vec3 point, vec3 colour) {
    return bend_tinted(colour, point, bend_straight);
}
