#include "analysis/commands/simulated_power.h"

#include "analysis/stats/distributions.h"
#include "analysis/stats/power.h"

#include <math.h>

static const Quantity quantities[] = {
    {"f", "Cohen's f", FORMAT_SHARE},
    {"minimum", "at least", FORMAT_COUNT},
    {"square", "square", FORMAT_COUNT},
    {"participants", "participants", FORMAT_COUNT},
    {"power", "their power", FORMAT_SHARE},
    {"cautious_participants", "to be cautious", FORMAT_COUNT},
    {0},
};

// A number that was not given is NaN, or 0 if it is a count.
typedef struct {
    double dz, d, f, partial_eta;
    int within_levels, between_levels, square;
    double power, alpha;
} PowerRequest;

// Whole squares of equal groups; 0 if no number will do.
static int round_up(int participants, int square, int groups) {
    int rounded = (participants + square - 1) / square * square;
    while (rounded % groups != 0)
        rounded += square;
    return rounded;
}

// A balanced Latin square for an odd number of conditions has twice the rows.
static int usual_square(int conditions, int groups) {
    return groups * (conditions > 1 && conditions % 2 ? 2 * conditions : conditions);
}

static void add_plan(Findings *findings, const PowerRequest *request, const char *effect,
                     PlannedTest test, double cautious) {
    int minimum = participants_for(&test, request->power);
    if (minimum == 0) {
        findings_add_row(findings, NAMES(effect),
                         (double[]){test.f, NAN, request->square, NAN, NAN, NAN});
        notes_add(findings->notes, "The effect \"%s\" is too small to find with %d participants.",
                  effect, MOST_PARTICIPANTS);
        return;
    }
    int planned = round_up(minimum, request->square, test.groups);
    double power = power_with(&test, planned);
    findings_say(findings,
                 "a sample of %d participants gives a power of %s to detect the %s effect of "
                 "f = %s at α = %s.",
                 planned, format_apa(power, FORMAT_SHARE).text, effect,
                 format_apa(test.f, FORMAT_STATISTIC).text, number_text(test.alpha).text);
    double found = test.f;
    test.f = cautious;
    int safe = cautious > 0 ? participants_for(&test, request->power) : 0;
    findings_add_row(findings, NAMES(effect),
                     (double[]){found, minimum, request->square, planned, power,
                                safe ? (double)round_up(safe, request->square, test.groups) : NAN});
}

static int sizes_given(const PowerRequest *request) {
    return !isnan(request->dz) + !isnan(request->d) + !isnan(request->f) +
           !isnan(request->partial_eta);
}

static bool plan_from_size(Findings *findings, PowerRequest *request, GError **error) {
    bool paired = !isnan(request->dz), independent = !isnan(request->d);
    int levels = request->within_levels, groups = request->between_levels;
    if ((paired && (groups || levels > 2)) || (independent && (levels || groups > 2)))
        return fail_input(error, NOWHERE,
                          "--dz compares two conditions and --d two groups. For other designs, use "
                          "--f or --pes.");
    groups = groups ? groups : independent ? 2 : 1;
    levels = levels ? levels : groups == 1 ? 2 : 1;
    double f = paired               ? fabs(request->dz)
               : independent        ? fabs(request->d) / 2
               : !isnan(request->f) ? request->f
                                    : sqrt(request->partial_eta / (1 - request->partial_eta));
    if (!(f > 0) || isinf(f))
        return fail_input(error, NOWHERE,
                          "the effect size is out of range. Give one above 0, and --pes below 1.");
    if (!request->square)
        request->square = usual_square(levels, groups);
    PlannedTest test = {f, MAX(1, groups - 1), MAX(1, levels - 1), groups, 1, request->alpha};
    if (participants_for(&test, request->power) == 0)
        return fail_input(error, NOWHERE,
                          "this effect is too small to find with %d participants. Check its size.",
                          MOST_PARTICIPANTS);
    add_plan(findings, request,
             groups == 1   ? "within"
             : levels == 1 ? "between"
                           : "interaction",
             test, NAN);
    return true;
}

static bool plan_from_data(Findings *findings, PowerRequest request, const DataFile *input,
                           GError **error) {
    const Dataset *data = findings->data;
    notes_say(data->notes, data->part);
    if (data->simulated)
        return fail_input(error, IN_FILE(input->path),
                          "these participants are simulated, so their effects say nothing about "
                          "how many people are needed. Use a real study, or give an effect size.");
    if (data->problem)
        return fail_input(error, IN_FILE(input->path), "%s", data->problem);
    g_autoptr(Findings) tested = anova_findings(data, error);
    if (!tested)
        return error_locate(error, IN_FILE(input->path));
    if (!request.square)
        request.square = input->study ? MAX(1, input->study->square)
                                      : usual_square(data->cell_count, data->group_count);
    g_autoptr(GArray) effects = anova_effects(data);
    for (guint i = 0; i < effects->len; i++) {
        const Effect *effect = &g_array_index(effects, Effect, i);
        g_autofree char *term = dataset_term(data, effect->term, ":");
        if (isnan(effect->f))
            notes_add(findings->notes, "There is no plan for %s: its error has zero variance.",
                      term);
        else
            add_plan(findings, &request, term, planned_from_effect(data, effect, request.alpha),
                     cautious_f(data, effect));
    }
    return true;
}

