#include "trials/tasks/common.h"

#include "base/settings/capabilities.h"

void set_up_choice(Trial *trial, const char *const *options, const char *keys, int right) {
    for (int i = 0; options[i]; i++)
        trial->labels[i] = options[i];
    trial_ask(trial, "choice",
              (Question){.labels = trial->labels, .options = options, .keys = keys});
    trial->truth = trial->solution = options[right];
}

Reply reply_choosing(int option) {
    return (Reply){.options = {option}, .option_count = 1};
}

const AnswerSetting *answer_by_side(const Settings *settings) {
    static const char *const sides[] = {"left", "right", NULL};
    static const AnswerSetting answers = {"trial.side", sides};
    return settings_is(settings, "trial.side", "balanced") ? &answers : NULL;
}

int answer_given(const Trial *trial, const char *setting, int drawn) {
    int choice = settings_choice(trial->settings, setting);
    return choice ? choice - 1 : drawn;
}

bool require_one_straight_view(const Trial *trial, const char *because, GError **error) {
    if (settings_capable(trial->settings, "camera", BENDS_RAYS | PARALLEL_RAYS))
        return fail_input(error, NOWHERE, "%s. Set camera to pinhole.", because);
    return !trial->scene->pane_count ||
           fail_input(error, NOWHERE, "%s. Set grid.views to 0.", because);
}

GHashTable *count_kinds(const Scene *scene) {
    GHashTable *counts = g_hash_table_new(g_str_hash, g_str_equal);
    for (int i = 0; i < scene->object_count; i++) {
        gpointer kind = (gpointer)scene->objects[i].kind;
        if (kind)
            g_hash_table_insert(
                counts, kind,
                GINT_TO_POINTER(GPOINTER_TO_INT(g_hash_table_lookup(counts, kind)) + 1));
    }
    return counts;
}

int want_random_kind(Trial *trial, int least, int most, bool targets_only) {
    const Scene *scene = trial->scene;
    g_autoptr(GHashTable) counts = count_kinds(scene);
    int chosen = -1;
    for (int i = 0, candidates = 0; i < scene->object_count; i++) {
        const SceneObject *object = &scene->objects[i];
        if (!object->kind || (targets_only && !object->target))
            continue;
        int count = GPOINTER_TO_INT(g_hash_table_lookup(counts, object->kind));
        g_hash_table_remove(counts, object->kind); // each kind has one chance
        if (count >= least && count <= most && random_below(&trial->random, ++candidates) == 0)
            chosen = i;
    }
    for (int i = 0; chosen >= 0 && i < scene->object_count; i++)
        trial->wanted[i] = g_strcmp0(scene->objects[i].kind, scene->objects[chosen].kind) == 0;
    return chosen;
}
