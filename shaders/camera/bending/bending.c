#include "shaders/camera/bending/bending.h"

#include "base/settings/capabilities.h"
#include "scenarios/scene/route.h"
#include "shaders/camera/bending/constructor.h"
#include "shaders/camera/bending/subdivision.h"
#include "shaders/camera/camera.h"
#include "shaders/camera/sight.h"
#include "shaders/context.h"
#include "shaders/sorting/bvh.h"

static const double MOST_ADDED_TRIANGLES = 10e6;
static const int MOST_RECORDED = 2000000; // triangles; each takes about 60 bytes more
static const float TOLERANCE_LINES = 720;

struct Bending {
    Camera camera;
    char *glsl, *ray_glsl;
    Scene *scene;
    bool curved, tinted;
    GPtrArray *trees; // of each object, for a software driver; else NULL
    int recorded;     // triangles in them
    const ConstructorKind *constructor;
    void *constructor_state;
    TurnLimits limits;
    Warp warp;
    Sight sight;
};

// A chord of length L across a curve of curvature k sags by k L^2 / 8, and one across a corner by
// no more than L / 4 times the change of slope.
void turn_limits_expect(TurnLimits *limits, const WorldTurn *world_turn, float distance,
                        const Scene *scene, const Settings *settings) {
    float pixel = 2 * tanf(scene->optics.field_of_view / 2) / TOLERANCE_LINES;
    float sag = settings_number(settings, "bend.tolerance") * pixel * distance;
    Warp warp;
    warp_clear(&warp);
    warp_add(&warp, *world_turn);
    const Wedge *wedge = &warp.bends[0].world;
    float rise = glms_vec3_norm(glms_vec3(wedge_middle(wedge)));
    float slope = glms_vec3_norm(wedge->push) * rise;
    if (slope > 1e-5f)
        limits->longest =
            fminf(limits->longest, fmaxf(sqrtf(16 * sag / (slope * rise)), 4 * sag / slope));
}

// However coarse the tolerance, what spans much of the scene must be sorted in slices.
static Mesh *subdivide(void *state, const SceneObject *object) {
    Bending *self = state;
    Fineness fineness = {self->limits.longest, self->limits.level};
    fineness.large = isinf(fineness.longest) || object->backdrop ? 0 : bvh_long_object(self->scene);
    if (!self->trees || self->recorded + subdivision_cost(object, fineness) > MOST_RECORDED)
        return subdivide_object(object, fineness);
    CutTree *tree = NULL;
    Mesh *fine = subdivide_with_tree(object, fineness, &tree);
    self->trees->pdata[object - self->scene->objects] = tree;
    self->recorded += tree ? fine->triangle_count : 0;
    return fine;
}

static const CutTree *cut_tree(const void *state, int object) {
    const Bending *self = state;
    return self->trees ? self->trees->pdata[object] : NULL;
}

static void steer(void *state, Geometry *geometry, Frame *frame) {
    Bending *self = state;
    self->constructor->steer(self->constructor_state, geometry, frame);
}

int bending_world_turns(const Bending *bending, const Frame *frame,
                        WorldTurn world_turns[MOST_TURNS]) {
    scene_set_time(bending->scene, frame->time);
    return bending->constructor->lay_out(bending->constructor_state, frame, world_turns);
}

const Warp *bending_warp(Bending *bending, const Frame *frame) {
    WorldTurn world_turns[MOST_TURNS];
    int count = bending_world_turns(bending, frame, world_turns);
    warp_clear(&bending->warp);
    for (int i = 0; i < count; i++) {
        world_turns[i].reach = bending->curved ? world_turns[i].reach : 0;
        world_turns[i].spread =
            bending->curved && bending->limits.fanned ? world_turns[i].spread : 0;
        if (world_turns[i].angle > 0 || world_turns[i].setback != 1)
            warp_add(&bending->warp, world_turns[i]);
    }
    return &bending->warp;
}

// Beside a thinned route the viewer may be within a transition, and so be moved too.
static void aim(void *state, const Frame *frame, mat4s projection) {
    Bending *self = state;
    Viewpoint viewpoint = frame->viewpoint;
    viewpoint.position = warp_straighten(bending_warp(self, frame), viewpoint.position);
    self->sight = sight_from(viewpoint, projection);
}

static void set_list(GLuint program, const char *name, const vec4s *list, int count) {
    glUniform4fv(glGetUniformLocation(program, name), count, list->raw);
}

