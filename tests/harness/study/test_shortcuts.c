// The bundled studies' own trials, answered by shortcuts that should not work. Each is also tried
// without the setting that closes it, to show that the test would notice.
#include "harness/study/study.h"
#include "harness/window/offscreen.h"
#include "shaders/compositor.h"
#include "tests/support/support.h"
#include "trials/response/map_details.h"
#include "trials/session/bend_use.h"
#include "trials/session/progress.h"
#include "trials/tasks/pair.h"

#include <math.h>

static Offscreen *offscreen;

static Study *bundled(const char *name) {
    GError *error = NULL;
    Study *study = study_open(name, &error);
    g_assert_no_error(error);
    return study;
}

// The first `count` measured trials of a task, from slot 1 on, whose settings have this value.
// `changes` are assignments with spaces between.
static GPtrArray *trials_of(const Study *study, const char *task, const char *setting,
                            const char *value, const char *changes, guint count) {
    GPtrArray *trials = g_ptr_array_new_with_free_func((GDestroyNotify)trial_free);
    g_auto(GStrv) assignments = g_strsplit(changes, " ", -1);
    for (int slot = 1; trials->len < count; slot++) {
        g_autoptr(Progress) progress = progress_new(study->protocol, slot, &(History){0}, false);
        for (const Step *step; (step = progress_step(progress)) && trials->len < count;
             progress_advance(progress)) {
            if (step->kind != STEP_TRIAL || !g_str_equal(step->variant->task->name, task) ||
                !settings_is(step->variant->settings, setting, value))
                continue;
            g_autoptr(Settings) settings = progress_settings(progress);
            for (char **one = assignments; *one; one++)
                g_assert_true(settings_assign(settings, *one, NULL));
            GError *error = NULL;
            g_ptr_array_add(trials,
                            trial_or_substitute(study->protocol, step->variant, settings, &error));
            g_assert_no_error(error);
        }
    }
    return trials;
}

static guint sample_size(guint quick, guint thorough) {
    return g_test_thorough() ? thorough : quick;
}

static Image *picture_of(const Trial *trial, int width, int height) {
    GError *error = NULL;
    if (!offscreen)
        offscreen = offscreen_open(&error);
    g_assert_no_error(error);
    g_autoptr(Compositor) compositor =
        compositor_new(offscreen_renderer(offscreen), trial->scene, trial->settings, &error);
    g_assert_no_error(error);
    return compositor_picture(compositor, &(Frame){width, height, trial->scene->start});
}

// Walking views are level, so this orders points as their rows in the picture do.
static float height_in_picture(const Scene *scene, vec3s point) {
    vec3s offset = glms_vec3_sub(point, scene->start.position);
    return offset.y / glms_vec3_dot(offset, viewpoint_forward(scene->start));
}

static float foot_in_picture(const Scene *scene, const SceneObject *object) {
    float lowest = INFINITY;
    for (int i = 0; i < object->mesh->vertex_count; i++) {
        vec3s point = place_point(object->transform, object->mesh->vertices[i].position);
        lowest = fminf(lowest, height_in_picture(scene, point));
    }
    return lowest;
}

// The score of "the lower one is nearer", by the objects' feet or by their marks.
static double score_by_height(const GPtrArray *trials, bool by_feet) {
    double right = 0;
    for (guint i = 0; i < trials->len; i++) {
        const Trial *trial = trials->pdata[i];
        const Scene *scene = trial->scene;
        float heights[2], distances[2];
        for (int j = 0; j < 2; j++) {
            const Mark *mark = &trial->screen.marks[j];
            heights[j] = by_feet ? foot_in_picture(scene, &scene->objects[mark->object])
                                 : height_in_picture(scene, mark->point);
            distances[j] = glms_vec3_distance(mark->point, scene->start.position);
        }
        g_assert_cmpstr(trial->truth, ==, distances[0] < distances[1] ? "A" : "B");
        right += fabsf(heights[0] - heights[1]) < 1e-3f
                     ? 0.5
                     : (heights[0] < heights[1]) == (distances[0] < distances[1]);
    }
    g_test_message("height of the %s scores %.2f", by_feet ? "feet" : "marks", right / trials->len);
    return right / trials->len;
}

