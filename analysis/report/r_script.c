#include "analysis/report/r_script.h"

#include "analysis/report/verdicts.h"
#include "base/io/embedded.h"
#include "base/text.h"

#include <math.h>
#include <string.h>

extern const EmbeddedFile report_files[];

static void add_string(GString *script, const char *before, const char *text) {
    g_string_append_printf(script, "%s\"", before);
    for (; *text; text++)
        if (*text == '"' || *text == '\\')
            g_string_append_printf(script, "\\%c", *text);
        else
            g_string_append_c(script, (guchar)*text < ' ' ? ' ' : *text);
    g_string_append_c(script, '"');
}

static void add_strings(GString *script, const char *before, const char *const *texts) {
    g_string_append_printf(script, "%sc(", before);
    for (int i = 0; texts && texts[i]; i++)
        add_string(script, i ? ", " : "", texts[i]);
    g_string_append_c(script, ')');
}

static void add_fit(GString *script, const char *title, const MixedModel *model,
                    const AnalysisQuery *query, const char *outliers) {
    add_string(script, "\nmodel <- fit(", title);
    add_string(script, ",\n  ", model->formula);
    add_strings(script, ",\n  ", query->where);
    if (*outliers)
        add_string(script, ", outliers = ", outliers);
    g_string_append(script, model->binomial ? ", logistic = TRUE)\n" : ")\n");
}

static void add_weights(GString *script, const char *before, const Contrast *contrast) {
    g_string_append_printf(script, "%slist(", before);
    for (int p = 0; p < contrast->count; p++) {
        const LevelWeights *part = &contrast->parts[p];
        add_string(script, p ? ", " : "", part->factor);
        for (int i = 0; part->levels[i]; i++) {
            add_string(script, i ? ", " : " = c(", part->levels[i]);
            g_string_append_printf(script, " = %s", number_text(part->weights[i]).text);
        }
        g_string_append_c(script, ')');
    }
    g_string_append_c(script, ')');
}

static void add_means_contrast(GString *script, const char *title, const Verdict *verdict) {
    const Hypothesis *h = verdict->hypothesis;
    const Dataset *data = verdict->estimator.data;
    const char *between[MOST_FACTORS + 1] = {0}, *within[MOST_FACTORS + 1] = {0};
    for (int i = 0; i < data->factor_count; i++)
        *(i < data->between_count ? &between[i] : &within[i - data->between_count]) =
            data->factors[i].name;
    Contrast contrast = h->contrast;
    // Between groups, a slope is a contrast like any other.
    bool slope = verdict->query.slope && text_index(verdict->query.slope, within) >= 0;
    contrast.count -= slope;
    add_string(script, "\nfound <- means_contrast(", title);
    add_string(script, ", ", h->measure);
    add_strings(script, ",\n  ", verdict->query.where);
    add_weights(script, ",\n  ", &contrast);
    add_strings(script, ",\n  between = ", between);
    add_strings(script, ", within = ", within);
    if (verdict->query.average_by)
        add_string(script, ", average_by = ", verdict->query.average_by);
    if (slope)
        add_string(script, ", slope = ", verdict->query.slope);
    if (*h->outliers)
        add_string(script, ", outliers = ", h->outliers);
    g_string_append(script, h->log ? ", transform = log)\n" : ")\n");
}

// Sets R's `found` to the estimate. False if the script cannot work it out.
static bool add_estimate(GString *script, const Verdict *verdict) {
    const Hypothesis *h = verdict->hypothesis;
    g_autofree char *title = g_strconcat("Hypothesis ", h->name, NULL);
    if (isnan(verdict->estimate.error) || verdict->shrunk)
        return false;
    if (verdict->estimator.model) {
        add_fit(script, title, verdict->estimator.model, &verdict->query, h->outliers);
        add_weights(script, "found <- model_contrast(model, ", &h->contrast);
        g_string_append(script, ")\n");
    } else if (verdict->scaled) {
        add_string(script, "\nfound <- scale_contrast(", title);
        add_strings(script, ",\n  ", verdict->query.where);
        add_weights(script, ",\n  ", &h->contrast);
        g_string_append(script, ")\n");
    } else if (verdict->of_trials && !g_str_equal(h->measure, POOLED_ERROR)) {
        add_means_contrast(script, title, verdict);
    } else {
        return false;
    }
    return true;
}

static void add_hypothesis(GString *script, const Verdict *verdict) {
    const Hypothesis *h = verdict->hypothesis;
    bool estimated = add_estimate(script, verdict);
    if (!estimated)
        g_string_append(script, "\n# This is not worked out again. Its p is Sightline's, and "
                                "counts in its family.\n");
    add_string(script, "record(", h->name);
    add_string(script, ", ", h->family);
    if (estimated)
        g_string_append_printf(script, ", planned_p(found, \"%s\", null = %s, margin = %s))\n",
                               prediction_names[h->prediction], number_text(verdict->null).text,
                               number_text(verdict->margin).text);
    else
        g_string_append_printf(script, ", %s)\n",
                               isnan(verdict->p) ? "NA" : number_text(verdict->p).text);
}

static void add_measure(Report *report, GString *script, const char *topic, AnalysisQuery query,
                        const char *measure) {
    query.measure = measure;
    g_autoptr(GPtrArray) notes = notes_new();
    g_autoptr(Arena) arena = arena_new();
    const MixedModel *model = report_fit(report, &(MixedRequest){query}, arena, notes);
    g_autofree char *title = g_strdup_printf("%s: %s", topic, measure);
    if (model) {
        add_fit(script, title, model, &query, "");
        g_string_append(script, "explore(model)\n");
    } else {
        add_string(script, "\nunfitted(", title);
        g_string_append(script, ")\n");
    }
}

char *r_script_text(const DataFile *input, GError **error) {
    ReportPage page = {0}; // only keeps a failure
    g_auto(Report) report = {input, input->study, &page};
    report_load(&report);
    const StudyRecord *study = input->study;
    g_autoptr(GString) script = g_string_new(embedded_text(report_files, "report/analysis.R"));
    if (study->simulated)
        g_string_append(
            script,
            "\ncat(\"The participants are simulated. This is no evidence about people.\\n\")\n");
    GArray *verdicts = verdicts_reach(&report);
    for (guint i = 0; i < verdicts->len; i++)
        add_hypothesis(script, &g_array_index(verdicts, Verdict, i));
    g_string_append(script, verdicts->len ? "\nconclude()\n" : "");
    int tasks = 0;
    for (const TaskRecord *task = study->tasks; task < study->tasks + study->task_count; task++) {
        if (!report_has_trials(&report, task->name, "main"))
            continue;
        tasks++;
        const char *rules[] = {arena_format(report.arena, "task=%s", task->name), NULL};
        if (g_strcmp0(task->response, "none") != 0)
            add_measure(&report, script, task->name, (AnalysisQuery){.where = rules}, "time_s");
        g_auto(GStrv) measures = task_measures(task);
        for (char **name = measures; *name; name++)
            add_measure(&report, script, task->name, (AnalysisQuery){.where = rules}, *name);
    }
    Pooling pooling = tasks > 1 ? pooling_plan(&report, report.arena) : (Pooling){0};
    if (pooling.possible)
        add_measure(&report, script, "all tasks", pooling.query, "time_s");
    if (!page.error)
        return g_strdup(script->str);
    g_propagate_error(error, page.error);
    return NULL;
}
