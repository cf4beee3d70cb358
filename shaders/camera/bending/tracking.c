// The constructor that keeps a target in sight. The second viewpoint moves sideways by a fraction
// f, from -1 to 1, of an amplitude, and `steer` leaves the angle that this makes in the frame.
#include "shaders/camera/bending/constructor.h"
#include "shaders/camera/sight.h"
#include "shaders/culling/view.h"
#include "shaders/sorting/relation.h"

enum {
    SEARCH_STEPS = 32,          // from straight to the full amplitude
    RING = 8,                   // sight lines in each of the two rings about the middle one
    MOST_TRIANGLES_TRIED = 5000 // a larger object is judged by its box
};

typedef struct {
    int id;
    bool touches; // its box meets the target's, as a neighbouring atom's does
} Blocker;

// Tells under which bends a target shows. The turn must be sideways, with planes that face the
// viewer: heights and depths in the picture are then the pinhole's.
typedef struct {
    const Scene *scene;
    int margin;        // pixels
    bool confirms;     // where boxes overlap, the surfaces decide
    Blocker *blockers; // room for every object; those that some bend may put before the target
    // The rest is for one frame.
    int blocker_count;
    const MeshRange *pieces;
    int target;
    View view;
    mat4s to_eye;
    Warp warp;
} LineOfSight;

// How much of the target must show. Boxes alone know only the first.
typedef enum {
    DEMAND_ALL, // with the margin
    DEMAND_CORE,
    DEMAND_MIDDLE,
} Demand;

static Bounds seen_bounds(const LineOfSight *sight, int id) {
    Bounds bounds = warp_bounds(&sight->warp, &sight->pieces[id].bounds);
    return bounds_moved(&bounds, sight->to_eye);
}

static void line_of_sight_begin(LineOfSight *sight, const MeshRange *pieces, const Frame *frame,
                                int target) {
    sight->pieces = pieces;
    sight->target = target;
    sight->to_eye = viewpoint_matrix(frame->viewpoint);
    sight->blocker_count = 0;
    view_begin(&sight->view, frame, sight->scene->optics);
    warp_clear(&sight->warp);
    Bounds sought = seen_bounds(sight, target);
    float depth = fmaxf(-sought.centre.z, sight->view.optics.near);
    float slope = sought.centre.y / depth, slant = 1 + fabsf(slope);
    float clear = (sight->margin + 2) / sight->view.focal.y + 2 * slant * sought.radius / depth;
    for (int id = 0; id < sight->scene->object_count; id++) {
        const SceneObject *object = &sight->scene->objects[id];
        float radius = pieces[id].bounds.radius;
        vec3s centre = glms_mat4_mulv3(sight->to_eye, pieces[id].bounds.centre, 1);
        float off_line = fabsf(centre.y + slope * centre.z) - slant * radius;
        if (id == target || object->backdrop || object->opacity < 1 || -centre.z - radius > depth ||
            off_line > clear * (radius - centre.z))
            continue;
        Bounds own = seen_bounds(sight, id);
        sight->blockers[sight->blocker_count++] =
            (Blocker){id, !boxes_relate(&own, &sought).separate};
    }
}

// The middle, then a ring halfway out and one that touches the rectangle's sides.
static vec2s sight_line(PixelRect area, int index) {
    vec2s low = {{area.left, area.bottom}}, high = {{area.right, area.top}};
    float share = index == 0 ? 0 : index <= RING ? 0.25f : 0.5f;
    vec2s offset = glms_vec2_mul(glms_vec2_sub(high, low), circle_point((double)index / RING));
    return glms_vec2_muladds(offset, share, glms_vec2_lerp(low, high, 0.5f));
}

// Follows a pixel's ray between two depths, by two chords where it is curved.
static bool ray_meets(const LineOfSight *sight, const SceneObject *object, vec2s pixel, float near,
                      float far) {
    const View *view = &sight->view;
    const WorldTurn *world_turn = &sight->warp.bends[0].world_turn;
    vec3s eye = view->frame.viewpoint.position;
    vec3s direction = {{(pixel.x - view->centre.x) / view->focal.x,
                        (pixel.y - view->centre.y) / view->focal.y, -1}};
    direction = glms_mat3_mulv(glms_mat4_pick3t(sight->to_eye), direction);
    float corner = glms_vec3_distance(world_turn->corner, eye);
    const float stops[] = {corner - world_turn->reach, corner, corner + world_turn->reach, far};
    vec3s from = warp_bend(&sight->warp, glms_vec3_muladds(direction, near, eye));
    for (size_t i = 0; i < G_N_ELEMENTS(stops); i++) {
        if (stops[i] <= near || stops[i] > far)
            continue;
        vec3s to = warp_bend(&sight->warp, glms_vec3_muladds(direction, stops[i], eye));
        vec3s chord = glms_vec3_sub(to, from);
        if (scene_object_hit(object, from, direction_of(chord)) <= glms_vec3_norm(chord))
            return true;
        from = to;
    }
    return false;
}

