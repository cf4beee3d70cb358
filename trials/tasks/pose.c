#include "trials/tasks/pose.h"

#include "base/text.h"
#include "scenarios/definition.h"
#include "scenarios/modifiers/view.h"
#include "scenarios/scene/data_space.h"
#include "scenarios/scene/selection.h"
#include "trials/simulation/observer.h"
#include "trials/tasks/in_scene.h"

#include <math.h>

static const float SMALLEST = 0.05f, LARGEST = 20, GHOST_OPACITY = 0.45f;
static const float USUAL_TOLERANCE = 0.1f; // of the object's width
static const char *const freedom_names[] = {"x", "y", "z", "yaw", "pitch", "roll", NULL};

const Setting pose_settings[] = {
    {"pose.object", SETTING_TEXT,
     .help = "A pattern for the objects that the participant moves, all as one. Without it, "
             "everything but floors and walls."},
    {"pose.lock", SETTING_LIST, .choices = freedom_names,
     .help = "The degrees of freedom that the participant cannot change."},
    {"pose.resize", SETTING_BOOLEAN, .initial = "false",
     .help = "Whether the participant also sets the size."},
    {"pose.target", SETTING_CHOICE, .initial = "ghost", .choices = CHOICES("ghost", "hidden"),
     .help = "Whether a translucent copy shows the target, or the prompt must describe it."},
    {"pose.start", SETTING_TEXT,
     .help = "The pose to start from, written as truth is. Without it, the start is random."},
    {"pose.start_distance", SETTING_NUMBER, "scene radii", 0, 2, "0.4",
     .help = "How far from the target a random start lies."},
    {"pose.start_angle", SETTING_NUMBER, "degrees", 0, 180, "60",
     .help = "How far a random start is turned from the target."},
    {"pose.start_ratio", SETTING_NUMBER, NULL, 1, 10, "1.8",
     .help = "The most by which a random start is larger or smaller than the target."},
    {"pose.angle_tolerance", SETTING_NUMBER, "degrees", 0, 180, "15",
     .help = "The largest error of orientation that counts as correct."},
    {"pose.size_tolerance", SETTING_NUMBER, NULL, 0, 10, "0.1",
     .help = "The largest relative error of size that counts as correct."},
    {0}};

vec3s pose_position(const ObjectPose *pose) {
    return XYZ(pose->values[POSE_X], pose->values[POSE_Y], pose->values[POSE_Z]);
}

mat4s pose_rotation(const ObjectPose *pose) {
    mat4s turn = glms_rotate_y(glms_mat4_identity(), glm_rad(pose->values[POSE_YAW]));
    turn = glms_rotate_x(turn, glm_rad(pose->values[POSE_PITCH]));
    return glms_rotate_z(turn, glm_rad(pose->values[POSE_ROLL]));
}

// The roll is what the other two leave over, which stays right where the pitch is a right angle.
void pose_set_rotation(ObjectPose *pose, mat4s rotation) {
    vec4s z = rotation.col[2];
    pose->values[POSE_YAW] = glm_deg(atan2f(z.x, z.z));
    pose->values[POSE_PITCH] = glm_deg(atan2f(-z.y, hypotf(z.x, z.z)));
    pose->values[POSE_ROLL] = 0;
    mat4s rest = glms_mat4_mul(glms_mat4_transpose(pose_rotation(pose)), rotation);
    pose->values[POSE_ROLL] = glm_deg(atan2f(rest.col[0].y, rest.col[0].x));
}

int docking_free_count(const Docking *docking, PoseFreedom first) {
    return docking->free[first] + docking->free[first + 1] + docking->free[first + 2];
}

void docking_confine(const Docking *docking, ObjectPose *pose) {
    for (int i = 0; i < 3; i++) {
        pose->values[i] =
            glm_clamp(pose->values[i], docking->room.low.raw[i], docking->room.high.raw[i]);
        pose->values[POSE_YAW + i] = remainderf(pose->values[POSE_YAW + i], 360);
    }
    pose->values[POSE_SIZE] = glm_clamp(pose->values[POSE_SIZE], SMALLEST, LARGEST);
}