// Those of project.glsl and rays.glsl. The turns that a frame does not need move nothing.
static void set_uniforms(const void *state, GLuint program) {
    const Bending *self = state;
    vec4s enter[MOST_TURNS], leave[MOST_TURNS], push[MOST_TURNS], baseline[MOST_TURNS];
    vec4s world_enter[MOST_TURNS], world_leave[MOST_TURNS], swing[MOST_TURNS];
    const Wedge never = {.enter.w = -1, .leave.w = 2};
    const Bend idle = {.world = never, .local = never, .weight = 1};
    vec3s viewpoint = self->sight.position;
    int count = self->limits.most_turns;
    for (int i = 0; i < count; i++) {
        const Bend *bend = i < self->warp.count ? &self->warp.bends[i] : &idle;
        vec3s next = bend_next_viewpoint(bend, viewpoint);
        enter[i] = bend->local.enter;
        leave[i] = bend->local.leave;
        push[i] = glms_vec4(bend->local.push, bend->weight);
        float last_push = i ? glms_vec3_dot(glms_vec3(enter[i]), glms_vec3(push[i - 1])) : 0;
        baseline[i] = glms_vec4(glms_vec3_sub(next, viewpoint), last_push);
        world_enter[i] = bend->world.enter;
        world_leave[i] = bend->world.leave;
        swing[i] = glms_vec4(wedge_swing(&bend->world), 0);
        viewpoint = next;
    }
    sight_set_uniforms(&self->sight, program);
    set_list(program, "bend_enter", enter, count);
    set_list(program, "bend_leave", leave, count);
    set_list(program, "bend_push", push, count);
    set_list(program, "bend_baseline", baseline, count);
    set_list(program, "ray_enter", world_enter, count);
    set_list(program, "ray_leave", world_leave, count);
    set_list(program, "ray_swing", swing, count);
}

static vec3s straighten(const void *state, vec3s point) {
    const Bending *self = state;
    return glms_mat4_mulv3(self->sight.to_eye, warp_straighten(&self->warp, point), 1);
}

static Bounds straighten_bounds(const void *state, const Bounds *world) {
    const Bending *self = state;
    Bounds straight = warp_bounds(&self->warp, world);
    return bounds_moved(&straight, self->sight.to_eye);
}

static void straighten_mesh(const void *state, const Mesh *mesh, mat4s transform,
                            const Bounds *world, vec4s *eye) {
    const Bending *self = state;
    Stretch stretch = warp_stretch(&self->warp, world);
    mat4s before = glms_mat4_mul(stretch.before, transform);
    mat4s after = glms_mat4_mul(self->sight.to_eye, stretch.after);
    if (!stretch.end)
        before = glms_mat4_mul(after, before);
    for (int i = 0; i < mesh->vertex_count; i++) {
        vec3s point = mesh->vertices[i].position;
        vec4s sum = glms_vec4_muladds(before.col[0], point.x, before.col[3]);
        eye[i] = glms_vec4_muladds(before.col[2], point.z,
                                   glms_vec4_muladds(before.col[1], point.y, sum));
    }
    warp_straighten_by(&self->warp, stretch.first, stretch.end, eye, mesh->vertex_count);
    for (int i = 0; stretch.end && i < mesh->vertex_count; i++)
        eye[i] = glms_mat4_mulv(after, eye[i]);
}

static void move_points(mat4s map, vec4s *points, int count) {
    for (int i = 0; i < count; i++)
        points[i] = glms_mat4_mulv(map, points[i]);
}

static void locate(const void *state, mat4s transform, const Bounds *world, vec4s *points,
                   int *regions, int count) {
    const Bending *self = state;
    Bounds grown = *world; // so that no point is within rounding of a turn that is left out
    grown.half =
        glms_vec3_adds(world->half, 1e-4f * (glms_vec3_norm(world->centre) + world->radius));
    // With a tint or a fan, even a turn that is wholly passed may not be shaded evenly.
    Stretch stretch =
        self->tinted || self->limits.fanned
            ? (Stretch){glms_mat4_identity(), glms_mat4_identity(), 0, self->warp.count}
            : warp_stretch(&self->warp, &grown);
    mat4s before = glms_mat4_mul(stretch.before, transform);
    mat4s after = glms_mat4_mul(self->sight.to_eye, stretch.after);
    memset(regions, 0, count * sizeof *regions);
    move_points(stretch.end ? before : glms_mat4_mul(after, before), points, count);
    warp_locate_by(&self->warp, stretch.first, stretch.end, points, regions, count);
    move_points(after, points, stretch.end ? count : 0);
    for (int i = 0; self->tinted && i < count; i++)
        regions[i] = regions[i] ? BENT_REGION : 0;
}