// How many of the scene's objects the ray through a mark meets: of furniture, or before the mark.
static int met_by_ray(const Scene *scene, const Mark *mark, bool furniture) {
    vec3s eye = scene->start.position, way = direction_of(glms_vec3_sub(mark->point, eye));
    float reach = furniture ? INFINITY : glms_vec3_distance(mark->point, eye) - 0.01f;
    int count = 0;
    for (const SceneObject *at = scene->objects; at < scene->objects + scene->object_count; at++)
        count += (at->kind || !furniture) && scene_object_hit(at, eye, way) < reach;
    return count;
}

static void test_depth(gconstpointer occlusion) {
    bool control = g_str_equal(occlusion, "none");
    g_autoptr(Study) study = bundled("dynamic-transparency");
    g_autoptr(GPtrArray) trials = trials_of(study, "judge-depth", "occlusion", occlusion, "",
                                            sample_size(control ? 2 : 8, 128));
    g_autoptr(GHashTable) seeds = g_hash_table_new(g_str_hash, g_str_equal);
    for (guint i = 0; i < trials->len; i++) {
        const Trial *trial = trials->pdata[i];
        g_assert_true(g_hash_table_add(seeds, (gpointer)settings_text(trial->settings, "seed")));
        int covers = 0;
        for (const Mark *mark = trial->screen.marks; mark < trial->screen.marks + 2; mark++) {
            g_assert_cmpint(met_by_ray(trial->scene, mark, true), ==, 1);
            covers += met_by_ray(trial->scene, mark, false);
        }
        g_assert_true((covers == 0) == control);
    }
    if (control) // its pairs are chosen in the same way
        return;
    g_assert_cmpfloat_with_epsilon(score_by_height(trials, true), 0.5, 0.07);
    g_assert_cmpfloat_with_epsilon(score_by_height(trials, false), 0.5, 0.26);
    g_autoptr(GPtrArray) standing =
        trials_of(study, "judge-depth", "occlusion", occlusion,
                  "depth.height=scene depth.cover=any depth.marks=on-top", sample_size(6, 48));
    g_assert_cmpfloat(score_by_height(standing, true), >, 0.9);
}

enum {
    COLOUR_MEASURES = 5
};

typedef struct {
    double measures[COLOUR_MEASURES]; // red, green, blue, their spread, and saturation
    bool in_front;
} PartColour;

// The car has nothing else that is reddish.
static PartColour colour_of_part(const Trial *trial) {
    g_autoptr(Image) picture = picture_of(trial, 200, 150);
    PartColour colour = {.in_front = g_str_equal(trial->truth, "in-front")};
    double *mean = colour.measures, count = 0;
    for (int i = 0; i < picture->width * picture->height; i++) {
        const uint8_t *pixel = &picture->pixels[4 * (size_t)i];
        if (pixel[0] < MAX(pixel[1], pixel[2]) + 25 || pixel[1] > pixel[2] + 45)
            continue;
        count++;
        for (int channel = 0; channel < 3; channel++)
            mean[channel] += (pixel[channel] - mean[channel]) / count;
    }
    mean[3] = mean[0] - fmin(mean[1], mean[2]);
    mean[4] = mean[3] / fmax(mean[0], 1);
    return colour;
}

// Of the best threshold on any one measure, chosen with hindsight, so luck alone gives over half.
static double score_by_colour(const Study *study, const char *setting, const char *value,
                              const char *changes, guint count) {
    g_autoptr(GPtrArray) trials = trials_of(study, "judge-depth", setting, value, changes, count);
    g_autofree PartColour *colours = g_new(PartColour, count);
    for (guint i = 0; i < count; i++)
        colours[i] = colour_of_part(trials->pdata[i]);
    guint best = 0;
    for (int measure = 0; measure < COLOUR_MEASURES; measure++)
        for (guint cut = 0; cut < count; cut++) {
            guint right = 0;
            for (guint i = 0; i < count; i++)
                right += (colours[i].measures[measure] >= colours[cut].measures[measure]) ==
                         colours[i].in_front;
            best = MAX(best, MAX(right, count - right));
        }
    g_test_message("%s %s: the best threshold scores %u of %u", value, changes, best, count);
    return (double)best / count;
}