static mat4s part_at(const Docking *docking, guint part, const ObjectPose *pose) {
    mat4s placement = glms_scale_uni(pose_rotation(pose), pose->values[POSE_SIZE]);
    placement.col[3] = glms_vec4(pose_position(pose), 1);
    return glms_mat4_mul(placement, docking->own_transforms[part]);
}

void docking_show(const Docking *docking, const ObjectPose *pose) {
    for (guint i = 0; i < docking->parts->len; i++)
        docking->scene->objects[g_array_index(docking->parts, int, i)].transform =
            part_at(docking, i, pose);
}

static bool choose_parts(Trial *trial, Docking *docking, GError **error) {
    const Scene *scene = trial->scene;
    const char *pattern = settings_text(trial->settings, "pose.object");
    docking->parts = *pattern ? arena_keep(trial->arena, selection_find(scene, pattern),
                                           (GDestroyNotify)g_array_unref)
                              : arena_list(trial->arena, sizeof(int));
    for (int id = 0; !*pattern && id < scene->object_count; id++)
        if (!scene->objects[id].backdrop)
            g_array_append_val(docking->parts, id);
    if (*pattern && !docking->parts->len)
        return selection_refuse(scene, trial->settings, "pose.object",
                                settings_location(trial->settings, "pose.object"), pattern, error);
    for (guint i = 0; i < docking->parts->len; i++) {
        const SceneObject *object = &scene->objects[g_array_index(docking->parts, int, i)];
        if (object->moves || object->group)
            return fail_input(error, NOWHERE, "%s %s. Set pose.object to another object.",
                              object->name,
                              object->moves ? "moves by itself" : "has a fixed place in a group");
    }
    return docking->parts->len ||
           fail_input(
               error, NOWHERE,
               "it has no object to move. Use a scenario of meshes, such as model or shapes.");
}

// Gives the pose that the scene has them in.
static ObjectPose take_parts(Trial *trial, Docking *docking) {
    Box box = box_empty();
    docking->own_transforms = arena_array(trial->arena, mat4s, docking->parts->len);
    for (guint i = 0; i < docking->parts->len; i++) {
        SceneObject *object = &trial->scene->objects[g_array_index(docking->parts, int, i)];
        for (int v = 0; v < object->mesh->vertex_count; v++)
            box = box_include(box,
                              place_point(object->transform, object->mesh->vertices[v].position));
        docking->own_transforms[i] = object->transform;
        object->moves = true;
    }
    vec3s middle = box_centre(box);
    for (guint i = 0; i < docking->parts->len; i++)
        docking->own_transforms[i].col[3] =
            glms_vec4_sub(docking->own_transforms[i].col[3], glms_vec4(middle, 0));
    docking->width = glms_vec3_max(box_size(box));
    return (ObjectPose){{middle.x, middle.y, middle.z, [POSE_SIZE] = 1}};
}

// What the setting leaves out stays as it is in `pose`.
static bool read_pose(const Trial *trial, const char *name, ObjectPose *pose, GError **error) {
    double numbers[POSE_FREEDOMS];
    int count = read_numbers(settings_text(trial->settings, name), numbers, POSE_FREEDOMS);
    for (int i = 0; i < count; i++)
        pose->values[count == 1 ? POSE_SIZE : i] = (float)numbers[i];
    vec3s place = scene_from_file(trial->scene, pose_position(pose));
    for (int i = 0; count >= 3 && i < 3; i++)
        pose->values[i] = place.raw[i];
    if (count < 0 || count == 2 || count == 4 || count == 5)
        return refuse_value(trial, name, error,
                            "is no pose. Write x y z, then yaw pitch roll and a size if they "
                            "change; or a size alone");
    return (pose->values[POSE_SIZE] >= SMALLEST && pose->values[POSE_SIZE] <= LARGEST) ||
           refuse_value(trial, name, error, "has a size outside 0.05 to 20, where 1 is its own");
}

