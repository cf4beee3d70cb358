#include "analysis/commands/parts.h"
#include "analysis/data/column_map.h"
#include "analysis/methods/estimation.h"
#include "base/text.h"

#include <math.h>
#include <string.h>

enum {
    FEWEST_RESAMPLES = 200,
    MOST_RESAMPLES = 1000000,
};

static char **split(Arena *arena, const char *text, const char *separator, int most) {
    char **parts = g_strsplit(text, separator, most);
    for (char **part = parts; *part; part++)
        g_strstrip(*part);
    return arena_keep(arena, parts, (GDestroyNotify)g_strfreev);
}

// FACTOR:A,B or FACTOR:A=1,B=-0.5,C=-0.5
static bool parse_weights(const char *text, LevelWeights *part, Arena *arena) {
    char **halves = split(arena, text, ":", 2);
    if (!halves[0] || !halves[1] || !*halves[1])
        return false;
    char **levels = split(arena, halves[1], ",", -1);
    int count = (int)g_strv_length(levels), given = 0;
    double *weights = arena_array(arena, double, count);
    for (int i = 0; i < count; i++) {
        char *sign = strrchr(levels[i], '=');
        weights[i] = i ? -1 : 1;
        if (sign && text_to_number(g_strstrip(sign + 1), &weights[i])) {
            *sign = '\0';
            g_strchomp(levels[i]);
            given++;
        }
    }
    *part = (LevelWeights){halves[0], (const char *const *)levels, weights};
    double sum = 0;
    for (int i = 0; i < count; i++)
        sum += weights[i];
    return (given == count || (given == 0 && count <= 2)) &&
           (contrast_is_comparison(&(Contrast){{*part}, 1}) || fabs(sum - 1) < 1e-9);
}

static bool parse_contrasts(char **texts, EstimateRequest *request, Arena *arena, GError **error) {
    Contrast *all = arena_array(arena, Contrast, texts ? g_strv_length(texts) : 0);
    request->contrasts = all;
    for (; texts && *texts; texts++) {
        Contrast *contrast = &all[request->contrast_count++];
        bool valid = true;
        for (char **part = split(arena, *texts, ";", -1); valid && *part; part++) {
            valid = contrast->count < MOST_CONTRAST_FACTORS &&
                    parse_weights(*part, &contrast->parts[contrast->count], arena);
            for (int i = 0; valid && i < contrast->count; i++)
                valid = !g_str_equal(contrast->parts[i].factor,
                                     contrast->parts[contrast->count].factor);
            contrast->count++;
        }
        if (!valid || contrast_is_comparison(contrast) == request->means)
            return fail_input(error, NOWHERE,
                              "cannot use the contrast \"%s\". Write FACTOR:A,B or "
                              "FACTOR:A=1,B=-0.5,C=-0.5. Weights sum to 0, or for a mean to 1.",
                              *texts);
    }
    return true;
}

static bool read_number(const char *option, const char *text, double *number, GError **error) {
    *number = NAN;
    return !text || text_to_number(text, number) ||
           fail_input(error, NOWHERE, "%s takes a number, and \"%s\" is none.", option, text);
}

static bool check_request(const EstimateRequest *request, GError **error) {
    const char *fault =
        request->log && request->margin <= 1
            ? "with --log, --margin is a ratio above 1, such as 1.1"
        : request->margin <= 0                 ? "--margin must be above 0"
        : request->log && request->chance <= 0 ? "with --log, --chance must be above 0"
        : request->means && !isnan(request->margin) && isnan(request->chance)
            ? "a margin round a mean needs its centre. Add --chance"
        : request->resamples &&
                (request->resamples < FEWEST_RESAMPLES || request->resamples > MOST_RESAMPLES)
            ? "--bootstrap takes 200 to 1000000 resamples, such as 10000"
            : NULL;
    return !fault || fail_input(error, NOWHERE, "%s.", fault);
}

typedef struct {
    int column;
    bool binary;
} BinaryScan;

static bool stop_unless_binary(void *data, RowSource *source, GError **error) {
    BinaryScan *scan = data;
    double number = 0;
    scan->binary =
        source_number(source, scan->column, &number, error) && (number == 0 || number == 1);
    return scan->binary;
}

static bool rows_are_binary(const DataFile *input, const AnalysisOptions *options) {
    AnalysisQuery query;
    g_auto(ColumnMap) map = {0};
    g_autoptr(GError) error = NULL;
    g_autoptr(GPtrArray) notes = notes_new();
    if (!options_query(options, &query, &error) || !column_map_open(&map, input, &query, &error))
        return false;
    query.outliers.method = OUTLIERS_NONE;
    BinaryScan scan = {map.measure};
    return query_visit(&map, &query, (RowVisitor){stop_unless_binary, .data = &scan}, notes,
                       &error) &&
           scan.binary;
}

static Findings *estimate_part(const Dataset *data, const void *request, GError **error) {
    const EstimateRequest *wanted = request;
    for (int i = 0; wanted->proportion && i < data->subject_count * data->cell_count; i++)
        if (data->values[i] < 0 || data->values[i] > 1) {
            fail_input(error, NOWHERE, "%s is not always from 0 to 1. Drop --proportion.",
                       data->measure);
            return NULL;
        }
    return estimate_findings(data, wanted, error);
}

static bool run(int argc, char **argv, GError **error) {
    g_autofree char *margin = NULL, *chance = NULL;
    g_auto(GStrv) contrasts = NULL;
    gboolean means = FALSE, proportion = FALSE;
    int resamples = 0, seed = 1;
    const GOptionEntry entries[] = {
        {"margin", 0, 0, G_OPTION_ARG_FILENAME, &margin,
         "Test equivalence and non-inferiority within this; with --log a ratio such as 1.1", "M"},
        {"contrast", 0, 0, G_OPTION_ARG_FILENAME_ARRAY, &contrasts,
         "A planned contrast in place of all pairs; may be repeated", "FACTOR:A=1,B=-1"},
        {"means", 0, 0, G_OPTION_ARG_NONE, &means, "Estimate each level's mean instead"},
        {"chance", 0, 0, G_OPTION_ARG_FILENAME, &chance, "Test each mean against this", "VALUE"},
        {"proportion", 0, 0, G_OPTION_ARG_NONE, &proportion,
         "Keep intervals to what a proportion can be, as for rows of 0 and 1"},
        {"bootstrap", 0, 0, G_OPTION_ARG_INT, &resamples,
         "BCa intervals from this many resamples of the participants", "N"},
        {"seed", 0, 0, G_OPTION_ARG_INT, &seed, "Of the resamples (default: 1)", "N"},
        {0}};
    g_auto(AnalysisOptions) options = {0};
    if (!options_parse(&options, argc, argv, entries, true, error))
        return false;
    g_autoptr(Arena) arena = arena_new();
    EstimateRequest request = {
        .means = means || chance, .log = options.log, .resamples = resamples, .seed = (guint)seed};
    if (!read_number("--margin", margin, &request.margin, error) ||
        !read_number("--chance", chance, &request.chance, error) ||
        !check_request(&request, error) || !parse_contrasts(contrasts, &request, arena, error))
        return false;
    g_autoptr(DataFile) input = options_open(&options, error);
    if (!input)
        return false;
    request.proportion = !options.log && (proportion || rows_are_binary(input, &options));
    return analyse_parts(&options, input, estimate_part, &request, error);
}

const Command estimate_command = {
    "estimate", "FILE", "Every comparison with its interval; equivalence, contrasts, chance",
    "sightline-analyze estimate results.db --by task --log --margin 1.1", run};
