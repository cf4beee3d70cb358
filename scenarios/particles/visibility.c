#include "scenarios/particles/visibility.h"

enum {
    SIGHT_LINES_ACROSS = 96
};

typedef struct {
    double x, y, z;
} Direction;

// A sphere as the eye sees it: the directions within an angle of its middle.
typedef struct {
    Direction middle;
    double cosine, distance;
} Cap;

typedef struct {
    Cap *caps; // those of the shared spheres first
    int shared, count;
} ParticleView;

vec3s orbit_eye(const Scene *scene, double around, double above) {
    // Rounding drops the bits in which machines differ.
    float distance = roundf(glms_vec3_distance(scene->centre, scene->start.position) * 4) / 4;
    vec2s level = circle_point(around / 360), rise = circle_point(above / 360);
    return glms_vec3_add(
        scene->centre, glms_vec3_scale(XYZ(level.y * rise.x, rise.y, level.x * rise.x), distance));
}

static double dot(Direction a, Direction b) {
    return a.x * b.x + a.y * b.y + a.z * b.z;
}

static Direction blend(Direction a, double of_a, Direction b, double of_b) {
    return (Direction){a.x * of_a + b.x * of_b, a.y * of_a + b.y * of_b, a.z * of_a + b.z * of_b};
}

static Direction cross(Direction a, Direction b) {
    return (Direction){a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x};
}

static Direction unit(Direction a) {
    return blend(a, 1 / sqrt(dot(a, a)), a, 0);
}

static Cap cap_of(vec4s sphere, vec3s eye) {
    Direction to = {(double)sphere.x - eye.x, (double)sphere.y - eye.y, (double)sphere.z - eye.z};
    return (Cap){unit(to), sqrt(1 - sphere.w * sphere.w / dot(to, to)), sqrt(dot(to, to))};
}

static bool has_sphere(const Particles *particles, vec4s sphere) {
    for (int i = 0; i < particles->count; i++)
        if (glms_vec4_eqv(particles->spheres[i], sphere))
            return true;
    return false;
}

static ParticleView view_of(const Particles *first, const Particles *second, vec3s eye) {
    ParticleView view = {g_new0(Cap, first->count + second->count)};
    for (int i = 0; i < first->count; i++)
        if (has_sphere(second, first->spheres[i]))
            view.caps[view.count++] = cap_of(first->spheres[i], eye);
    view.shared = view.count;
    for (int turn = 0; turn < 2; turn++) {
        const Particles *own = turn ? second : first, *other = turn ? first : second;
        for (int i = 0; i < own->count; i++)
            if (!has_sphere(other, own->spheres[i]))
                view.caps[view.count++] = cap_of(own->spheres[i], eye);
    }
    return view;
}

// Whether a shared sphere, other than the two on whose rims the direction lies, covers it.
static bool is_covered(const ParticleView *view, Direction direction, int first, int second) {
    for (int i = 0; i < view->shared; i++)
        if (i != first && i != second &&
            dot(direction, view->caps[i].middle) > view->caps[i].cosine)
            return true;
    return false;
}

// The two directions on both rims: a sum of the middles, and a part at right angles to them.
static bool rims_cross(Cap a, Cap b, Direction crossings[2]) {
    double between = dot(a.middle, b.middle), spread = 1 - between * between;
    if (spread < 1e-14)
        return false;
    Direction base = blend(a.middle, (a.cosine - b.cosine * between) / spread, b.middle,
                           (b.cosine - a.cosine * between) / spread);
    double rest = (1 - dot(base, base)) / spread;
    for (int i = 0; rest >= 0 && i < 2; i++)
        crossings[i] = blend(base, 1, cross(a.middle, b.middle), i ? sqrt(rest) : -sqrt(rest));
    return rest >= 0;
}

// Whether a gap between the shared spheres has a corner where these two rims cross, and that corner
// lies on a sphere which is not shared.
static bool gap_opens(const ParticleView *view, int first, int second) {
    Direction crossings[2];
    if (!rims_cross(view->caps[first], view->caps[second], crossings))
        return false;
    for (int i = 0; i < 2; i++) {
        bool on_unshared = second >= view->shared;
        for (int j = view->shared; !on_unshared && j < view->count; j++)
            on_unshared = dot(crossings[i], view->caps[j].middle) > view->caps[j].cosine;
        if (on_unshared && !is_covered(view, crossings[i], first, second))
            return true;
    }
    return false;
}

// What the shared spheres leave bare of another is bounded by arcs of rims, so it either has a
// corner where two rims cross, or reaches all round that sphere's own rim.
bool silhouettes_agree(const Particles *first, const Particles *second, vec3s eye) {
    ParticleView view = view_of(first, second, eye);
    bool agree = true;
    for (int i = view.shared; agree && i < view.count; i++) {
        Cap cap = view.caps[i];
        Direction aside = unit(cross(cap.middle, (Direction){0.36, 0.48, 0.8}));
        agree = is_covered(
            &view, blend(cap.middle, cap.cosine, aside, sqrt(1 - cap.cosine * cap.cosine)), -1, -1);
    }
    for (int i = 0; agree && i < view.shared; i++)
        for (int j = i + 1; agree && j < view.count; j++)
            agree = !gap_opens(&view, i, j);
    g_free(view.caps);
    return agree;
}

// -1 for none.
static int first_met(const ParticleView *view, Direction direction) {
    int nearest = -1;
    double least = INFINITY;
    for (int i = 0; i < view->count; i++) {
        const Cap *cap = &view->caps[i];
        double along = dot(direction, cap->middle);
        if (along <= cap->cosine)
            continue;
        double distance = cap->distance * (along - sqrt(along * along - cap->cosine * cap->cosine));
        nearest = distance < least ? i : nearest;
        least = MIN(least, distance);
    }
    return nearest;
}

double visible_difference(const Particles *first, const Particles *second, vec3s eye) {
    ParticleView view = view_of(first, second, eye);
    Box bounds = box_union(first->bounds, second->bounds);
    Cap whole = cap_of(glms_vec4(box_centre(bounds), box_radius(bounds)), eye);
    Direction right = unit(cross(whole.middle, (Direction){0.36, 0.48, 0.8}));
    Direction up = cross(right, whole.middle);
    double pitch = 2 * sqrt(1 / (whole.cosine * whole.cosine) - 1) / SIGHT_LINES_ACROSS;
    int met = 0, different = 0;
    for (int row = -SIGHT_LINES_ACROSS / 2; row <= SIGHT_LINES_ACROSS / 2; row++)
        for (int column = -SIGHT_LINES_ACROSS / 2; column <= SIGHT_LINES_ACROSS / 2; column++) {
            Direction aside = blend(right, column * pitch, up, row * pitch);
            int cap = first_met(&view, unit(blend(whole.middle, 1, aside, 1)));
            met += cap >= 0;
            different += cap >= view.shared;
        }
    g_free(view.caps);
    return (double)different / MAX(met, 1);
}
