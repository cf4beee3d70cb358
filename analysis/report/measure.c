#include "analysis/report/measure.h"

#include "analysis/data/subsets.h"
#include "analysis/stats/distributions.h"

#include <math.h>
#include <string.h>

enum {
    MOST_SPOKEN_PAIRS = 3, // more are left to their table
    MOST_REPORTED_LEVELS = 12,
    MOST_MEANS = 6,
};

// A rating of a block is also one of the block's tasks.
static void mark_changing_tasks(const Report *report, Dataset *data) {
    for (int i = data->between_count; i < data->factor_count; i++)
        for (int j = 0; j < report->study->factor_count; j++)
            if (tasks_change_with(report, j) &&
                strcmp(report->study->factors[j].name, data->factors[i].name) == 0)
                data->changing_tasks |= 1u << i;
}

// The page names the file once, and not by its whole path.
static const char *without_file(const Report *report, const char *message) {
    g_autofree char *prefix = g_strconcat(report->input->path, ": ", NULL);
    return message + (g_str_has_prefix(message, prefix) ? strlen(prefix) : 0);
}

Dataset *measure_load(Report *report, const Measure *measure, GPtrArray *notes) {
    g_autoptr(GError) error = NULL;
    g_autoptr(GPtrArray) datasets = query_run(report->input, &measure->query, notes, &error);
    if (!datasets && !g_error_matches(error, SIGHTLINE_ERROR, ERROR_INPUT)) {
        page_fail(report->page, g_steal_pointer(&error));
        return NULL;
    }
    g_autoptr(Dataset) data = datasets ? g_ptr_array_steal_index(datasets, 0) : NULL;
    if (data)
        notes_add_all(notes, data->notes);
    if (data && !data->problem) {
        data->measure = measure->words;
        if (measure->of_answers)
            mark_changing_tasks(report, data);
        return g_steal_pointer(&data);
    }
    page_add(report->page, "<p>Not analysed: %s</p>\n",
             data ? data->problem : without_file(report, error->message));
    page_sentences(report->page, notes, "note");
    return NULL;
}

// The cell in a row of the figure. The first within factor is usually the one under study, so its
// levels come next to each other.
static int cell_in_row(const Dataset *data, int row) {
    int levels = data->cell_count > 1 ? data->factors[data->between_count].level_count : 1;
    for (int i = 0; i < data->factor_count; i++)
        if (data->factors[i].outer != NOT_NESTED)
            return row;
    return row % levels * (data->cell_count / levels) + row / levels;
}

void measure_figure(Report *report, const Dataset *data, const Measure *measure) {
    int count = data->group_count * data->cell_count;
    g_autofree PointRow *rows = g_new(PointRow, count);
    g_autoptr(GPtrArray) owned = g_ptr_array_new_with_free_func(g_free);
    for (int i = 0; i < count; i++) {
        int group = i / data->cell_count, cell = cell_in_row(data, i % data->cell_count), size = 0;
        double *values = g_new(double, data->group_sizes[group]);
        for (int subject = 0; subject < data->subject_count; subject++)
            if (data->group_of[subject] == group)
                values[size++] = dataset_value(data, subject, cell);
        Cell condition = dataset_condition(data, group, cell);
        char *label = dataset_label(data, &condition, dataset_between(data) | dataset_within(data));
        Descriptives found = describe_condition(data, group, cell);
        double mean = found.summary.mean;
        double margin = data->cell_count > 1 ? found.within_margin : found.margin;
        // The colours are the levels of the first within factor, or else of the first between one.
        int level = condition.level[data->cell_count > 1 ? data->between_count : 0];
        bool joined = data->cell_count > 1 && i > 0 && level == rows[i - 1].colour + 1;
        rows[i] =
            (PointRow){label, level, size, values, mean, mean - margin, mean + margin, joined};
        g_ptr_array_add(owned, label);
        g_ptr_array_add(owned, values);
    }
    g_autofree char *factors =
        dataset_term(data, dataset_between(data) | dataset_within(data), " × ");
    g_autofree char *name = g_strdup_printf("%s: %s", measure->topic, measure->words);
    g_autofree char *caption = g_strdup_printf(
        "%s (%s)%s%s, n = %d. Dots are participants and diamonds are means%s.", measure->words,
        measure->topic, *factors ? " by " : "", factors, data->subject_count,
        data->subject_count <= data->group_count ? ""
        : data->cell_count > 1                   ? ", with 95% within-subject intervals"
                                                 : ", with 95% intervals");
    *caption = g_ascii_toupper(*caption);
    PointFigure points = {measure->axis, rows, count, measure->proportion};
    page_figure(report->page, (Figure){.points = &points}, name, caption);
}

void measure_descriptives(Report *report, const Dataset *data, Method *method) {
    g_autoptr(Findings) findings = method(data, NULL);
    page_table(report->page, findings);
}