static const ConstructorKind *constructor_for(const Settings *settings, const Scene *scene) {
    if (settings_is(settings, "bend.constructor", "tracking"))
        return &tracking_constructor;
    bool rides = scene->ride && scene_route(scene);
    bool previews =
        settings_is(settings, "bend.constructor", "auto")
            ? settings_given(settings, "bend.preview") || (rides && !bend_fixed_setting(settings))
            : settings_is(settings, "bend.constructor", "path");
    return previews ? &path_constructor : &fixed_constructor;
}

bool bending_check_scene(const Settings *settings, const Scene *scene, GError **error) {
    const ConstructorKind *constructor = constructor_for(settings, scene);
    TurnLimits limits;
    void *state = constructor->create(scene, settings, &limits, error);
    if (!state)
        return false;
    constructor->destroy(state);
    double added = 0;
    for (int id = 0; id < scene->object_count; id++)
        added += subdivision_cost(&scene->objects[id], (Fineness){limits.longest, limits.level});
    return added <= MOST_ADDED_TRIANGLES ||
           fail_input(error, settings_location(settings, "camera"),
                      "so sharp a bend would cut the scene into about %.0f million triangles, and "
                      "the limit is %.0f. Raise bend.transition, bend.distance or bend.tolerance.",
                      ceil(added / 1e6), MOST_ADDED_TRIANGLES / 1e6);
}

// A software renderer is several times slower in a loop that it cannot unroll.
static void fit_camera(Bending *self, const Camera *general) {
    g_autofree char *common = g_strdup_printf(
        "BEND_TURNS=%d BEND_CURVED=%d BEND_FANNED=%d BEND_TINTED=%d camera/sight.glsl "
        "camera/bending/tint.glsl",
        self->limits.most_turns, self->curved, self->curved && self->limits.fanned, self->tinted);
    self->glsl = g_strconcat(common, " camera/bending/project.glsl", NULL);
    self->ray_glsl = g_strconcat(common, " camera/span.glsl camera/bending/rays.glsl", NULL);
    self->camera = (Camera){.technique = general->technique,
                            .glsl = self->glsl,
                            .ray_glsl = self->ray_glsl,
                            .subdivide = subdivide,
                            .steer = self->constructor->steer ? steer : NULL,
                            .aim = aim,
                            .set_uniforms = set_uniforms,
                            .eye = {.straighten = straighten,
                                    .straighten_bounds = straighten_bounds,
                                    .straighten_mesh = straighten_mesh,
                                    .locate = locate,
                                    .cut_tree = cut_tree,
                                    .longest_edge = self->limits.longest}};
    self->camera.technique.still = self->limits.still;
}

void *bending_create(RenderContext *context, const Settings *settings, GError **error) {
    Bending *self = g_new0(Bending, 1);
    self->scene = context->scene;
    self->curved = context->camera->technique.capabilities & BENDS_SMOOTHLY;
    self->constructor = constructor_for(settings, context->scene);
    self->constructor_state =
        self->constructor->create(context->scene, settings, &self->limits, error);
    if (!self->constructor_state) {
        bending_destroy(self);
        return NULL;
    }
    self->tinted = settings_boolean(settings, "bend.tint");
    if (context->software) {
        self->trees = g_ptr_array_new_with_free_func((GDestroyNotify)cut_tree_free);
        g_ptr_array_set_size(self->trees, context->scene->object_count);
    }
    fit_camera(self, context->camera);
    context->camera = &self->camera;
    return self;
}

void bending_destroy(void *state) {
    Bending *self = state;
    g_clear_pointer(&self->constructor_state, self->constructor->destroy);
    g_clear_pointer(&self->trees, g_ptr_array_unref);
    g_free(self->glsl);
    g_free(self->ray_glsl);
    g_free(self);
}

Bending *context_bending(const RenderContext *context) {
    return context->camera->aim == aim ? context->camera_state : NULL;
}

bool bending_turns(const Bending *bending, const Frame *frame, Turns *turns) {
    if (bending->constructor == &fixed_constructor)
        fixed_turns(bending->constructor_state, frame, turns);
    return bending->constructor == &fixed_constructor;
}

void bending_set_turns(Bending *bending, const Turns *turns) {
    g_assert(bending->constructor == &fixed_constructor);
    fixed_set_turns(bending->constructor_state, turns);
}