// What touches the target is beside it under every bend, so it only counts before the middle.
static bool hides(const LineOfSight *sight, Blocker blocker, const Bounds *target, PixelRect wanted,
                  Demand demand) {
    const SceneObject *object = &sight->scene->objects[blocker.id];
    Bounds own = seen_bounds(sight, blocker.id);
    PixelRect area = view_area(&sight->view, &own);
    if (!rects_overlap(area, wanted) ||
        (!blocker.touches && boxes_relate(&own, target).first_behind))
        return false;
    if (!sight->confirms || object->mesh->triangle_count > MOST_TRIANGLES_TRIED)
        return !blocker.touches;
    float near = fmaxf(-own.centre.z - own.radius, sight->view.optics.near);
    float far = fminf(-own.centre.z + own.radius, -target->centre.z - target->radius / 2);
    for (int line = 0; line <= (blocker.touches ? 0 : RING * (DEMAND_MIDDLE - (int)demand));
         line++) {
        vec2s pixel = sight_line(wanted, line);
        if (pixel.x >= area.left && pixel.x <= area.right && pixel.y >= area.bottom &&
            pixel.y <= area.top && ray_meets(sight, object, pixel, near, far))
            return true;
    }
    return false;
}

// A target that the picture's edge cuts does not show.
static bool line_of_sight_clear(LineOfSight *sight, WorldTurn world_turn, Demand demand) {
    warp_clear(&sight->warp);
    warp_add(&sight->warp, world_turn);
    Bounds target = seen_bounds(sight, sight->target);
    PixelRect area = view_area(&sight->view, &target);
    if (rect_empty(area) || area.left == 0 || area.right == sight->view.area.right)
        return false;
    area = rect_grown(area, demand == DEMAND_ALL ? sight->margin : 0);
    for (int i = 0; i < sight->blocker_count; i++) {
        Blocker blocker = sight->blockers[i];
        if (!hides(sight, blocker, &target, area, demand))
            continue;
        // It will most likely hide the target at the next step too.
        sight->blockers[i] = sight->blockers[i / 4];
        sight->blockers[i / 4] = blocker;
        return false;
    }
    return true;
}

typedef struct {
    const Scene *scene;
    int named; // the object to follow, or -1 for the first target
    float start, amplitude, rate;
    float transition; // or 0 for the usual
    LineOfSight sight;
    double time; // of the last step; NaN before the first
    float fraction;
} Tracking;

static int find_target(const Tracking *self) {
    for (int id = 0; self->named < 0 && id < self->scene->object_count; id++)
        if (self->scene->objects[id].target)
            return id;
    return self->named;
}

static float range_of(const Tracking *self, int target, Viewpoint viewpoint) {
    vec3s centre = scene_object_centre(&self->scene->objects[target]);
    return fmaxf(glms_vec3_distance(centre, viewpoint.position), self->scene->optics.near);
}

static WorldTurn world_turn_for(const Tracking *self, float range, Viewpoint viewpoint) {
    Heading heading = heading_of(viewpoint, false);
    float room = (1 - self->start) * range;
    float reach = self->transition > 0 ? fminf(self->transition, room) / 2 : room / 4;
    return (WorldTurn){
        .corner = glms_vec3_muladds(heading.forward, self->start * range + reach, heading.position),
        .in = heading.forward,
        .side = glms_vec3_scale(heading.right, viewpoint.bend.x < 0 ? -1 : 1),
        .angle = fabsf(viewpoint.bend.x),
        .reach = reach,
        .setback = 1};
}

static Viewpoint bent_by(const Tracking *self, float fraction, float range, Viewpoint viewpoint) {
    float corner = self->start * range + world_turn_for(self, range, viewpoint).reach;
    viewpoint.bend = (vec2s){{atanf(fraction * self->amplitude * range / corner), 0}};
    return viewpoint;
}

static int lay_out(const void *state, const Frame *frame, WorldTurn *world_turns) {
    int target = find_target(state);
    if (target >= 0)
        world_turns[0] =
            world_turn_for(state, range_of(state, target, frame->viewpoint), frame->viewpoint);
    return target >= 0;
}

