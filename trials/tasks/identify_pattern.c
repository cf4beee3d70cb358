// T2 of the dynamic transparency study: which letter do the red cones form?
#include "base/text.h"
#include "scenarios/abstract/pattern.h"
#include "trials/tasks/common.h"

#include <math.h>

static const char *const letters[] = {"C", "K", "R", "X", "Y", NULL};

static void adjust(Settings *settings) {
    if (settings_is(settings, "abstract.pattern", "none"))
        settings_put(settings, "abstract.pattern", "random");
}

static const AnswerSetting *answer_setting(const Settings *settings) {
    static const AnswerSetting answers = {"abstract.pattern", letters, .in_scene = true};
    return text_index(settings_text(settings, "abstract.pattern"), letters) < 0 ? &answers : NULL;
}

static bool set_up(Trial *trial, GError **error) {
    const Scene *scene = trial->scene;
    if (!scene_pattern(scene))
        return fail_input(error, NOWHERE, "it hides no letter. Use the scenario abstract.");
    for (int i = 0; i < scene->object_count; i++)
        trial->wanted[i] =
            scene->objects[i].target && g_strcmp0(scene->objects[i].kind, "cone") == 0;
    set_up_choice(trial, letters, "ckrxy", text_index((char[]){scene_pattern(scene), 0}, letters));
    return true;
}

// A simulated participant knows the letters as pen strokes, not the scene's grid. These are lines
// through points (x, y), with y down, in a box from (-2, -3) to (2, 3); a 9 lifts the pen.
enum {
    LIFT = 9,
    MOST_STROKE_NUMBERS = 24,
    TURNS = 72
};
static const float strokes[][MOST_STROKE_NUMBERS] = {
    {2, -2, 1, -3, -1, -3, -2, -2, -2, 2, -1, 3, 1, 3, 2, 2, LIFT, LIFT},
    {-2, -3, -2, 3, LIFT, 0, 2, -3, -1, 0, 2, 3, LIFT, LIFT},
    {-2, 3, -2, -3, 1, -3, 2, -2, 2, -1, 1, 0, -2, 0, LIFT, 0, -1, 0, 2, 3, LIFT, LIFT},
    {-2, -3, -2, -2, 2, 2, 2, 3, LIFT, 0, 2, -3, 2, -2, -2, 2, -2, 3, LIFT, LIFT},
    {-2, -3, -2, -2, 0, 0, 2, -2, 2, -3, LIFT, 0, 0, 0, 0, 3, LIFT, LIFT},
};

static float distance_to_strokes(const float *pen, vec2s point) {
    float nearest = INFINITY;
    for (; pen[3] != LIFT; pen += 2) {
        if (pen[0] == LIFT || pen[2] == LIFT)
            continue;
        vec2s along = {{pen[2] - pen[0], pen[3] - pen[1]}};
        vec2s offset = {{point.x - pen[0], point.y - pen[1]}};
        float part = glm_clamp_zo(glms_vec2_dot(offset, along) / glms_vec2_norm2(along));
        nearest = fminf(nearest, glms_vec2_distance(offset, glms_vec2_scale(along, part)));
    }
    return nearest;
}

// How badly the points lie on a letter's strokes, at the turn that suits it best.
static float misfit(const float *pen, const GArray *points) {
    float least = INFINITY;
    for (int turn = 0; turn < TURNS; turn++) {
        float sum = 0;
        for (guint i = 0; i < points->len; i++) {
            vec2s point =
                glms_vec2_rotate(g_array_index(points, vec2s, i), 2 * GLM_PIf * turn / TURNS);
            sum += glm_pow2(distance_to_strokes(pen, point));
        }
        least = fminf(least, sum);
    }
    return least;
}

static Reply simulate(const Trial *trial, Observer *observer) {
    const Scene *scene = trial->scene;
    const float misplacement = 0.3f; // in strokes' units
    observer_look_from_above(observer);
    observer_explore(observer, false);
    g_autoptr(GArray) points = g_array_new(FALSE, FALSE, sizeof(vec2s));
    float reach = 0;
    for (int i = 0; i < scene->object_count; i++) {
        if (!trial->wanted[i] || !observer->noticed[i])
            continue;
        vec3s offset = glms_vec3_sub(scene_object_centre(&scene->objects[i]), scene->centre);
        vec2s point = {{offset.x, offset.z}};
        g_array_append_val(points, point);
        reach = fmaxf(reach, glms_vec2_norm(point));
    }
    for (guint i = 0; i < points->len; i++) {
        vec2s *point = &g_array_index(points, vec2s, i);
        *point = glms_vec2_scale(*point, 3.4f / fmaxf(reach, 1e-6f));
        point->x += misplacement * random_normal(&observer->random);
        point->y += misplacement * random_normal(&observer->random);
    }
    int best = random_below(&observer->random, G_N_ELEMENTS(strokes));
    for (int i = 0; letters[i]; i++)
        if (misfit(strokes[i], points) < misfit(strokes[best], points))
            best = i;
    return reply_choosing(best);
}

const Task identify_pattern_task = {
    .name = "identify-pattern",
    .measure = "correct",
    .typical_seconds = 19,
    .strings =
        (const Setting[]){
            TASK_STRINGS(
                "identify-pattern", "Read the letter",
                "The **red cones** form a capital letter: **C, K, R, X or Y**. It lies flat, "
                "so it is easiest to read from above, and it may be turned any way round. Red "
                "objects of other shapes are not part of it.\n\n"
                "- Drag with the mouse to turn the scene.\n"
                "- Press the letter's key, or click it.",
                "Which letter do the red cones form?"),
            {0}},
    .adjust = adjust,
    .answer_setting = answer_setting,
    .set_up = set_up,
    .simulate = simulate,
};
