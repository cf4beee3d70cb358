// The constructor that keeps a target in sight. The second viewpoint moves sideways by a fraction
// f, from -1 to 1, of an amplitude, and `steer` leaves the angle that this makes in the frame.
#include "shaders/camera/bending/constructor.h"
#include "shaders/camera/bending/line_of_sight.h"

enum {
    SEARCH_STEPS = 32 // from straight to the full amplitude
};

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