// Of unit length, along the free axes only.
static vec3s random_direction(const bool *free, Random *random) {
    vec3s direction = ORIGIN;
    while (glms_vec3_norm2(direction) > 1 || glms_vec3_norm2(direction) < 0.01f)
        for (int i = 0; i < 3; i++)
            direction.raw[i] = free[i] ? (float)random_between(random, -1, 1) : 0;
    return direction_of(direction);
}

static ObjectPose displaced(const Docking *docking, float distance, float angle, float ratio,
                            Random *random) {
    ObjectPose pose = docking->target;
    int turns = docking_free_count(docking, POSE_YAW);
    vec3s way =
        docking_free_count(docking, POSE_X) ? random_direction(docking->free, random) : ORIGIN;
    vec3s axis = turns ? random_direction(docking->free + POSE_YAW, random) : ORIGIN;
    for (int i = 0; i < 3; i++) {
        pose.values[i] += distance * way.raw[i];
        pose.values[POSE_YAW + i] += turns < 3 ? angle * axis.raw[i] : 0;
    }
    if (turns == 3)
        pose_set_rotation(
            &pose, glms_mat4_mul(placement_at(ORIGIN, axis, angle / 360, 1), pose_rotation(&pose)));
    if (docking->free[POSE_SIZE])
        pose.values[POSE_SIZE] *= random_chance(random, 0.5) ? ratio : 1 / ratio;
    return pose;
}

// In view and clear of floors and walls, if one of a few tries is.
static ObjectPose random_start(const Trial *trial, const Docking *docking, float distance) {
    Random random = scenario_random(trial->settings, "pose.start");
    ObjectPose pose = docking->target;
    for (int tries = 0; tries < 50; tries++) {
        float ratio = powf(settings_number(trial->settings, "pose.start_ratio"),
                           random_between(&random, 0.4, 1));
        pose = displaced(docking, distance, settings_number(trial->settings, "pose.start_angle"),
                         ratio, &random);
        vec2s place = sight_place(&docking->lines, pose_position(&pose));
        float half = docking->width / 2 / sight_side_at(&docking->lines, pose_position(&pose));
        if (fmaxf(fabsf(place.x - 0.5f), fabsf(place.y - 0.5f)) <
                glm_clamp(0.5f - half, 0.25f, 0.4f) &&
            docking_clear_of_walls(docking, &pose))
            break;
    }
    return pose;
}

static void add_ghost(Trial *trial, const Docking *docking) {
    Scene *scene = trial->scene;
    for (guint i = 0; i < docking->parts->len; i++) {
        SceneObject part = scene->objects[g_array_index(docking->parts, int, i)];
        SceneObject *ghost = scene_add(scene, part.mesh, NULL, "ghost/%s", part.name);
        ghost->transform = part_at(docking, i, &docking->target);
        // A hair larger, so that the two do not flicker where they coincide.
        ghost->transform = glms_mat4_mul(
            glms_translate(
                glms_scale_uni(glms_translate_make(pose_position(&docking->target)), 1.004f),
                glms_vec3_negate(pose_position(&docking->target))),
            ghost->transform);
        ghost->colour = glms_vec3_lerp(part.colour, XYZ(0.1f, 0.5f, 1), 0.7f);
        ghost->opacity = GHOST_OPACITY * part.opacity;
    }
    trial->wanted = arena_array(trial->arena, bool, scene->object_count);
}

// The renderer follows the objects of a scene that is animated.
static void leave_to_participant(Scene *scene, double seconds) {
    (void)scene, (void)seconds;
}

void docking_read_freedoms(Docking *docking, const Settings *settings) {
    g_auto(GStrv) locked = settings_list(settings, "pose.lock");
    for (int i = 0; i < POSE_SIZE; i++)
        docking->free[i] = text_index(freedom_names[i], (const char *const *)locked) < 0;
    docking->free[POSE_SIZE] = settings_boolean(settings, "pose.resize");
}