static void test_colour(void) {
    static const char *const styles[][2] = {{"occlusion", "dynamic-transparency"},
                                            {"focus.preset", "first-hit"},
                                            {"focus.preset", "naive"}};
    g_autoptr(Study) study = bundled("focus-context");
    for (guint i = 0; i < sample_size(2, 3); i++) {
        const char *setting = styles[i][0], *value = styles[i][1];
        g_assert_cmpfloat(score_by_colour(study, setting, value, "", sample_size(24, 128)), <, 0.8);
        if (i < 2)
            g_assert_cmpfloat(score_by_colour(study, setting, value, "depth.red=pure depth.tint=0",
                                              sample_size(8, 32)),
                              >, 0.95);
    }
}

static void test_pieces(void) {
    g_autoptr(Study) study = bundled("focus-context");
    g_autoptr(GPtrArray) trials = trials_of(study, "pick-target", "scenario", "vehicle", "", 4);
    vec3s last_place = ORIGIN, last_size = ORIGIN;
    for (guint i = 0; i < trials->len; i++) {
        const Trial *trial = trials->pdata[i];
        const Scene *scene = trial->scene;
        int targets = 0, wanted = 0;
        for (int j = 0; j < scene->object_count; j++) {
            vec3s place = scene_object_centre(&scene->objects[j]);
            targets += scene->objects[j].target;
            if (scene->objects[j].target) // so it is inside the car
                g_assert_cmpint(met_by_ray(scene, &(Mark){.point = place}, false), >, 0);
            if (!trial->wanted[j])
                continue;
            wanted++;
            g_assert_cmpfloat(glms_vec3_distance(place, last_place), >, 0.05);
            last_place = place;
        }
        g_assert_true(targets == 8 && wanted == 1);
        g_assert_cmpfloat(glms_vec3_distance(box_size(scene->bounds), last_size), >, 0.01);
        last_size = box_size(scene->bounds);
    }
}

static int on_ring_road(const Study *study, const char *changes) {
    g_autoptr(GPtrArray) trials = trials_of(study, "find-object", "scenario", "city", changes, 12);
    int count = 0;
    for (guint i = 0; i < trials->len; i++) {
        const MapDetails *map = ((Trial *)trials->pdata[i])->question.details;
        count += fmaxf(fabsf(map->target.x), fabsf(map->target.y)) > map->plan->high.x - 14;
    }
    return count;
}

static void test_ring_road(void) {
    g_autoptr(Study) study = bundled("curved-camera");
    g_assert_cmpint(on_ring_road(study, ""), ==, 0);
    g_assert_cmpint(on_ring_road(study, "city.single_targets=anywhere"), >, 2);
}

static bool turns_left(const Corner *at) {
    vec3s before = glms_vec3_sub(at->point, at[-1].point),
          after = glms_vec3_sub(at[1].point, at->point);
    return before.z * after.x > before.x * after.z;
}

// The expected score of a guess among the maps that have the route's first and last turn.
static double score_by_end_turns(const Study *study, const char *changes) {
    g_autoptr(GPtrArray) trials =
        trials_of(study, "recall-path", "scenario", "city", changes, sample_size(6, 48));
    double score = 0;
    for (guint i = 0; i < trials->len; i++) {
        const Trial *trial = trials->pdata[i];
        const MapDetails *maps = trial->question.details;
        const Route *route = scene_route(trial->scene);
        int last = route->corner_count - 2, fitting = 0;
        for (int j = 0; j < 4; j++)
            fitting +=
                turns_left(&maps->paths[j]->corners[1]) == turns_left(&route->corners[1]) &&
                turns_left(&maps->paths[j]->corners[last]) == turns_left(&route->corners[last]);
        score += 1.0 / fitting / trials->len;
    }
    g_test_message("%s: the first and last turn score %.2f", changes, score);
    return score;
}