Findings *measure_test(Report *report, const Dataset *data, Method *method, GPtrArray *notes) {
    g_autoptr(GError) error = NULL;
    Findings *findings = method(data, &error);
    if (findings) {
        page_sentences(report->page, findings->sentences, "apa");
        notes_add_all(notes, findings->notes);
    } else {
        notes_add(notes, "No test: %s", error->message);
    }
    return findings;
}

// A line for each level of a main effect. Every cell counts alike, as it does in the test.
static char *marginal_means(const Dataset *data, FactorSet term) {
    int index = g_bit_nth_lsf(term, -1), counts[MOST_MEANS] = {0};
    const DataFactor *factor = &data->factors[index];
    if (term != 1u << index || factor->level_count > MOST_MEANS)
        return g_strdup("");
    double sums[MOST_MEANS] = {0}, largest = 0;
    for (int group = 0; group < data->group_count; group++)
        for (int cell = 0; cell < data->cell_count; cell++) {
            int level = dataset_condition(data, group, cell).level[index];
            sums[level] += describe_condition(data, group, cell).summary.mean;
            counts[level]++;
        }
    for (int i = 0; i < factor->level_count; i++)
        largest = fmax(largest, fabs(sums[i] / counts[i]));
    GString *means = g_string_new(NULL);
    for (int i = 0; i < factor->level_count; i++)
        list_append(means, "\n", "%s:\u00a0%s", factor->levels[i],
                    format_amount(sums[i] / counts[i], largest).text);
    return g_string_free(means, FALSE);
}

static void add_summary_row(ReportPage *page, const Dataset *data, const char *topic,
                            FactorSet term, SummaryRow row) {
    g_autofree char *factors = dataset_term(data, term, " × "), *means = marginal_means(data, term);
    g_autofree char *effect =
        g_strconcat(factors, term & data->changing_tasks ? " (tasks differ)" : "", NULL);
    page_summarise(
        page, (SummaryRow){topic, data->measure, effect, means, row.statistic, row.size, row.p});
}

static void summarise_anova(ReportPage *page, const Dataset *data, const char *topic) {
    g_autoptr(GArray) effects = anova_effects(data);
    for (guint i = 0; i < effects->len; i++) {
        const Effect *effect = &g_array_index(effects, Effect, i);
        g_autofree char *statistic = effect_statistic(effect);
        g_autofree char *size =
            g_strconcat("ηp² = ", format_apa(effect->partial_eta, FORMAT_SHARE).text, NULL);
        if (!isnan(effect->f))
            add_summary_row(
                page, data, topic, effect->term,
                (SummaryRow){.statistic = statistic, .size = size, .p = effect_p(effect)});
    }
}

void summarise_ranks(ReportPage *page, const Dataset *data, const char *topic) {
    RankTest test = rank_test(data);
    g_autofree char *statistic = g_strdup_printf(
        "χ²(%d) = %s", test.freedom, format_apa(test.chi_square, FORMAT_STATISTIC).text);
    g_autofree char *size =
        g_strconcat("W = ", format_apa(test.kendall_w, FORMAT_SHARE).text, NULL);
    add_summary_row(page, data, topic, 1,
                    (SummaryRow){.statistic = statistic,
                                 .size = isnan(test.kendall_w) ? "" : size,
                                 .p = test.p});
}

// Two levels need only a sentence. More get the table, and sentences if there is an effect.
static void add_pairs(Report *report, const Dataset *data, int factor, bool has_effect,
                      GPtrArray *notes) {
    int levels = data->factors[factor].level_count;
    g_autoptr(GError) error = NULL;
    g_autoptr(Findings) pairs =
        levels <= MOST_REPORTED_LEVELS ? brief_pairs_findings(data, factor, &error) : NULL;
    if (!pairs) {
        page_add(report->page, "<p>Not shown: %s</p>\n",
                 error ? error->message : "there are too many. The pairs command gives them.");
        return;
    }
    if (has_effect && pairs->row_count <= MOST_SPOKEN_PAIRS)
        page_sentences(report->page, pairs->sentences, "apa");
    if (levels > 2)
        page_table(report->page, pairs);
    notes_add_all(notes, pairs->notes);
}

// The first factor of an interaction, compared at each level of the second. The participants are
// the ANOVA's: reading the rows again would let in those whom it dropped.
static void add_simple_effects(Report *report, const Dataset *data, FactorSet term,
                               GPtrArray *notes) {
    int compared = g_bit_nth_lsf(term, -1);
    const char *name = data->factors[compared].name;
    g_autoptr(GPtrArray) parts = dataset_split(data, g_bit_nth_msf(term, -1));
    for (guint i = 0; i < parts->len; i++) {
        Dataset *part = parts->pdata[i];
        for (int j = 0; !part->problem && j < part->factor_count; j++)
            if (strcmp(part->factors[j].name, name) == 0) {
                part->changing_tasks = (FactorSet)set_has(data->changing_tasks, compared) << j;
                page_add(report->page, "<h4>Simple effect of %s where %s</h4>\n", name, part->part);
                add_pairs(report, part, j, true, notes);
            }
    }
}

