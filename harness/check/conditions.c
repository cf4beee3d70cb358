// Compares conditions that differ in one factor: they should not look the same, nor differ much in
// brightness.
#include "harness/check/sample.h"

#include "trials/tasks/stimuli.h"

#include <math.h>

enum {
    MOST_CELLS_DRAWN = 32,
    QUICK_SCENES = 2,
    THOROUGH_SCENES = 3,
    LEAST_SCENES_COMPARED = 8, // a task that picks objects may pick alike in a few
    MOST_ROWS_COMPARED = 12
};

// Brightness differs much if both its ratio and the difference in CIE lightness pass these.
static const double MOST_RATIO = 1.5, MOST_LIGHTNESS = 10;

// One task in one condition.
typedef struct {
    Variant **variants; // a row each
    int count;
    bool drawn;
    TrialSample *samples[QUICK_SCENES];
    TrialSample *to_scale[QUICK_SCENES]; // once they are needed
} Cell;

typedef struct {
    Review *review;
    const Factor *factor;
    int levels[2];
    Cell *cells[2];
    int *cells_left;
} ConditionPair;

// Spread over the list.
static const Variant *row_of(const Cell *cell, int index, int count) {
    return cell->variants[(gint64)index * cell->count / count];
}

static bool draw(ConditionPair *pair, Cell *cell) {
    if (!cell->drawn && (*pair->cells_left)-- <= 0)
        return false;
    for (int i = 0; !cell->drawn && i < QUICK_SCENES; i++) {
        const Variant *variant = row_of(cell, i, QUICK_SCENES);
        cell->samples[i] =
            arena_keep(pair->review->arena,
                       trial_sample(pair->review, variant, variant->settings, i, SAMPLE_QUICK),
                       (GDestroyNotify)trial_sample_free);
    }
    return cell->drawn = true;
}

// Whether the two conditions are meant to differ in their pictures alone.
static bool only_pictures_differ(const ConditionPair *pair, const Variant *const variants[2],
                                 const char **why) {
    g_autoptr(Arena) arena = arena_new();
    const Settings *trials[] = {variants[0]->settings, variants[1]->settings};
    DeclaredPanes first = stimuli_list(arena, variants[0]->task, trials[0]);
    DeclaredPanes second = stimuli_list(arena, variants[1]->task, trials[1]);
    bool any = false;
    for (int i = 0; i < MIN(first.count, second.count); i++) {
        const Settings *panes[] = {first.places[i].settings, second.places[i].settings};
        if (differ_unseen(pair->review, variants, trials, panes, why))
            return false;
        const char *const *wording = CHOICES("instructions", "trial.variables", "tasks");
        any |= !g_str_equal(arena_take(arena, settings_changes(panes[0], wording, NULL)),
                            arena_take(arena, settings_changes(panes[1], wording, NULL)));
    }
    // With equal settings, the levels differ in wording, or the reader has warned already, unless
    // another factor overrides them.
    const Settings *const *overrides = pair->factor->overrides;
    return any ||
           (settings_is(trials[0], "instructions", settings_text(trials[1], "instructions")) &&
            !g_str_equal(
                arena_take(arena, settings_changes(overrides[pair->levels[0]], NULL, NULL)),
                arena_take(arena, settings_changes(overrides[pair->levels[1]], NULL, NULL))));
}

static bool look_the_same(const ConditionPair *pair, const char **why) {
    Cell *const *cells = pair->cells;
    for (int i = 0; i < QUICK_SCENES; i++)
        if (!trial_samples_match(cells[0]->samples[i], cells[1]->samples[i], UNSEEN_DIFFERENCE))
            return false;
    int count = CLAMP(cells[0]->count, LEAST_SCENES_COMPARED, MOST_ROWS_COMPARED);
    for (int i = 0; i < count; i++) {
        const Variant *variants[] = {row_of(cells[0], i, count), row_of(cells[1], i, count)};
        if (!only_pictures_differ(pair, variants, why))
            return false;
        SampleDetail detail = i < THOROUGH_SCENES ? SAMPLE_THOROUGH : SAMPLE_QUICK;
        g_autoptr(TrialSample) first =
            trial_sample(pair->review, variants[0], variants[0]->settings, i, detail);
        g_autoptr(TrialSample) second =
            trial_sample(pair->review, variants[1], variants[1]->settings, i, detail);
        if (!trial_samples_match(first, second, UNSEEN_DIFFERENCE))
            return false;
    }
    return true;
}

// Lines and blurs of so many pixels would fill a quick sample.
static TrialSample *const *samples_to_scale(Review *review, Cell *cell) {
    for (int i = 0; i < QUICK_SCENES && !cell->to_scale[i]; i++) {
        const Variant *variant = row_of(cell, i, QUICK_SCENES);
        cell->to_scale[i] = arena_keep(
            review->arena, trial_sample(review, variant, variant->settings, i, SAMPLE_TO_SCALE),
            (GDestroyNotify)trial_sample_free);
    }
    return cell->to_scale;
}

