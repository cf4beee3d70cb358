// Psychometric functions from trials.
#include "analysis/methods/psychophysics.h"

#include "analysis/data/notes.h"
#include "analysis/stats/distributions.h"
#include "db/read/tracks.h"

#include <math.h>
#include <string.h>

enum {
    INTENSITY,
    SUCCESSES,
    TRIALS
};

static const Quantity quantities[] = {
    {"trials", "trials", FORMAT_COUNT},
    {"threshold", "threshold", FORMAT_AMOUNT},
    {"loglik", NULL, FORMAT_STATISTIC},
    {"ci_low", "95% CI", FORMAT_AMOUNT, .interval = true},
    {"ci_high", NULL, FORMAT_AMOUNT},
    {"slope", "slope", FORMAT_STATISTIC},
    {"slope_low", NULL, FORMAT_STATISTIC},
    {"slope_high", NULL, FORMAT_STATISTIC},
    {"location", NULL, FORMAT_STATISTIC},
    {"guess", "guess", FORMAT_SHARE},
    {"lapse", "lapse", FORMAT_SHARE},
    {"deviance", "deviance", FORMAT_STATISTIC},
    {"df", "df", FORMAT_COUNT},
    {"p_fit", "p", FORMAT_P},
    {"measured", NULL, FORMAT_COUNT},
    {0},
};

typedef struct {
    const CurveRequest *request;
    const GArray *staircases;
    int measure, out_of, answer, truth, position; // columns, or -1
    int intensity, shown, settings;
} CurveReading;

// From the column trial_settings; NaN if the trial did not give it.
static double setting_value(const char *settings, const char *name) {
    size_t length = strlen(name);
    for (const char *at = settings; at; at = strstr(at, "; ") ? strstr(at, "; ") + 2 : NULL) {
        char *end = NULL;
        bool named = strncmp(at, name, length) == 0 && at[length] == '=';
        double value = named ? g_ascii_strtod(at + length + 1, &end) : 0;
        if (named && end > at + length + 1 && (!*end || *end == ';'))
            return value;
    }
    return NAN;
}

// What was really shown, where that is known, and else what was asked for.
static bool read_intensity(Observations *observations, const CurveReading *reading,
                           Observation *row, GError **error) {
    RowSource *source = observations->source;
    double *value = &row->numbers[INTENSITY], shown = NAN;
    if (reading->intensity < 0)
        *value = setting_value(source_text(source, reading->settings), reading->request->intensity);
    else if (!source_number(source, reading->intensity, value, error))
        return false;
    row->stimulus = observations_keep(observations, number_text(*value).text);
    if (reading->shown >= 0 && !source_number(source, reading->shown, &shown, error))
        return false;
    *value = isnan(shown) ? *value : shown;
    return !isnan(*value);
}

// A 0 or 1 may also be written as R and spreadsheets do.
static bool read_successes(RowSource *source, int column, double *value, GError **error) {
    const char *const *words = NAMES("false", "true", "no", "yes");
    for (int i = 0; words[i]; i++)
        if (g_ascii_strcasecmp(source_text(source, column), words[i]) == 0) {
            *value = i % 2;
            return true;
        }
    return source_number(source, column, value, error) && !isnan(*value);
}

static bool read_row(Observations *observations, Observation *row, void *data, GError **error) {
    const CurveReading *reading = data;
    RowSource *source = observations->source;
    double *successes = &row->numbers[SUCCESSES], *trials = &row->numbers[TRIALS];
    *trials = 1;
    if (!read_intensity(observations, reading, row, error) ||
        !read_successes(source, reading->measure, successes, error) ||
        (reading->out_of >= 0 && (!source_number(source, reading->out_of, trials, error) ||
                                  isnan(*trials) || *trials == 0)))
        return false;
    if (*successes != floor(*successes) || *trials != floor(*trials) || *successes < 0 ||
        *successes > *trials || *trials > 1e6)
        return fail_input(
            error, source_location(source), "%s is %s here, but must be %s.",
            source_name(source, reading->measure), number_text(*successes).text,
            reading->out_of >= 0
                ? "a whole number from 0 to the row's trials, of which there may be a million"
                : "0 or 1. If a row counts successes, name the column of its trials with --out-of");
    double intensity = row->numbers[INTENSITY];
    if (fabs(intensity) > 1e50 || (reading->request->model.logarithmic && intensity <= 0))
        return fail_input(error, source_location(source),
                          "the intensity is %s here, which %s. Leave such rows out with --where.",
                          number_text(intensity).text,
                          intensity > 0 ? "is too large" : "has no logarithm");
    row->texts[0] = observations_keep(observations, source_text(source, reading->answer));
    row->texts[1] = observations_keep(observations, source_text(source, reading->truth));
    // Panes may have other names in every trial, but the places to choose from stay.
    if (*source_text(source, reading->position)) {
        g_autofree char *place =
            g_strconcat("place ", source_text(source, reading->position), NULL);
        row->texts[0] = row->texts[1] = observations_keep(observations, place);
    }
    return true;
}

