#include "analysis/commands/simulated_power.h"

#include "analysis/mixed/inference.h"
#include "analysis/stats/distributions.h"
#include "base/io/progress_bar.h"
#include "base/text.h"

#include <math.h>
#include <string.h>

enum {
    USUAL_RUNS = 500,
    USUAL_SCENES = 24,
    MOST_RUNS = 1000000,
    MOST_UNITS = 10000, // participants, or scenes
    MOST_LEVELS = 32,
    MOST_STATED_TRIALS = 2000000,
};

// Multiples of the smallest study, for a search.
static const int ladder[] = {1, 2, 3, 4, 6, 8, 12, 16};

static const Quantity quantities[] = {
    {"participants", "participants", FORMAT_COUNT},
    {"scenes", "scenes", FORMAT_COUNT},
    {"trials", "trials", FORMAT_COUNT},
    {"power", "power", FORMAT_SHARE},
    {"ci_low", "95% CI", FORMAT_SHARE, .interval = true},
    {"ci_high"},
    {"runs", "runs", FORMAT_COUNT},
    {"failed", "without a result", FORMAT_COUNT},
    {0},
};

void simulation_options_start(SimulationOptions *s, GArray *entries) {
    *s = (SimulationOptions){
        .stated = {NAN, 0, NAN, NAN, NAN, NAN, NAN}, .baseline = NAN, .share = NAN};
    const GOptionArg real = G_OPTION_ARG_DOUBLE, whole = G_OPTION_ARG_INT;
    StatedEffects *stated = &s->stated;
    const GOptionEntry own[] = {
        {"simulate", 0, 0, G_OPTION_ARG_NONE, &s->simulate,
         "Simulate new participants and scenes from the file's mixed model"},
        {"effect-share", 0, 0, real, &s->share, "Take this share of its effects (default: 1)", "X"},
        {"effect", 0, 0, real, &stated->effect,
         "Simulate this difference from the first level to the last; a file gives the design only",
         "X"},
        {"sd-residual", 0, 0, real, &stated->residual,
         "Its deviation from trial to trial (default: 1)", "X"},
        {"sd-participant", 0, 0, real, &stated->participant,
         "Of participants (default: 0.8 times that)", "X"},
        {"sd-scene", 0, 0, real, &stated->scene, "Of scenes (default: 0.8 times)", "X"},
        {"sd-participant-slope", 0, 0, real, &stated->participant_slope,
         "Of a difference between conditions, among participants (default: 0.5 times)", "X"},
        {"sd-scene-slope", 0, 0, real, &stated->scene_slope,
         "The same among scenes (default: 0.5 times)", "X"},
        {"baseline", 0, 0, real, &s->baseline,
         "With --family binomial, the proportion correct (default: 0.75)", "X"},
        {"participants", 0, 0, G_OPTION_ARG_FILENAME_ARRAY, &s->participants,
         "The sizes to simulate (default: more and more, until --power is reached)", "N,M"},
        {"scenes", 0, 0, whole, &s->scenes, "How many scenes (default: the file's, or 24)", "N"},
        {"shared-scenes", 0, 0, G_OPTION_ARG_NONE, &s->shared_scenes,
         "Everyone meets each scene in every condition, not in one"},
        {"runs", 0, 0, whole, &s->runs, "Simulated studies of each size (default: 500)", "N"},
        {"seed", 0, 0, whole, &s->seed, "Of the simulation (default: 0)", "N"},
        MODEL_OPTION_ENTRIES(&s->model),
    };
    g_array_append_vals(entries, own, G_N_ELEMENTS(own));
}

void simulation_options_clear(SimulationOptions *simulation) {
    g_strfreev(simulation->participants);
    model_options_clear(&simulation->model);
}

static bool states_variation(const SimulationOptions *s) {
    return !isnan(s->stated.residual) || !isnan(s->stated.participant) || !isnan(s->stated.scene) ||
           !isnan(s->stated.participant_slope) || !isnan(s->stated.scene_slope) ||
           !isnan(s->baseline);
}

bool simulation_is_wanted(const SimulationOptions *s) {
    return s->simulate || s->shared_scenes || !isnan(s->stated.effect) || states_variation(s) ||
           !isnan(s->share) || s->participants || s->scenes || s->runs || s->seed ||
           s->model.formula || s->model.family || s->model.numeric || s->model.untransformed;
}