static void test_end_turns(void) {
    g_autoptr(Study) study = bundled("curved-camera");
    g_assert_cmpfloat_with_epsilon(score_by_end_turns(study, ""), 0.25, 1e-9);
    g_assert_cmpfloat(score_by_end_turns(study, "route.distractors=any"), >, 0.4);
}

static void test_bend_use(void) {
    g_autoptr(Study) study = bundled("curved-camera");
    g_autoptr(GPtrArray) trials = trials_of(study, "find-object", "camera", "curved", "", 1);
    Trial *trial = trials->pdata[0];
    g_autoptr(Trace) trace = trace_new(64, 64, 0);
    const float degrees[] = {0, -30, 45, 0, 0};
    for (int i = 0; i < 5; i++)
        trace_frame(trace, 2 * i, 2 * i, (Viewpoint){.bend = XY(glm_rad(degrees[i]), 0)}, XY(0, 0));
    bend_use_note(trial, trace);
    g_assert_cmpuint(trial->notes->len, ==, 2);
    g_assert_cmpfloat(g_array_index(trial->notes, ValueRecord, 0).number, ==, 4);
    g_assert_cmpfloat(g_array_index(trial->notes, ValueRecord, 1).number, ==, 45);
}

// The score of turning the model to the stills' view and taking the still with the nearer pixels.
static double score_by_matching(const Study *study, const char *changes) {
    g_autoptr(GPtrArray) trials =
        trials_of(study, "match-shape", "shading", "phong-shadows", changes, 28);
    double right = 0;
    for (guint i = 0; i < trials->len; i++) {
        Trial *trial = trials->pdata[i];
        trial->scene->start = trial->scene->panes[0].viewpoint;
        g_autoptr(Image) picture = picture_of(trial, 3 * 160, 160);
        right += (pair_compare(picture, 3).likeness > 0) == g_str_equal(trial->truth, "left");
    }
    g_test_message("%s: matching pixels scores %g of 28", changes, right);
    return right / trials->len;
}

static void test_matching(void) {
    g_autoptr(Study) study = bundled("shading");
    g_assert_cmpfloat(score_by_matching(study, ""), <, 0.75);
    g_assert_cmpfloat(score_by_matching(study, "match.reference=screen"), >, 0.85);
}

// Under shadows, no pair may be a pure guess or plain at a glance.
static void test_pairs(void) {
    g_autoptr(Study) study = bundled("shading");
    g_autoptr(GPtrArray) trials =
        trials_of(study, "match-shape", "shading", "phong-shadows", "match.reference=physical", 28);
    for (guint i = 0; i < trials->len; i++) {
        const Trial *trial = trials->pdata[i];
        g_autoptr(Image) picture = picture_of(trial, 2 * 400, 400);
        double difference = pair_compare(picture, 2).difference;
        g_assert_cmpfloat(difference, >, 0.0007);
        g_assert_cmpfloat(difference, <, 0.0025);
    }
}

static void test_strict(void) {
    for (const char *const *name = CHOICES("demo", "shading", "shading-screening", "focus-context");
         *name; name++)
        must_run("sightline", "check", *name, "--strict");
    // These two take several times as long.
    for (const char *const *name = CHOICES("dynamic-transparency", "curved-camera");
         g_test_thorough() && *name; name++)
        must_run("sightline", "check", *name, "--strict");
}

int main(int argc, char **argv) {
    g_test_init(&argc, &argv, NULL);
    g_test_add_data_func("/shortcuts/depth/through-walls", "dynamic-transparency", test_depth);
    g_test_add_data_func("/shortcuts/depth/control", "none", test_depth);
    g_test_add_func("/shortcuts/colour", test_colour);
    g_test_add_func("/shortcuts/pieces", test_pieces);
    g_test_add_func("/shortcuts/ring-road", test_ring_road);
    g_test_add_func("/shortcuts/end-turns", test_end_turns);
    g_test_add_func("/shortcuts/bend-use", test_bend_use);
    g_test_add_func("/shortcuts/matching", test_matching);
    g_test_add_func("/shortcuts/pairs", test_pairs);
    g_test_add_func("/shortcuts/strict", test_strict);
    int status = g_test_run();
    g_clear_pointer(&offscreen, offscreen_close);
    return status;
}