static bool find_columns(Observations *observations, CurveReading *reading, GError **error) {
    RowSource *source = observations->source;
    const CurveRequest *request = reading->request;
    const char *measure = observations->query->measure;
    reading->answer = source_find(source, "answer");
    reading->position = source_find(source, "panes") >= 0 ? source_find(source, "position") : -1;
    reading->truth = source_find(source, "truth");
    reading->settings = source_find(source, "trial_settings");
    g_autofree char *shown = request->intensity ? shown_column(request->intensity) : NULL;
    reading->shown = source_find(source, shown ? shown : STAIRCASE_SHOWN);
    reading->intensity =
        source_find(source, request->intensity ? request->intensity : "staircase_value");
    reading->out_of = -1;
    if (!request->intensity &&
        (reading->intensity < 0 || (observations->input->study && !reading->staircases->len)))
        return fail_input(
            error, IN_FILE(observations->input->path),
            "the intensity is not named. Add --intensity with a column or a setting.");
    if (reading->intensity < 0 && reading->settings < 0)
        return source_require(source, request->intensity, error) >= 0;
    // Staircases on different settings share no axis.
    const StoredStaircase *staircases = (const StoredStaircase *)reading->staircases->data;
    for (guint i = 1; !request->intensity && i < reading->staircases->len; i++)
        if (!g_str_equal(staircases[i].setting, staircases[0].setting) &&
            text_index("staircase", observations->keys) < 0)
            observations->keys[observations->key_count++] = "staircase";
    return (reading->measure = source_require(source, measure ? measure : "correct", error)) >= 0 &&
           (!request->out_of ||
            (reading->out_of = source_require(source, request->out_of, error)) >= 0);
}

// One in as many answers as the trials of this task had, if they are not numbers. Without them, a
// measure named `correct` is taken to be a choice of two, and any other a yes or no.
static double infer_guess(const Observations *observations, const CurveReading *reading,
                          const ObservationGroup *own) {
    if (g_ascii_strcasecmp(source_name(observations->source, reading->measure), "correct") != 0)
        return 0;
    int task = text_index("task", observations->keys);
    g_autoptr(GHashTable) answers = g_hash_table_new(NULL, NULL);
    bool numbers = true;
    for (const ObservationGroup *group = observations->groups;
         group < observations->groups + observations->group_count; group++)
        for (int i = 0;
             (task < 0 || group->labels[task] == own->labels[task]) && i < 2 * group->count; i++) {
            const char *text = group->rows[i / 2].texts[i % 2];
            if (*text && g_hash_table_add(answers, (gpointer)text))
                numbers &= text_to_number(text, &(double){0});
        }
    guint count = g_hash_table_size(answers);
    return count <= 2 ? 0.5 : numbers || count > 12 ? 0 : 1.0 / count;
}

static int compare_intensities(gconstpointer first, gconstpointer second) {
    const CurvePoint *a = first, *b = second;
    return (a->intensity > b->intensity) - (a->intensity < b->intensity);
}

static GroupCurve fit_group(Arena *arena, const ObservationGroup *group, CurveModel model) {
    CurvePoint *points = arena_array(arena, CurvePoint, group->count);
    for (int i = 0; i < group->count; i++) {
        const double *numbers = group->rows[i].numbers;
        points[i] = (CurvePoint){numbers[INTENSITY], numbers[TRIALS], numbers[SUCCESSES]};
    }
    qsort(points, group->count, sizeof *points, compare_intensities);
    int count = 1;
    for (int i = 1; i < group->count; i++)
        if (points[i].intensity > points[count - 1].intensity) {
            points[count++] = points[i];
        } else {
            points[count - 1].trials += points[i].trials;
            points[count - 1].successes += points[i].successes;
        }
    return (GroupCurve){points, count, model, curve_fit(&model, points, count)};
}

static const char *const caveats[] = {
    "No curve can be fitted where all answers, or all intensities, are the same",
    "The curve does not reach the threshold within the intensities shown, so none has been "
    "measured",
    "The answers jump from one level to the next, so there is no slope, and the interval is rough. "
    "More trials, at closer levels, would mend that",
    "The curve fits badly, p < .05. Try another shape, or free a rate",
    "The curve pools participants, and its interval ignores how they differ. Split by participant, "
    "and compare their thresholds",
    "A level line fits about as well as the curve, so the threshold means little",
};