static bool check_options(const SimulationOptions *s, bool file, GError **error) {
    bool stated = !isnan(s->stated.effect);
    if (!stated && (!file || states_variation(s)))
        return fail_input(
            error, NOWHERE,
            "a simulation needs --effect, or else the file of an earlier study and no "
            "deviations.\nExample: sightline-analyze power --effect 0.5 --scenes 24");
    if (stated && (!isnan(s->share) || s->model.formula))
        return fail_input(error, NOWHERE,
                          "--effect-share and --formula take the effects from an earlier study. "
                          "Drop them, or --effect.");
    if (file && (s->shared_scenes || s->within_levels || s->between_levels))
        return fail_input(error, NOWHERE,
                          "the file gives the design. Drop --shared-scenes, --within-levels and "
                          "--between-levels.");
    if (s->runs < 0 || s->runs > MOST_RUNS || s->scenes < 0 || s->scenes == 1 ||
        s->scenes > MOST_UNITS || MAX(s->within_levels, s->between_levels) > MOST_LEVELS ||
        isinf(s->share))
        return fail_input(error, NOWHERE,
                          "a simulation takes 1 to %d runs, 2 to %d scenes, up to %d levels and a "
                          "finite --effect-share.",
                          MOST_RUNS, MOST_UNITS, MOST_LEVELS);
    return true;
}

static bool complete_effects(SimulationOptions *s, Family family, GError **error) {
    StatedEffects *e = &s->stated;
    e->binomial = family == FAMILY_BINOMIAL;
    e->interaction = s->within_levels && s->between_levels;
    if (!isnan(e->binomial ? e->residual : s->baseline))
        return fail_input(error, NOWHERE,
                          "--baseline goes with --family binomial, and --sd-residual without it.");
    double baseline = isnan(s->baseline) ? 0.75 : s->baseline;
    e->mean = e->binomial ? log(baseline / (1 - baseline)) : 0;
    double *deviations[] = {&e->residual, &e->participant, &e->scene, &e->participant_slope,
                            &e->scene_slope};
    bool valid = isfinite(e->mean) && fabs(e->effect) < 1e20 && e->residual != 0;
    for (int i = 0; i < (int)G_N_ELEMENTS(deviations); i++) {
        if (isnan(*deviations[i]))
            *deviations[i] = i == 0 ? 1 : e->residual * (i < 3 ? 0.8 : 0.5);
        valid &= *deviations[i] >= 0 && *deviations[i] < 1e20;
    }
    if (!valid)
        return fail_input(error, NOWHERE,
                          "give a finite --effect, deviations of 0 or more, --sd-residual above 0, "
                          "and --baseline between 0 and 1.");
    command_say("Note: The deviations are %s for participants, %s for scenes, and %s and %s for "
                "their slopes%s%s.",
                number_text(e->participant).text, number_text(e->scene).text,
                number_text(e->participant_slope).text, number_text(e->scene_slope).text,
                e->binomial ? ", in log odds" : "; the residual one is ",
                e->binomial ? "" : number_text(e->residual).text);
    return true;
}

// What the simulated studies come from.
typedef struct {
    const SimulationOptions *options;
    const DataFrame *frame;  // NULL for a design of stated size
    const MixedModel *model; // NULL for stated effects
} PowerSource;

static int condition_count(const SimulationOptions *s) {
    return s->within_levels ? s->within_levels : s->between_levels ? 1 : 2;
}

static Simulation *make_simulation(PowerSource source, int participants, GError **error) {
    const SimulationOptions *s = source.options;
    StudySize size = {participants, s->scenes};
    if (source.model)
        return simulation_of_model(source.model, s->model.formula != NULL, size,
                                   isnan(s->share) ? 1 : s->share, error);
    if (source.frame)
        return simulation_of_effects(source.frame, size, s->stated, error);
    size.scenes = s->scenes ? s->scenes : USUAL_SCENES;
    int conditions = condition_count(s), groups = MAX(1, s->between_levels);
    if (participants <= groups || size.scenes < conditions ||
        (double)participants * size.scenes * (s->shared_scenes ? conditions : 1) >
            MOST_STATED_TRIALS) {
        fail_input(error, NOWHERE,
                   "give more participants than groups, a scene for each condition, and at most %d "
                   "trials.",
                   MOST_STATED_TRIALS);
        return NULL;
    }
    g_autoptr(DataFrame) design = simulation_design(size, conditions, groups, s->shared_scenes);
    return simulation_of_effects(design, size, s->stated, error);
}

