// The commands that work on single trials: curve, dprime, directions and scale.
#include "analysis/methods/psychophysics.h"
#include "analysis/commands/analysing.h"
#include "analysis/data/notes.h"

#include <math.h>

typedef struct {
    AnalysisOptions options;
    AnalysisQuery query;
    DataFile *input;
    Observations *observations;
} TrialAnalysis;

static void trial_analysis_clear(TrialAnalysis *analysis) {
    g_clear_pointer(&analysis->observations, observations_free);
    g_clear_pointer(&analysis->input, data_file_close);
    options_clear(&analysis->options);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(TrialAnalysis, trial_analysis_clear)

enum {
    EACH_PARTICIPANT = 1,
    TAKES_LOG = 2,
    TAKES_DV = 4,
};

static bool start(TrialAnalysis *analysis, int argc, char **argv, const GOptionEntry *own,
                  unsigned traits, GError **error) {
    const AnalysisOptions *options = &analysis->options;
    const char *command = argv[0];
    if (!options_parse(&analysis->options, argc, argv, own, true, error) ||
        !options_query(options, &analysis->query, error))
        return false;
    if (options->within || options->between || options->average_by)
        return fail_input(error, NOWHERE,
                          "%s compares no means, so it has no factors. Split the rows with --by.",
                          command);
    const char *unused = options->outliers                          ? "--outliers"
                         : options->log && !(traits & TAKES_LOG)    ? "--log"
                         : options->measure && !(traits & TAKES_DV) ? "--dv"
                                                                    : NULL;
    if (unused)
        return fail_input(error, NOWHERE, "%s has no use for %s. Leave it out.", command, unused);
    analysis->input = options_open(options, error);
    if (analysis->input)
        analysis->observations =
            observations_open(analysis->input, &analysis->query, traits & EACH_PARTICIPANT, error);
    return analysis->observations != NULL;
}

static bool finish(const TrialAnalysis *analysis, Findings *findings) {
    GPtrArray *notes = analysis->observations->notes;
    if (findings && analysis->observations->simulated)
        notes_add(notes, "The participants are simulated. This is no evidence about people.");
    notes_say(notes, "");
    if (findings)
        print_findings(&analysis->options, &(GPtrArray){(gpointer *)&findings, 1});
    return findings != NULL;
}

// A number, two with a colon between them, or "free". NULL leaves the bounds as they are.
static bool parse_rate(const char *option, const char *text, double most, RateBounds *bounds,
                       GError **error) {
    if (!text)
        return true;
    *bounds = (RateBounds){0, most};
    g_auto(GStrv) parts = g_strsplit(text, ":", 2);
    return g_str_equal(text, "free") ||
           (parts[0] && text_to_number(parts[0], &bounds->low) &&
            text_to_number(parts[parts[1] ? 1 : 0], &bounds->high) && bounds->low >= 0 &&
            bounds->low <= bounds->high && bounds->high < 1) ||
           fail_input(error, NOWHERE,
                      "%s does not take \"%s\". Give a share such as 0.25, a range such as 0:0.06, "
                      "or free.",
                      option, text);
}

static bool parse_model(const char *shape, const char *guess, const char *lapse, const char *at,
                        CurveModel *model, GError **error) {
    int sigmoid =
        shape ? options_choose("--shape", shape, NAMES(SIGMOID_NAMES), error) : SIGMOID_LOGISTIC;
    if (sigmoid < 0)
        return false;
    model->sigmoid = (Sigmoid)sigmoid;
    model->logarithmic |= sigmoid == SIGMOID_WEIBULL;
    if (!parse_rate("--guess", guess, 0.9, &model->guess, error) ||
        !parse_rate("--lapse", lapse, 0.5, &model->lapse, error))
        return false;
    double floor = guess ? model->guess.low : 0, ceiling = 1 - model->lapse.low;
    if (ceiling - (guess ? floor : 0.5) < 0.05)
        return fail_input(error, NOWHERE,
                          "the guess and lapse rates leave the curve no room to rise. Lower one.");
    return !at || (text_to_number(at, &model->at) && model->at > floor && model->at < ceiling) ||
           fail_input(
               error, NOWHERE,
               "--at does not take \"%s\". Give a share that the curve passes, between %s and %s.",
               at, number_text(floor).text, number_text(ceiling).text);
}

static bool run_curve(int argc, char **argv, GError **error) {
    g_autofree char *intensity = NULL, *out_of = NULL, *shape = NULL, *guess = NULL, *lapse = NULL,
                    *at = NULL;
    int resamples = 1000;
    gint64 seed = 1;
    const GOptionArg text = G_OPTION_ARG_FILENAME;
    const GOptionEntry own[] = {
        {"intensity", 0, 0, text, &intensity,
         "A column or a setting (default: what the staircases showed); --log takes its logarithm",
         "COLUMN"},
        {"shape", 0, 0, text, &shape, "The function (default: logistic)",
         "logistic|normal|weibull"},
        {"guess", 0, 0, text, &guess,
         "The guess rate: 0.5, a range as in 0:0.1, or free (default: from the answers)", "RATE"},
        {"lapse", 0, 0, text, &lapse, "The lapse rate, likewise (default: 0:0.06)", "RATE"},
        {"at", 0, 0, text, &at, "The share at the threshold (default: halfway up)", "SHARE"},
        {"out-of", 0, 0, text, &out_of,
         "Each row's trials, if --dv (default here: correct) counts its successes", "COLUMN"},
        {"resamples", 0, 0, G_OPTION_ARG_INT, &resamples,
         "For the intervals and the fit's p (default: 1000); 0 for none", "N"},
        {"seed", 0, 0, G_OPTION_ARG_INT64, &seed, "For the resamples (default: 1)", "N"},
        {0}};
    g_auto(TrialAnalysis) analysis = {0};
    if (!start(&analysis, argc, argv, own, EACH_PARTICIPANT | TAKES_LOG | TAKES_DV, error))
        return false;
    if (resamples != 0 && (resamples < 100 || resamples > 100000))
        return fail_input(error, NOWHERE, "--resamples is out of range. Give 100 to 100000, or 0.");
    CurveRequest request = {intensity, out_of, USUAL_CURVE_MODEL, resamples, (uint64_t)seed};
    request.model.logarithmic = analysis.options.log;
    return parse_model(shape, guess, lapse, at, &request.model, error) &&
           finish(&analysis, curve_findings(analysis.observations, &request, NULL, error));
}

const Command curve_command = {"curve", "FILE",
                               "Fits psychometric functions, and gives thresholds with intervals",
                               "sightline-analyze curve trials.csv --intensity contrast --by "
                               "participant --shape weibull --guess 0.5 --at 0.75",
                               run_curve};

static bool run_dprime(int argc, char **argv, GError **error) {
    g_autofree char *answer = NULL, *truth = NULL, *signal = NULL;
    gboolean log_linear = FALSE;
    const GOptionArg text = G_OPTION_ARG_FILENAME;
    const GOptionEntry own[] = {
        {"answer", 0, 0, text, &answer, "What was said (default: answer)", "COLUMN"},
        {"truth", 0, 0, text, &truth, "What was shown (default: truth)", "COLUMN"},
        {"signal", 0, 0, text, &signal,
         "The value that means yes (default: yes, different, present and the like)", "WORD"},
        {"log-linear", 0, 0, G_OPTION_ARG_NONE, &log_linear,
         "Add half a trial to every count, not only where a rate is 0 or 1"},
        {0}};
    g_auto(TrialAnalysis) analysis = {0};
    return start(&analysis, argc, argv, own, EACH_PARTICIPANT, error) &&
           finish(&analysis, detection_findings(
                                 analysis.observations,
                                 &(DetectionRequest){answer, truth, signal, log_linear}, error));
}

const Command dprime_command = {"dprime", "FILE",
                                "Sensitivity and criterion of yes/no and same/different answers",
                                "sightline-analyze dprime results.db", run_dprime};

static bool run_directions(int argc, char **argv, GError **error) {
    gboolean radians = FALSE;
    const GOptionEntry own[] = {{"radians", 0, 0, G_OPTION_ARG_NONE, &radians,
                                 "The angles of --dv (default here: " SIGNED_ERROR
                                 ") are in radians, not degrees"},
                                {0}};
    g_auto(TrialAnalysis) analysis = {0};
    return start(&analysis, argc, argv, own, TAKES_DV, error) &&
           finish(&analysis, direction_findings(analysis.observations, radians, error));
}

const Command directions_command = {"directions", "FILE", "Circular means and spread of angles",
                                    "sightline-analyze directions results.db --dv " SIGNED_ERROR,
                                    run_directions};

static bool run_scale(int argc, char **argv, GError **error) {
    g_autofree char *winner = NULL, *loser = NULL;
    const GOptionEntry own[] = {{"winner", 0, 0, G_OPTION_ARG_FILENAME, &winner,
                                 "The item chosen (default: winner, or the pane that was picked)",
                                 "COLUMN"},
                                {"loser", 0, 0, G_OPTION_ARG_FILENAME, &loser,
                                 "The other item (default: loser, or the other panes)", "COLUMN"},
                                {0}};
    g_auto(TrialAnalysis) analysis = {0};
    return start(&analysis, argc, argv, own, 0, error) &&
           finish(&analysis, scale_findings(analysis.observations, winner, loser, error));
}

const Command scale_command = {
    "scale", "FILE", "Scores items from paired comparisons, by the Bradley-Terry model",
    "sightline-analyze scale choices.csv --winner winner --loser loser --subject judge", run_scale};