// Gives a bit for each of the caveats that applies.
static unsigned add_group(Observations *observations, Findings *findings,
                          const ObservationGroup *group, const GroupCurve *fitted,
                          const CurveRequest *request) {
    const CurveModel *model = &fitted->model;
    const Curve *curve = &fitted->curve;
    Random random = random_stream(request->seed, group->name);
    CurveBootstrap spread =
        curve_bootstrap(model, curve, fitted->points, fitted->count, request->resamples, &random);
    double threshold = curve_threshold(model, curve), trials = 0, successes = 0;
    for (int i = 0; i < fitted->count; i++) {
        trials += fitted->points[i].trials;
        successes += fitted->points[i].successes;
    }
    double level =
        successes * log(successes / trials) + (trials - successes) * log1p(-successes / trials);
    bool flat = chi_square_above(2 * (curve->loglik - level), 2) >= SIGNIFICANCE;
    bool in_range = threshold >= fitted->points[0].intensity &&
                    threshold <= fitted->points[fitted->count - 1].intensity;
    findings_add_row(
        findings, group->labels,
        (double[]){trials, threshold, curve->loglik, spread.threshold[0], spread.threshold[1],
                   curve->step ? NAN : curve->slope, spread.slope[0], spread.slope[1],
                   model->logarithmic ? exp(curve->location) : curve->location, curve->guess,
                   curve->lapse, spread.deviance, spread.freedom, spread.p, in_range && !flat});
    g_autofree char *interval =
        isnan(spread.threshold[0])
            ? g_strdup("")
            : g_strdup_printf(", 95%% CI [%s, %s]",
                              format_amount(spread.threshold[0], fabs(threshold)).text,
                              format_amount(spread.threshold[1], fabs(threshold)).text);
    if (in_range)
        findings_say(findings, "%sthe threshold was %s%s.", observations_lead(observations, group),
                     format_amount(threshold, fabs(threshold)).text, interval);
    return isnan(curve->slope) ? 1
                               : !in_range << 1 | curve->step << 2 | (spread.p < 0.05) << 3 |
                                     (group->subject_count > 1) << 4 | flat << 5;
}

Findings *curve_findings(Observations *observations, const CurveRequest *request,
                         const GroupCurve **curves, GError **error) {
    Arena *arena = observations->arena;
    const StudyRecord *study = observations->input->study;
    CurveReading reading = {request, stored_staircases(study ? study->design : "", arena)};
    const char *wanted =
        request->intensity ? arena_format(arena, "an answer and a value of %s", request->intensity)
                           : "an answer and an intensity";
    if (!find_columns(observations, &reading, error) ||
        !observations_read(observations, read_row, &reading, wanted, error))
        return NULL;
    const char *at = isnan(request->model.at)
                         ? "halfway up"
                         : arena_format(arena, "at %s", number_text(request->model.at).text);
    const char *title =
        arena_format(arena, "Psychometric functions: %s%s, with the threshold %s",
                     NAMES(SIGMOID_NAMES)[request->model.sigmoid],
                     request->model.logarithmic && request->model.sigmoid != SIGMOID_WEIBULL
                         ? " of log intensity"
                         : "",
                     at);
    Findings *findings = group_findings(observations, title, NULL, quantities);
    GroupCurve *fitted = arena_array(arena, GroupCurve, observations->group_count);
    unsigned *applying = arena_array(arena, unsigned, observations->group_count);
    for (int i = 0; i < observations->group_count; i++) {
        const ObservationGroup *group = &observations->groups[i];
        CurveModel model = request->model;
        if (isnan(model.guess.low)) {
            bool same_task = i > 0 && text_index("task", observations->keys) < 0;
            model.guess.low = model.guess.high =
                same_task ? fitted[0].model.guess.low : infer_guess(observations, &reading, group);
            notes_add(observations->notes,
                      "The guess rate is taken to be %s; --guess sets another.",
                      format_number(model.guess.low, FORMAT_SHARE).text);
        }
        fitted[i] = fit_group(arena, group, model);
        applying[i] = add_group(observations, findings, group, &fitted[i], request);
    }
    for (size_t caveat = 0; caveat < G_N_ELEMENTS(caveats); caveat++) {
        g_autoptr(GString) list = g_string_new(NULL);
        for (int i = 0; i < observations->group_count; i++)
            if (applying[i] >> caveat & 1)
                observations_list(list, &observations->groups[i]);
        observations_note(observations, list, caveats[caveat]);
    }
    if (curves)
        *curves = fitted;
    return findings;
}