static void check_on_ranks(Report *report, const Dataset *data, GPtrArray *notes) {
    page_add(report->page, "<h4>A check on %sranks, since the residuals do not look normal</h4>\n",
             data->factor_count > 1 ? "aligned " : "");
    if (data->factor_count == 1) {
        Method *method = data->factors[0].level_count > 2 ? friedman_findings : wilcoxon_findings;
        findings_free(measure_test(report, data, method, notes));
        return;
    }
    g_autoptr(GError) error = NULL;
    g_autoptr(Findings) aligned = art_findings(data, &error);
    if (aligned)
        page_table(report->page, aligned);
    else
        page_add(report->page, "<p>Not tested: %s</p>\n", error->message);
}

static void follow_anova(Report *report, const Dataset *data, GPtrArray *notes) {
    g_autoptr(GArray) effects = anova_effects(data);
    const Effect *first = (const Effect *)effects->data, *end = first + effects->len;
    bool normal = true;
    for (const Effect *effect = first; effect < end; effect++) {
        int factor = g_bit_nth_lsf(effect->term, -1);
        if (effect->term == 1u << factor && data->factors[factor].level_count == 2 &&
            effect_p(effect) < SIGNIFICANCE)
            add_pairs(report, data, factor, true, notes);
        normal &= !(effect->error.normality.p < SIGNIFICANCE);
    }
    for (const Effect *effect = first; effect < end; effect++) {
        int factor = g_bit_nth_lsf(effect->term, -1);
        if (effect->term != 1u << factor || data->factors[factor].level_count == 2)
            continue;
        page_add(report->page, "<h4>Pairs of %s, adjusted by Holm and by Tukey–Kramer</h4>\n",
                 data->factors[factor].name);
        add_pairs(report, data, factor, effect_p(effect) < SIGNIFICANCE, notes);
    }
    for (const Effect *effect = first; effect < end; effect++)
        if (__builtin_popcount(effect->term) == 2 && effect_p(effect) < SIGNIFICANCE)
            add_simple_effects(report, data, effect->term, notes);
    if (!normal)
        check_on_ranks(report, data, notes);
}

void command_line_append(GString *line, const char *option, const char *word) {
    bool plain = true;
    for (const char *at = word; *at; at++)
        plain &= g_ascii_isalnum(*at) || strchr("_-=.,", *at);
    g_autofree char *quoted = plain ? g_strdup(word) : g_shell_quote(word);
    g_string_append_printf(line, " %s%s", option, quoted);
}

static void append_factors(GString *line, const char *option, const char *const *names) {
    if (!names)
        return;
    g_autofree char *list = g_strjoinv(",", (char **)names);
    command_line_append(line, option, *names ? list : "none");
}

void measure_close(Report *report, const Measure *measure, const char *command,
                   const GPtrArray *notes) {
    page_sentences(report->page, notes, "note");
    g_autoptr(GString) line = g_string_new(command);
    g_autofree char *file = g_filename_display_basename(report->input->path);
    command_line_append(line, "", file);
    command_line_append(line, "--dv ", measure->query.measure);
    append_factors(line, "--within ", measure->query.within);
    append_factors(line, "--between ", measure->query.between);
    if (measure->query.average_by)
        command_line_append(line, "--average-by ", measure->query.average_by);
    for (const char *const *rule = measure->query.where; rule && *rule; rule++)
        command_line_append(line, "--where ", *rule);
    page_add(report->page, "<p class=\"command\">sightline-analyze %s</p>\n", line->str);
}

bool measure_compare(Report *report, const Dataset *data, const Measure *measure,
                     GPtrArray *notes) {
    bool tested = !measure->untested && data->factor_count > 0;
    measure_figure(report, data, measure);
    measure_descriptives(report, data, descriptive_findings);
    g_autoptr(Findings) anova = tested ? measure_test(report, data, anova_findings, notes) : NULL;
    if (anova) {
        summarise_anova(report->page, data, measure->topic);
        page_table(report->page, anova);
        follow_anova(report, data, notes);
    }
    return anova != NULL;
}

void measure_report(Report *report, const Measure *measure) {
    g_autoptr(GPtrArray) notes = notes_new();
    g_autoptr(Dataset) data = measure_load(report, measure, notes);
    if (data)
        measure_close(report, measure,
                      measure_compare(report, data, measure, notes) ? "anova" : "describe", notes);
}