static bool shows(Tracking *self, float fraction, Demand demand) {
    Viewpoint viewpoint = self->sight.view.frame.viewpoint;
    float range = range_of(self, self->sight.target, viewpoint);
    return line_of_sight_clear(
        &self->sight, world_turn_for(self, range, bent_by(self, fraction, range, viewpoint)),
        demand);
}

// The steps lie on a fixed grid, so that the goal stays put while the bend swings towards it.
// NaN if no bend will do.
static float search(Tracking *self, Demand demand) {
    float current = self->fraction;
    if (shows(self, 0, demand))
        return 0;
    if (current != 0 && shows(self, current, demand))
        return current;
    float place = current * SEARCH_STEPS;
    int left = (int)ceilf(place) - 1, right = (int)floorf(place) + 1;
    while (left >= -SEARCH_STEPS || right <= SEARCH_STEPS) {
        bool leftwards =
            right > SEARCH_STEPS || (left >= -SEARCH_STEPS && place - left < right - place);
        float fraction = (float)(leftwards ? left-- : right++) / SEARCH_STEPS;
        if (shows(self, fraction, demand))
            return fraction;
    }
    return NAN;
}

// In a crowd there is often no bend that shows all of the target, and part is better than none.
static float choose_fraction(Tracking *self) {
    Demand least = self->sight.confirms ? DEMAND_MIDDLE : DEMAND_ALL;
    for (Demand demand = DEMAND_ALL; demand <= least; demand++) {
        float fraction = search(self, demand);
        if (!isnan(fraction))
            return fraction;
    }
    return 0;
}

static void steer(void *state, Geometry *geometry, Frame *frame) {
    Tracking *self = state;
    // A view that starts, or starts again, has nothing to swing from.
    bool starts = !(frame->time >= self->time);
    float most = starts ? 2 : self->rate * (float)(frame->time - self->time);
    self->time = frame->time;
    int target = find_target(self);
    if (starts || target < 0)
        self->fraction = 0;
    frame->viewpoint.bend = glms_vec2_zero();
    if (target < 0)
        return;
    geometry_update(geometry, self->sight.scene);
    line_of_sight_begin(&self->sight, geometry->pieces, frame, target);
    self->fraction = glm_clamp(choose_fraction(self), self->fraction - most, self->fraction + most);
    frame->viewpoint =
        bent_by(self, self->fraction, range_of(self, target, frame->viewpoint), frame->viewpoint);
}

static bool choose_target(Tracking *self, const Settings *settings, GError **error) {
    const char *name = settings_text(settings, "tracking.target");
    if (!self->scene->object_count)
        return fail_input(error, settings_location(settings, "bend.constructor"),
                          "tracking follows an object, and this scene has none. Set "
                          "bend.constructor to fixed, or use a scenario such as molecule.");
    self->named = -1;
    for (int id = 0; *name && id < self->scene->object_count; id++)
        if (g_str_equal(self->scene->objects[id].name, name))
            self->named = id;
    if (*name && self->named < 0)
        return fail_input(error, settings_location(settings, "tracking.target"),
                          "the scene has no object \"%s\" to track. `sightline view --objects` "
                          "lists their names.",
                          name);
    return find_target(self) >= 0 ||
           fail_input(error, settings_location(settings, "bend.constructor"),
                      "the scene has no target to track. Name an object in tracking.target.");
}

static void *create(const Scene *scene, const Settings *settings, TurnLimits *limits,
                    GError **error) {
    Tracking self = {.scene = scene,
                     .start = settings_number(settings, "tracking.start"),
                     .amplitude = settings_number(settings, "tracking.amplitude"),
                     .rate = settings_number(settings, "tracking.rate"),
                     .transition = settings_number(settings, "bend.transition"),
                     .sight = {scene, (int)lround(settings_number(settings, "tracking.margin")),
                               settings_boolean(settings, "tracking.confirm")},
                     .time = NAN};
    if (!choose_target(&self, settings, error))
        return NULL;
    self.sight.blockers = g_new(Blocker, scene->object_count);
    *limits =
        (TurnLimits){1, .level = scene->navigation == NAVIGATION_WALK && scene->start.pitch == 0,
                     .longest = INFINITY};
    float range = range_of(&self, find_target(&self), scene->start);
    WorldTurn sharpest = world_turn_for(&self, range, bent_by(&self, 1, range, scene->start));
    turn_limits_expect(limits, &sharpest, self.start * range, scene, settings);
    return g_memdup2(&self, sizeof self);
}

static void destroy(void *state) {
    g_free(((Tracking *)state)->sight.blockers);
    g_free(state);
}

const ConstructorKind tracking_constructor = {create, destroy, lay_out, steer};
