// Finds panes of a declared task that should differ, and look the same.
#include "harness/check/sample.h"

#include "trials/protocol/declaration.h"
#include "trials/tasks/stimuli.h"

enum {
    MOST_TRIALS_DRAWN = 24,
    MOST_SCENES_DRAWN = 8 // where they are not files
};

// A reference has its copy among the choices, and the odd one out stands beside two that are alike.
static bool may_be_alike(const Declaration *declaration, int first, int second) {
    const DeclaredPane *a = &declaration->panes.places[first],
                       *b = &declaration->panes.places[second];
    if (declaration->panes.count == 2)
        return false;
    if (!declaration->question.type->picks_pane)
        return a->fixed != b->fixed;
    return !a->selectable || !b->selectable ||
           (declaration->truth && !g_str_equal(declaration->truth, a->name) &&
            !g_str_equal(declaration->truth, b->name));
}

typedef struct {
    int tried, alike;
    const Variant *variant; // the first in which they are alike
    const char *names[2], *why;
} PanePair;

static void compare_panes(Review *review, const Variant *variant, int scene,
                          PanePair pairs[][MOST_PANES]) {
    g_autoptr(Arena) arena = arena_new();
    const Declaration *declaration =
        read_declaration(arena, variant->task->declared, variant->settings, NULL, NULL);
    g_autoptr(TrialSample) quick =
        trial_sample(review, variant, variant->settings, scene, SAMPLE_QUICK);
    g_autoptr(TrialSample) thorough = NULL;
    for (int i = 0; declaration && quick && i < quick->count; i++)
        for (int j = i + 1; j < quick->count; j++) {
            PanePair *pair = &pairs[i][j];
            const DeclaredPane *a = &declaration->panes.places[i],
                               *b = &declaration->panes.places[j];
            const char *why = "";
            pair->tried++;
            if (may_be_alike(declaration, i, j) ||
                !pane_samples_match(&quick->panes[i], &quick->panes[j], UNSEEN_DIFFERENCE) ||
                differ_unseen(review, (const Variant *[]){variant, variant},
                              (const Settings *[]){variant->settings, variant->settings},
                              (const Settings *[]){a->settings, b->settings}, &why))
                continue;
            if (!thorough)
                thorough = trial_sample(review, variant, variant->settings, scene, SAMPLE_THOROUGH);
            if (thorough &&
                pane_samples_match(&thorough->panes[i], &thorough->panes[j], UNSEEN_DIFFERENCE) &&
                !pair->alike++)
                *pair = (PanePair){
                    pair->tried,
                    1,
                    variant,
                    {arena_copy(review->arena, a->name), arena_copy(review->arena, b->name)},
                    why};
        }
}

static void warn_of_pair(Review *review, const PanePair *pair) {
    const Variant *variant = pair->variant;
    const DeclaredTask *task = variant->task->declared;
    // Unless one of them must be picked, some trials may be catch trials.
    if (pair->alike < pair->tried && !task->response->picks_pane)
        return;
    bool by_row = variant->list && pair->alike < pair->tried;
    protocol_warn(
        review->protocol, WARNING_SAME_PANES,
        by_row ? variant->list->cells[variant->row].where : node_child(task->map, "panes")->where,
        "the panes \"%s\" and \"%s\" look the same in %d of %d trials tried, first in %s%s. Give "
        "them files or settings that differ.",
        pair->names[0], pair->names[1], pair->alike, pair->tried,
        arena_take(review->arena, protocol_variant_name(review->protocol, variant)), pair->why);
}

static void review_task(Review *review, const GPtrArray *variants) {
    const Variant *first = variants->pdata[0];
    if (!first->task->declared || node_count(node_child(first->task->declared->map, "panes")) < 2)
        return;
    g_autoptr(Scene) files = stimuli_rasters(first->task, first->settings, NULL);
    int count = MIN((int)variants->len, files ? MOST_TRIALS_DRAWN : MOST_SCENES_DRAWN);
    PanePair pairs[MOST_PANES][MOST_PANES] = {0};
    for (int i = 0; i < count; i++)
        compare_panes(review, variants->pdata[(gint64)i * variants->len / count], i, pairs);
    for (int i = 0; i < MOST_PANES; i++)
        for (int j = i + 1; j < MOST_PANES; j++)
            if (pairs[i][j].alike)
                warn_of_pair(review, &pairs[i][j]);
}

void review_panes(Review *review) {
    for (guint i = 0; i < review->protocol->sections->len; i++) {
        const GPtrArray *tasks = review_tasks(review, review->protocol->sections->pdata[i]);
        for (guint j = 0; j < tasks->len; j++)
            review_task(review, tasks->pdata[j]);
    }
}