static bool read_freedoms(const Trial *trial, Docking *docking, GError **error) {
    docking_read_freedoms(docking, trial->settings);
    return docking_free_count(docking, POSE_X) || docking_free_count(docking, POSE_YAW) ||
           docking->free[POSE_SIZE] ||
           refuse_value(trial, "pose.lock", error,
                        "leaves nothing to change. Free one, or turn pose.resize on");
}

static bool check_reachable(const Trial *trial, const Docking *docking, GError **error) {
    for (int i = 0; i < POSE_FREEDOMS; i++)
        if (!docking->free[i] && fabsf(docking->start.values[i] - docking->target.values[i]) >
                                     1e-3f * (i < POSE_YAW ? docking->width : 1))
            return refuse_value(
                trial, "pose.start", error,
                "differs from the target in %s, which cannot be changed. The target is %s",
                i == POSE_SIZE ? "size" : freedom_names[i], trial->truth);
    vec2s place = sight_place(&docking->lines, pose_position(&docking->target));
    return (fabsf(place.x - 0.5f) <= 0.5f && fabsf(place.y - 0.5f) <= 0.5f) ||
           fail_input(error, settings_location(trial->settings, "truth"),
                      "the target lies outside the view. Move it, or lower view.zoom.");
}

static char *pose_text(const Docking *docking, const ObjectPose *pose) {
    double numbers[POSE_FREEDOMS];
    vec3s place = scene_to_file(docking->scene, pose_position(pose));
    for (int i = 0; i < POSE_FREEDOMS; i++)
        numbers[i] = i < 3 ? place.raw[i] : pose->values[i];
    return numbers_text(
        numbers, POSE_FREEDOMS,
        fmin(1e-3, pow(10, floor(log10(docking->width * docking->unit + 1e-9)) - 4)));
}

bool pose_set_up(Trial *trial, GError **error) {
    Scene *scene = trial->scene;
    const Settings *settings = trial->settings;
    Docking *docking = arena_array(trial->arena, Docking, 1);
    docking->scene = scene;
    docking->unit = file_unit(scene);
    if (scene->navigation == NAVIGATION_RIDE)
        return fail_input(error, NOWHERE, "a ride would leave the object behind. Use no route.");
    if (!require_sight_lines(trial, "the object follows the mouse in one straight view", error) ||
        !require_lasting_stimulus(trial, error) || !read_freedoms(trial, docking, error) ||
        !choose_parts(trial, docking, error))
        return false;
    docking->target = take_parts(trial, docking);
    if (!read_pose(trial, "truth", &docking->target, error))
        return false;
    trial->truth = arena_take(trial->arena, pose_text(docking, &docking->target));
    float radius = box_radius(scene->bounds);
    float distance = radius * settings_number(settings, "pose.start_distance");
    // An object that fills the view needs room to move in, unless the protocol has framed it.
    if (docking->width > radius && docking_free_count(docking, POSE_X) &&
        !view_first_placement(settings))
        scene->optics.field_of_view =
            2 * atanf(tanf(scene->optics.field_of_view / 2) * (1 + distance / radius));
    docking->lines = trial_sight_lines(trial);
    docking->start = *settings_text(settings, "pose.start")
                         ? docking->target
                         : random_start(trial, docking, distance);
    if (!read_pose(trial, "pose.start", &docking->start, error) ||
        !check_reachable(trial, docking, error))
        return false;
    docking->room = docking_room(docking, radius / 4);
    scene->bounds = (Box){glms_vec3_subs(docking->room.low, docking->width / 2),
                          glms_vec3_adds(docking->room.high, docking->width / 2)};
    if (isnan(trial->question.tolerance))
        trial->question.tolerance = USUAL_TOLERANCE * docking->width * docking->unit;
    docking->angle_tolerance = settings_number(settings, "pose.angle_tolerance");
    docking->size_tolerance = settings_number(settings, "pose.size_tolerance");
    if (settings_is(settings, "pose.target", "ghost"))
        add_ghost(trial, docking);
    if (!scene->animate)
        scene->animate = leave_to_participant;
    docking_show(docking, &docking->start);
    trial->solution = NULL;
    trial->question.details = docking;
    return true;
}