// Wilson's interval.
static void add_power(Findings *findings, const Simulation *simulation, const char *effect,
                      int hits, int runs, int failed) {
    StudySize size = simulation_size(simulation);
    double z = normal_quantile(1 - SIGNIFICANCE / 2), power = (double)hits / runs;
    double centre = (hits + z * z / 2) / (runs + z * z);
    double margin = z * sqrt(hits * (1 - power) + z * z / 4) / (runs + z * z);
    double low = fmax(0, centre - margin), high = fmin(1, centre + margin);
    findings_add_row(findings, NAMES(effect),
                     (double[]){size.participants, size.scenes ? (double)size.scenes : NAN,
                                simulation_trials(simulation), power, low, high, runs, failed});
    findings_say(findings,
                 "with %d participants and %d trials in all, the power for %s was %s, 95%% CI [%s, "
                 "%s], in %d simulated studies.",
                 size.participants, simulation_trials(simulation), effect,
                 format_apa(power, FORMAT_SHARE).text, format_apa(low, FORMAT_SHARE).text,
                 format_apa(high, FORMAT_SHARE).text, runs);
}

// Gives the power for the effect of most interest, or NaN with the error set.
static double simulate_size(Findings *findings, Simulation *simulation, const SimulationOptions *s,
                            GError **error) {
    int runs = s->runs ? s->runs : USUAL_RUNS, failed = 0;
    g_autofree char *label =
        g_strdup_printf("%d participants", simulation_size(simulation).participants);
    g_autoptr(GPtrArray) effects = notes_new();
    g_autoptr(GArray) hits = g_array_new(FALSE, TRUE, sizeof(int));
    g_autoptr(GError) cause = NULL;
    ProgressBar bar = {label};
    for (int run = 0; run < runs && (!cause || cause->code == ERROR_INPUT); run++) {
        Random random = random_stream(random_mix(s->seed, run), "power");
        g_autoptr(GError) later = NULL;
        g_autoptr(MixedModel) model = simulation_run(simulation, &random, cause ? &later : &cause);
        const GArray *tests = model ? mixed_tests(model) : NULL;
        failed += !model;
        for (guint i = 0; tests && i < tests->len; i++) {
            notes_add(effects, "%s", g_array_index(tests, MixedTest, i).effect);
            guint at = 0;
            g_ptr_array_find_with_equal_func(effects, g_array_index(tests, MixedTest, i).effect,
                                             g_str_equal, &at);
            g_array_set_size(hits, effects->len);
            g_array_index(hits, int, at) += g_array_index(tests, MixedTest, i).p < s->alpha;
        }
        progress_bar_show(&bar, (run + 1.0) / runs);
    }
    progress_bar_end(&bar);
    if (effects->len == 0) {
        if (cause)
            g_propagate_error(error, g_steal_pointer(&cause));
        else
            fail_input(error, NOWHERE, "the model has no fixed effect to test.");
        return NAN;
    }
    if (failed > 0)
        notes_add(findings->notes,
                  "Studies without a result count as not significant. With %s, the first said: %s",
                  label, cause->message);
    for (guint i = 0; i < effects->len; i++)
        add_power(findings, simulation, effects->pdata[i], g_array_index(hits, int, i), runs,
                  failed);
    return (double)g_array_index(hits, int, s->stated.interaction ? effects->len - 1 : 0) / runs;
}