// NaN if a sample is missing.
static double brightness(TrialSample *const *samples, PicturePart part) {
    double sum = 0;
    for (int i = 0; i < QUICK_SCENES; i++) {
        const TrialSample *sample = samples[i];
        if (!sample)
            return NAN;
        for (const PaneSample *pane = sample->panes; pane < sample->panes + sample->count; pane++)
            sum += pane->luminances[part] / sample->count;
    }
    return sum / QUICK_SCENES;
}

static double lightness(double luminance) {
    return luminance > 0.008856 ? 116 * cbrt(luminance) - 16 : 903.3 * luminance;
}

static const char *name_of(const ConditionPair *pair, int side) {
    Review *review = pair->review;
    return arena_take(
        review->arena,
        protocol_condition_name(review->protocol, pair->cells[side]->variants[0]->condition));
}

static bool warn_of_brightness(const ConditionPair *pair) {
    const Settings *first = pair->cells[0]->variants[0]->settings;
    // Nobody expects two scenarios to be alike.
    if (!settings_is(pair->cells[1]->variants[0]->settings, "scenario",
                     settings_text(first, "scenario")))
        return false;
    bool effects = settings_changed(first, "effects") ||
                   settings_changed(pair->cells[1]->variants[0]->settings, "effects");
    TrialSample *const *samples[2];
    for (int i = 0; i < 2; i++)
        samples[i] =
            effects ? samples_to_scale(pair->review, pair->cells[i]) : pair->cells[i]->samples;
    double overall = brightness(samples[0], PICTURE_WHOLE) - brightness(samples[1], PICTURE_WHOLE);
    for (PicturePart part = PICTURE_SUBJECT; part <= PICTURE_BACKGROUND; part++) {
        double a = brightness(samples[0], part), b = brightness(samples[1], part);
        // Outlines in place of surfaces darken the subject, but not the picture.
        if (!((a - b) * overall > 0 && fmax(a, b) > MOST_RATIO * fmin(a, b) &&
              fabs(lightness(a) - lightness(b)) > MOST_LIGHTNESS))
            continue;
        protocol_warn(
            pair->review->protocol, WARNING_BRIGHTNESS, pair->factor->where,
            "the conditions (%s) and (%s) differ in brightness: %s a mean luminance of %.0f%% and "
            "%.0f%% of white, which could explain an effect by itself. %s",
            name_of(pair, 0), name_of(pair, 1), part ? "the background has" : "what is shown has",
            100 * a, 100 * b,
            part ? "Give them one background."
                 : "Match them: in a scene, with light.exposure or light.match_luminance.");
        return true;
    }
    return false;
}

// `said` holds the warnings that there are already, so that other factors and tasks repeat none.
static void compare(ConditionPair *pair, GHashTable *said) {
    const Factor *factor = pair->factor;
    g_autofree char *same = g_strdup_printf("%s %d", factor->name, pair->levels[1]);
    if (!draw(pair, pair->cells[0]) || !draw(pair, pair->cells[1]))
        return;
    const char *why = "";
    if (!g_hash_table_contains(said, same) && look_the_same(pair, &why)) {
        protocol_warn(pair->review->protocol, WARNING_SAME_CONDITIONS, factor->where,
                      "the conditions (%s) and (%s) look the same in %s%s. Make them differ in "
                      "something that shows, or remove one.",
                      name_of(pair, 0), name_of(pair, 1), pair->cells[0]->variants[0]->task->name,
                      why);
        g_hash_table_add(said, g_steal_pointer(&same));
    }
    if (!g_hash_table_contains(said, factor->name) && warn_of_brightness(pair))
        g_hash_table_add(said, g_strdup(factor->name));
}

static void compare_task(Review *review, const GPtrArray *variants, int budget, GHashTable *said) {
    const Protocol *protocol = review->protocol;
    Cell *cells = arena_array(review->arena, Cell, protocol->condition_count);
    for (guint i = 0; i < variants->len; i++) {
        Cell *cell = &cells[((const Variant *)variants->pdata[i])->condition];
        if (!cell->count++)
            cell->variants = (Variant **)&variants->pdata[i];
    }
    // The first condition's neighbours come first, so that every factor is sampled.
    for (int condition = 0; condition < protocol->condition_count; condition++)
        for (int step = 1, any = true; any && cells[condition].count; step++) {
            any = false;
            for (int i = 0; i < protocol->factor_count; i++) {
                const Factor *factor = &protocol->factors[i];
                int level = factor_level(factor, condition);
                if (level + step >= factor->level_count)
                    continue;
                any = true;
                Cell *other = &cells[condition + step * factor->stride];
                if (other->count)
                    compare(&(ConditionPair){review,
                                             factor,
                                             {level, level + step},
                                             {&cells[condition], other},
                                             &budget},
                            said);
            }
        }
}

void review_conditions(Review *review) {
    g_autoptr(GHashTable) said = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    const GPtrArray *tasks = review_tasks(review, review->protocol->main);
    for (guint i = 0; i < tasks->len; i++)
        compare_task(review, tasks->pdata[i], MAX(MOST_CELLS_DRAWN / (int)tasks->len, 8), said);
}
