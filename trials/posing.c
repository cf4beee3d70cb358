#include "trials/posing.h"

#include "base/text.h"
#include "trials/observer.h"

#include <math.h>
#include <string.h>

enum {
    LARGEST_COUNT = 99999
};

static int count_wanted(const Problem *problem) {
    int count = 0;
    for (int i = 0; i < problem->scene->object_count; i++)
        count += problem->wanted[i];
    return count;
}

void pose_count(Problem *problem) {
    problem->screen.response = RESPOND_NUMBER;
    problem->question = (Question){QUESTION_NUMBER, .maximum = LARGEST_COUNT, .step = 1};
    problem->truth = problem->solution = arena_format(problem->arena, "%d", count_wanted(problem));
}

Score score_count(Problem *problem, const Reply *reply) {
    double truth = count_wanted(problem);
    return (Score){arena_copy(problem->arena, number_text(reply->number).text),
                   reply->number == truth, fabs(reply->number - truth) / truth, NAN};
}

Reply simulate_count(const Problem *problem, Observer *observer) {
    const double slip = 0.015; // of losing count at each object
    observer_explore(observer, false);
    int count = 0;
    for (int i = 0; i < problem->scene->object_count; i++) {
        if (!problem->wanted[i] || !observer->noticed[i])
            continue;
        count++;
        if (random_chance(&observer->random, slip))
            count += random_chance(&observer->random, 0.5) ? 1 : -1;
    }
    return (Reply){.number = count};
}

void pose_choice(Problem *problem, const char *const *options, const char *keys, int right) {
    for (int i = 0; options[i]; i++)
        problem->labels[i] = options[i];
    problem->screen.response = RESPOND_CHOICE;
    problem->question = (Question){QUESTION_CHOICE, .labels = problem->labels, .keys = keys};
    problem->options = options;
    problem->truth = problem->solution = options[right];
}

Score score_choice(Problem *problem, const Reply *reply) {
    const char *answer = problem->options[reply->options[0]];
    return (Score){answer, strcmp(answer, problem->truth) == 0, NAN, NAN};
}

Reply reply_choosing(int option) {
    return (Reply){.options = {option}, .option_count = 1};
}

bool require_one_straight_view(const Problem *problem, const char *because, GError **error) {
    if (!settings_is(problem->settings, "camera", "pinhole"))
        return fail_input(error, NOWHERE, "%s. Set camera to pinhole.", because);
    return !problem->scene->pane_count ||
           fail_input(error, NOWHERE, "%s. Set grid.views to 0.", because);
}

int want_random_kind(Problem *problem, int least, int most, bool targets_only) {
    const Scene *scene = problem->scene;
    g_autoptr(GHashTable) counts = g_hash_table_new(g_str_hash, g_str_equal);
    for (int i = 0; i < scene->object_count; i++) {
        gpointer kind = (gpointer)scene->objects[i].kind;
        if (kind)
            g_hash_table_insert(
                counts, kind,
                GINT_TO_POINTER(GPOINTER_TO_INT(g_hash_table_lookup(counts, kind)) + 1));
    }
    int chosen = -1;
    for (int i = 0, candidates = 0; i < scene->object_count; i++) {
        const SceneObject *object = &scene->objects[i];
        if (!object->kind || (targets_only && !object->target))
            continue;
        int count = GPOINTER_TO_INT(g_hash_table_lookup(counts, object->kind));
        g_hash_table_remove(counts, object->kind); // each kind has one chance
        if (count >= least && count <= most && random_below(&problem->random, ++candidates) == 0)
            chosen = i;
    }
    for (int i = 0; chosen >= 0 && i < scene->object_count; i++)
        problem->wanted[i] = g_strcmp0(scene->objects[i].kind, scene->objects[chosen].kind) == 0;
    return chosen;
}