static bool simulate_sizes(Findings *findings, PowerSource source, GError **error) {
    const SimulationOptions *s = source.options;
    int square = s->square ? s->square : condition_count(s) * MAX(1, s->between_levels);
    // A file's own size, which 0 stands for; or else whole squares of at least eight people.
    int smallest = source.frame && !s->square ? 0 : (7 / square + 1) * square;
    for (guint i = 0; s->participants ? s->participants[i] != NULL : i < G_N_ELEMENTS(ladder);
         i++) {
        double count = s->participants ? NAN : (double)smallest * ladder[i];
        if (s->participants && !(text_to_number(s->participants[i], &count) && count >= 2 &&
                                 count <= MOST_UNITS && count == floor(count)))
            return fail_input(
                error, NOWHERE,
                "--participants does not take \"%s\". Give whole numbers from 2 to %d.",
                s->participants[i], MOST_UNITS);
        g_autoptr(Simulation) simulation = make_simulation(source, (int)count, error);
        double power = simulation ? simulate_size(findings, simulation, s, error) : NAN;
        if (isnan(power))
            return false;
        if (!s->participants && power >= s->power)
            return true;
        smallest = smallest ? smallest : simulation_size(simulation).participants;
    }
    if (!s->participants)
        notes_add(findings->notes,
                  "None of these sizes reaches a power of %s. Where an effect varies by scene, "
                  "only more scenes help: try --scenes.",
                  number_text(s->power).text);
    return true;
}

// What `sightline plan` lists has no measure, and its factors are the columns after the seed.
static bool read_as_plan(const DataFile *input, AnalysisQuery *query, GPtrArray *factors,
                         GError **error) {
    g_autoptr(RowSource) source = source_open(input, RESULTS_TRIALS, query->include, error);
    if (!source || source_find(source, "slot") < 0)
        return source != NULL;
    query->measure = query->measure ? query->measure : "trial";
    if (source_find(source, "participant") >= 0)
        return true;
    query->subject = query->subject ? query->subject : "slot";
    const char *const *names = source_names(source);
    for (int i = source_find(source, "seed") + 1;
         i > 0 && names[i] && text_index(names[i], NAMES("list_row", "truth")) < 0; i++)
        if (!query->by || text_index(names[i], query->by) < 0)
            notes_add(factors, "%s", names[i]);
    g_ptr_array_add(factors, NULL);
    if (!query->within && !query->between)
        query->within = (const char *const *)factors->pdata;
    return true;
}

static bool add_part(GPtrArray *parts, const SimulationOptions *s, const DataFrame *frame,
                     const MixedRequest *request, GError **error) {
    bool earlier = frame && isnan(s->stated.effect);
    if (earlier && frame->about.simulated)
        return fail_input(
            error, NOWHERE,
            "these participants are simulated, so their effects say nothing about how "
            "many people are needed. Use a real study, or give --effect.");
    g_autoptr(MixedModel) model = earlier ? mixed_fit_frame(frame, request, error) : NULL;
    const char *part = frame ? frame->about.part : "";
    if (model) {
        command_say("Model%s%s: %s", *part ? " for " : "", part, model->formula);
        notes_say(model->notes, part);
    }
    Findings *findings = findings_new(*part ? &frame->about : NULL, "Power, by simulation",
                                      NAMES("effect"), quantities);
    g_ptr_array_add(parts, findings);
    if (*error || !simulate_sizes(findings, (PowerSource){s, frame, model}, error))
        return false;
    notes_say(findings->notes, part);
    return true;
}

bool simulated_power(SimulationOptions *s, const AnalysisOptions *options, GError **error) {
    const char *path = options->files[0];
    bool stated = !isnan(s->stated.effect);
    MixedRequest request;
    options_split_names(&s->participants);
    if (!check_options(s, path != NULL, error) ||
        !model_options_request(&s->model, options, &request, error) ||
        (stated && !complete_effects(s, request.family, error)))
        return false;
    g_autoptr(DataFile) input = path ? options_open(options, error) : NULL;
    g_autoptr(GPtrArray) factors = notes_new();
    if (path && (!input || (stated && !read_as_plan(input, &request.query, factors, error))))
        return false;
    g_autoptr(GPtrArray) frames = input ? load_frames(input, &request, error) : NULL;
    g_autoptr(GPtrArray) parts = g_ptr_array_new_with_free_func((GDestroyNotify)findings_free);
    if (input && !frames)
        return false;
    for (guint i = 0; i < (frames ? frames->len : 1); i++)
        if (!add_part(parts, s, frames ? frames->pdata[i] : NULL, &request, error))
            return input && error_locate(error, IN_FILE(input->path));
    print_findings(options, parts);
    return true;
}