static bool check_request(const PowerRequest *request, const AnalysisOptions *options,
                          bool simulate, GError **error) {
    bool file = *options->files != NULL;
    if (simulate && sizes_given(request) > 0)
        return fail_input(error, NOWHERE,
                          "a simulation takes --effect in place of --dz, --d, --f and --pes.");
    if (!simulate && sizes_given(request) + file != 1)
        return fail_input(error, NOWHERE,
                          "give either the file of an earlier study or one effect size: --dz, --d, "
                          "--f or --pes; or --effect, to simulate.\nExample: sightline-analyze "
                          "power --dz 0.5 --square 4");
    if (file ? request->within_levels || request->between_levels
             : options->within || options->between)
        return fail_input(error, NOWHERE,
                          "--within and --between go with a file, and --within-levels and "
                          "--between-levels with an effect size. Use the pair that fits.");
    if (!file && (options->subject || options->measure || options->by || options->where ||
                  options->average_by || options->include || options->log || options->outliers ||
                  options->outlier_scope))
        return fail_input(error, NOWHERE,
                          "options that select data, such as --dv and --where, need a file. Name "
                          "one instead of the effect size, or drop them.");
    if (!(request->alpha >= 1e-9 && request->alpha < request->power && request->power <= 0.9999))
        return fail_input(
            error, NOWHERE,
            "--alpha and --power are out of range. Give shares such as 0.05 and 0.8.");
    const int levels[] = {request->within_levels, request->between_levels};
    for (size_t i = 0; i < G_N_ELEMENTS(levels); i++)
        if (levels[i] != 0 && (levels[i] < 2 || levels[i] > MOST_GROUPS))
            return fail_input(error, NOWHERE, "a factor cannot have %d level%s. Give 2 to %d.",
                              levels[i], plural(levels[i]), MOST_GROUPS);
    if (request->square < 0 || request->square > MOST_PARTICIPANTS)
        return fail_input(error, NOWHERE, "--square is out of range. Give 1 to %d.",
                          MOST_PARTICIPANTS);
    return true;
}

static bool parse(PowerRequest *request, SimulationOptions *simulation, AnalysisOptions *options,
                  int argc, char **argv, GError **error) {
    *request = (PowerRequest){NAN, NAN, NAN, NAN, .power = 0.8, .alpha = SIGNIFICANCE};
    const GOptionArg real = G_OPTION_ARG_DOUBLE, whole = G_OPTION_ARG_INT;
    const GOptionEntry entries[] = {
        {"dz", 0, 0, real, &request->dz, "Effect size between two conditions of each person", "X"},
        {"d", 0, 0, real, &request->d, "Effect size between two groups", "X"},
        {"f", 0, 0, real, &request->f, "Cohen's f, against the effect's own error", "X"},
        {"pes", 0, 0, real, &request->partial_eta, "Partial eta squared", "X"},
        {"within-levels", 0, 0, whole, &request->within_levels, "Levels of a within factor", "N"},
        {"between-levels", 0, 0, whole, &request->between_levels,
         "Levels of a between factor; with both, the effect is their interaction", "N"},
        {"square", 0, 0, whole, &request->square,
         "Participants in one whole square (default: a balanced Latin square's)", "N"},
        {"power", 0, 0, real, &request->power, "The power wanted (default: 0.8)", "X"},
        {"alpha", 0, 0, real, &request->alpha, "The significance level (default: 0.05)", "X"},
    };
    g_autoptr(GArray) all = g_array_new(TRUE, TRUE, sizeof(GOptionEntry));
    simulation_options_start(simulation, g_array_append_vals(all, entries, G_N_ELEMENTS(entries)));
    if (!options_parse(options, argc, argv, (const GOptionEntry *)all->data, false, error))
        return false;
    simulation->within_levels = request->within_levels;
    simulation->between_levels = request->between_levels;
    simulation->square = request->square;
    simulation->power = request->power;
    simulation->alpha = request->alpha;
    return check_request(request, options, simulation_is_wanted(simulation), error);
}

static bool run(int argc, char **argv, GError **error) {
    PowerRequest request;
    g_auto(AnalysisOptions) options = {0};
    g_auto(SimulationOptions) simulation = {0};
    if (!parse(&request, &simulation, &options, argc, argv, error))
        return false;
    if (simulation_is_wanted(&simulation))
        return simulated_power(&simulation, &options, error);
    g_autoptr(DataFile) input = *options.files ? options_open(&options, error) : NULL;
    g_autoptr(GPtrArray) datasets = input ? load_selection(&options, input, error) : NULL;
    if (*options.files && !datasets)
        return false;
    g_autoptr(GPtrArray) parts = g_ptr_array_new_with_free_func((GDestroyNotify)findings_free);
    for (guint i = 0; i < (datasets ? datasets->len : 1); i++) {
        const Dataset *data = datasets ? datasets->pdata[i] : NULL;
        Findings *findings = findings_new(data, "Participants needed", NAMES("effect"), quantities);
        g_ptr_array_add(parts, findings);
        if (!(data ? plan_from_data(findings, request, input, error)
                   : plan_from_size(findings, &request, error)))
            return false;
        notes_say(findings->notes, data ? data->part : "");
    }
    print_findings(&options, parts);
    return true;
}

const Command power_command = {
    "power", "[FILE]",
    "Participants needed for stated or earlier effects, by formula or simulation",
    "sightline-analyze power --dz 0.5 --square 4", run};
