#include "analysis/commands/modelling.h"
#include "analysis/mixed/maximal.h"
#include "analysis/mixed/tables.h"

#include <stdio.h>

typedef enum {
    TABLE_FIT,
    TABLE_VARIANCES,
    TABLE_COEFFICIENTS,
    TABLE_TESTS,
    TABLE_MEANS,
    TABLE_CONTRASTS,
    TABLE_ALL,
} MixedTable;

static Findings *make_table(MixedModel *model, MixedTable table, MeansRequest means,
                            GError **error) {
    Findings *(*const plain[])(MixedModel *) = {mixed_fit_findings, mixed_variance_findings,
                                                mixed_coefficient_findings, mixed_test_findings};
    return table < TABLE_MEANS    ? plain[table](model)
           : table == TABLE_MEANS ? mixed_mean_findings(model, means, error)
                                  : mixed_contrast_findings(model, means, error);
}

static void print_table(const Findings *findings, bool apa) {
    for (guint i = 0; i < findings->sentences->len && apa; i++)
        puts(findings->sentences->pdata[i]);
    if (apa || findings->row_count == 0)
        return;
    printf("\n%s\n", findings->title);
    g_autoptr(TextTable) table = findings_text_table(findings, format_number);
    text_table_print(table);
}

// Adds the model's tables, and prints them unless they are to become CSV.
static bool report_model(MixedModel *model, const AnalysisOptions *options, MixedTable wanted,
                         MeansRequest means, GPtrArray *tables, GError **error) {
    const Dataset *about = &model->frame->about;
    guint first = tables->len;
    if (options->csv)
        command_say("Model%s%s: %s", *about->part ? " for " : "", about->part, model->formula);
    notes_say(model->notes, about->part);
    for (MixedTable table = 0; table < TABLE_ALL; table++) {
        if (wanted != TABLE_ALL && wanted != table)
            continue;
        Findings *findings = make_table(model, table, means, error);
        if (!findings)
            return false;
        g_ptr_array_add(tables, findings);
        notes_say(findings->notes, about->part);
    }
    if (options->csv)
        return true;
    printf("%s%s%s", first > 0 ? "\n" : "", about->part, *about->part ? "\n" : "");
    if (!options->apa)
        printf("%s mixed model%s\n%s\n", model->binomial ? "Logistic" : "Linear",
               about->simulated ? " of simulated participants" : "", model->formula);
    for (guint i = first; i < tables->len; i++)
        print_table(tables->pdata[i], options->apa);
    return true;
}

// One part of a split may fail while the others are still worth having.
static bool fit_parts(const GPtrArray *frames, const MixedRequest *request,
                      const AnalysisOptions *options, MixedTable wanted, MeansRequest means,
                      GError **error) {
    g_autoptr(GPtrArray) models = g_ptr_array_new_with_free_func((GDestroyNotify)mixed_free);
    g_autoptr(GPtrArray) tables = g_ptr_array_new_with_free_func((GDestroyNotify)findings_free);
    MixedRequest each = *request;
    for (guint i = 0; i < frames->len; i++) {
        const DataFrame *frame = frames->pdata[i];
        MixedModel *model = mixed_fit_frame(frame, &each, error);
        if (!model && *frame->about.part && (*error)->code == ERROR_INPUT) {
            command_say("Not analysed, %s: %s", frame->about.part, (*error)->message);
            g_clear_error(error);
            continue;
        }
        if (!model)
            return false;
        g_ptr_array_add(models, model);
        // The parts share one table, and so one family.
        each.family = model->binomial ? FAMILY_BINOMIAL : FAMILY_GAUSSIAN;
        if (!report_model(model, options, wanted, means, tables, error))
            return false;
    }
    if (models->len == 0)
        return fail_input(error, NOWHERE, "no part could be analysed, for the reasons above.");
    if (options->csv)
        print_findings(options, tables);
    return true;
}

static bool run(int argc, char **argv, GError **error) {
    g_autofree char *table = NULL;
    g_auto(GStrv) compared = NULL, given = NULL;
    g_auto(ModelOptions) model = {0};
    g_auto(AnalysisOptions) options = {0};
    const GOptionEntry entries[] = {
        MODEL_OPTION_ENTRIES(&model),
        {"table", 0, 0, G_OPTION_ARG_FILENAME, &table,
         "Only fit, variances, coefficients, tests (the default for --csv), means or contrasts",
         "NAME"},
        {"means", 0, 0, G_OPTION_ARG_FILENAME_ARRAY, &compared,
         "Means and contrasts of these factors' cells (default: of each factor)", "A,B"},
        {"given", 0, 0, G_OPTION_ARG_FILENAME_ARRAY, &given, "The same at each level of these",
         "A,B"},
        {0}};
    MixedRequest request;
    if (!options_parse(&options, argc, argv, entries, true, error) ||
        !model_options_request(&model, &options, &request, error))
        return false;
    options_split_names(&compared);
    options_split_names(&given);
    int wanted = !table ? (options.csv ? TABLE_TESTS : TABLE_ALL)
                        : options_choose("--table", table,
                                         NAMES("fit", "variances", "coefficients", "tests", "means",
                                               "contrasts"),
                                         error);
    g_autoptr(DataFile) input = wanted >= 0 ? options_open(&options, error) : NULL;
    g_autoptr(GPtrArray) frames = input ? load_frames(input, &request, error) : NULL;
    MeansRequest means = {(const char *const *)compared, (const char *const *)given,
                          options.all_columns};
    return frames && (fit_parts(frames, &request, &options, wanted, means, error) ||
                      error_locate(error, IN_FILE(input->path)));
}

const Command mixed_command = {
    "mixed", "FILE", "Linear and logistic mixed models, with participants and scenes as samples",
    "sightline-analyze mixed results.db --dv correct", run};