static ObjectPose pose_of(const Reply *reply) {
    ObjectPose pose;
    for (int i = 0; i < POSE_FREEDOMS; i++)
        pose.values[i] = (float)reply->values[i];
    return pose;
}

char *pose_store(const Question *question, const Reply *reply) {
    ObjectPose pose = pose_of(reply);
    return pose_text(question->details, &pose);
}

// Of the one rotation that takes the first to the second. The arc tangent keeps small ones exact.
static double angle_between(const ObjectPose *first, const ObjectPose *second) {
    versors turn = glms_mat4_quat(
        glms_mat4_mul(pose_rotation(second), glms_mat4_transpose(pose_rotation(first))));
    return 2 * glm_deg(atan2f(glms_quat_imaglen(turn), fabsf(turn.w)));
}

void pose_score(const Question *question, const Reply *reply, const char *truth, Score *score) {
    (void)truth; // which is rounded
    const Docking *docking = question->details;
    ObjectPose pose = pose_of(reply);
    vec3s error = glms_vec3_scale(
        glms_vec3_sub(pose_position(&pose), pose_position(&docking->target)), docking->unit);
    double angle = angle_between(&pose, &docking->target);
    double ratio = pose.values[POSE_SIZE] / docking->target.values[POSE_SIZE];
    score_set(score, "error_distance", glms_vec3_norm(error));
    score_set(score, "angular_error", angle);
    score_set(score, "correct",
              glms_vec3_norm(error) <= question->tolerance && angle <= docking->angle_tolerance &&
                  fabs(ratio - 1) <= docking->size_tolerance);
    score_set(score, "error_x", error.x);
    score_set(score, "error_y", error.y);
    score_set(score, "error_z", error.z);
    score_set(score, "error_depth", glms_vec3_dot(error, docking->lines.forward));
    if (docking->free[POSE_SIZE]) {
        score_set(score, "size_ratio", ratio);
        score_set(score, "size_error", fabs(ratio - 1));
    }
}

const char *pose_remark(Trial *trial, const Reply *reply, const Score *score) {
    (void)reply;
    const Docking *docking = trial->question.details;
    const char *sentences[4] = {0}, **next = sentences;
    if (docking_free_count(docking, POSE_X))
        *next++ = remark_with(trial, "pose.feedback.move", "percent",
                              100 * score_get(score, "error_distance") /
                                  (docking->width * docking->unit));
    if (docking_free_count(docking, POSE_YAW))
        *next++ =
            remark_with(trial, "pose.feedback.turn", "degrees", score_get(score, "angular_error"));
    if (docking->free[POSE_SIZE])
        *next = remark_with(trial, "pose.feedback.resize", "percent",
                            100 * score_get(score, "size_ratio"));
    return arena_take(trial->arena, g_strjoinv(" ", (char **)sentences));
}

Reply pose_simulate(const Trial *trial, Observer *observer) {
    const double for_each_freedom = 2.5;
    const Docking *docking = trial->question.details;
    observer_glance(observer);
    observer_spend(observer, for_each_freedom * (docking_free_count(docking, POSE_X) +
                                                 docking_free_count(docking, POSE_YAW) +
                                                 docking->free[POSE_SIZE]));
    float distance = 0.06f * docking->width * fabs(random_normal(&observer->random));
    float angle = 8 * fabs(random_normal(&observer->random));
    float ratio = exp(0.06 * random_normal(&observer->random));
    ObjectPose pose = displaced(docking, distance, angle, ratio, &observer->random);
    Reply reply = {0};
    for (int i = 0; i < POSE_FREEDOMS; i++)
        reply.values[i] = pose.values[i];
    return reply;
}
