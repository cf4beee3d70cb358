#include "analysis/methods/estimation.h"

#include "analysis/stats/distributions.h"
#include "analysis/stats/summary.h"
#include "base/text.h"

#include <math.h>
#include <string.h>

enum {
    MOST_LEVELS = 100
};

// clang-format off
#define INTERVAL {"estimate", "estimate", FORMAT_AMOUNT}, \
                 {"ci_low", "95% CI", FORMAT_AMOUNT, .interval = true}, {"ci_high"}
#define TEST {"t", "t", FORMAT_STATISTIC}, {"df", "df", FORMAT_COUNT}, {"p"}, \
             {"p_holm", "Holm p", FORMAT_P}, {"se", .extra = true}
// clang-format on

static const Quantity plain_quantities[] = {INTERVAL, TEST, {0}};
static const Quantity margin_quantities[] = {
    INTERVAL,
    {"p_equivalence", "p equivalent", FORMAT_P},
    {"p_not_lower", "p not lower", FORMAT_P},
    {"p_not_higher", "p not higher", FORMAT_P},
    {"df", "df", FORMAT_COUNT},
    {"se", .extra = true},
    {0},
};

typedef struct {
    const char *factor, *a, *b;
    Contrast contrast;
} EstimateRow;

static Range find_interval(const Dataset *data, const EstimateRequest *request,
                           const Contrast *contrast, Estimate estimate) {
    Range interval = estimate_interval(estimate, 1 - SIGNIFICANCE);
    if (request->resamples)
        interval = estimate_bootstrap(data, contrast, request->resamples, request->seed);
    else if (request->means && !request->log)
        interval = mean_interval(estimate, dataset_bounds(data, request->proportion));
    else if (request->proportion)
        interval = proportion_limits(interval, contrast);
    return request->log ? (Range){exp(interval.low), exp(interval.high)} : interval;
}

static void say_row(Findings *findings, const EstimateRequest *request, const EstimateRow *row,
                    const double *numbers, bool adjusted) {
    const Dataset *data = findings->data;
    g_autofree char *contrast = contrast_text(&row->contrast);
    if (isnan(numbers[1])) {
        notes_add(findings->notes, "There is no interval for %s: it has no variance.", contrast);
        return;
    }
    g_autoptr(GString) test = g_string_new(NULL);
    if (!isnan(request->margin))
        g_string_printf(test, "; equivalence within %s was %sshown, %s",
                        number_text(request->margin).text, numbers[3] < SIGNIFICANCE ? "" : "not ",
                        format_apa_p(numbers[3]).text);
    else if (!isnan(numbers[6]))
        g_string_printf(test, "%s%s, t(%s) = %s, %s%s", request->means ? "; against " : "",
                        number_text(request->chance).text,
                        format_apa(numbers[4], FORMAT_COUNT).text,
                        format_apa(numbers[3], FORMAT_STATISTIC).text,
                        format_apa_p(numbers[6]).text, adjusted ? " (Holm-adjusted)" : "");
    const char *kinds[2][2] = {{"difference in", "ratio from"}, {"mean", "geometric mean from"}};
    findings_say(findings, "the %s %s (%s) was %s, 95%% %sCI [%s, %s]%s.",
                 kinds[request->means][request->log], data->measure, contrast,
                 format_apa(numbers[0], FORMAT_AMOUNT).text, request->resamples ? "BCa " : "",
                 format_apa(numbers[1], FORMAT_AMOUNT).text,
                 format_apa(numbers[2], FORMAT_AMOUNT).text, test->str);
}

// Holm's method adjusts over these rows.
static void add_family(Findings *findings, const EstimateRequest *request, const GArray *rows) {
    const Dataset *data = findings->data;
    double null = !request->means ? 0 : request->log ? log(request->chance) : request->chance;
    double margin = request->log ? log(request->margin) : request->margin;
    g_autofree Estimate *estimates = g_new0(Estimate, rows->len + 1);
    g_autofree double *holm = g_new0(double, rows->len + 1);
    for (guint i = 0; i < rows->len; i++) {
        estimates[i] =
            estimate_contrast(data, &g_array_index(rows, EstimateRow, i).contrast, false);
        holm[i] = estimate_p(estimates[i], PREDICT_DIFFERENT, null, 0);
    }
    adjust_holm(holm, (int)rows->len);
    for (guint i = 0; i < rows->len; i++) {
        const EstimateRow *row = &g_array_index(rows, EstimateRow, i);
        Estimate e = estimates[i];
        Range interval = find_interval(data, request, &row->contrast, e);
        double numbers[] = {request->log ? exp(e.value) : e.value,
                            interval.low,
                            interval.high,
                            (e.value - null) / e.error,
                            e.freedom,
                            estimate_p(e, PREDICT_DIFFERENT, null, 0),
                            holm[i],
                            e.error};
        for (int j = 0; j < 3 && !isnan(margin); j++)
            numbers[3 + j] = estimate_p(e, (Prediction)(PREDICT_EQUIVALENT + j), null, margin);
        if (!isnan(margin))
            numbers[6] = e.freedom;
        findings_add_row(findings, NAMES(row->factor, row->a, row->b), numbers);
        say_row(findings, request, row, numbers, rows->len > 1);
    }
}

static GArray *factor_rows(const DataFactor *factor, bool means, Arena *arena) {
    static const double weights[] = {1, -1};
    GArray *rows = arena_list(arena, sizeof(EstimateRow));
    for (int a = 0; a < factor->level_count; a++)
        for (int b = a + !means; b < (means ? a + 1 : factor->level_count); b++) {
            const char **levels = arena_array(arena, const char *, 2);
            levels[0] = factor->levels[a];
            levels[1] = means ? NULL : factor->levels[b];
            EstimateRow row = {
                factor->name, levels[0], levels[1], {{{factor->name, levels, weights}}, 1}};
            g_array_append_val(rows, row);
        }
    return rows;
}

static bool check_levels(const Dataset *data, const LevelWeights *part, Arena *arena,
                         GError **error) {
    const char *names[MOST_FACTORS + 1] = {0};
    for (int i = 0; i < data->factor_count; i++)
        names[i] = data->factors[i].name;
    int index = text_index(part->factor, names);
    if (index < 0)
        return fail_input(error, NOWHERE, "\"%s\" is no factor that varies here. %s", part->factor,
                          arena_take(arena, text_suggest(part->factor, names)));
    const char *const *levels = data->factors[index].levels;
    for (const char *const *level = part->levels; *level; level++)
        if (text_index(*level, levels) < 0)
            return fail_input(error, NOWHERE, "%s has no level \"%s\" here. %s", part->factor,
                              *level, arena_take(arena, text_suggest(*level, levels)));
    return true;
}

// A contrast's label is its text, in place of level a.
static bool add_planned(Findings *findings, const EstimateRequest *request, Arena *arena,
                        GError **error) {
    GArray *rows = arena_list(arena, sizeof(EstimateRow));
    for (int i = 0; i < request->contrast_count; i++) {
        const Contrast *contrast = &request->contrasts[i];
        const LevelWeights *first = contrast->parts;
        g_autoptr(GString) factors = g_string_new(NULL);
        for (int p = 0; p < contrast->count; p++) {
            if (!check_levels(findings->data, &contrast->parts[p], arena, error))
                return false;
            list_append(factors, ":", "%s", contrast->parts[p].factor);
        }
        const char *text = arena_take(arena, contrast_text(contrast));
        EstimateRow row = {arena_copy(arena, factors->str),
                           text + (contrast->count == 1 ? strlen(first->factor) + 2 : 0), "",
                           *contrast};
        g_array_append_val(rows, row);
    }
    add_family(findings, request, rows);
    return true;
}

Findings *estimate_findings(const Dataset *data, const EstimateRequest *request, GError **error) {
    if (!request->means && !dataset_check_testable(data, error))
        return NULL;
    const char *titles[2][2] = {{"Differences a − b", "Ratios a / b of geometric means"},
                                {"Means", "Geometric means"}};
    g_autoptr(Findings) findings = findings_new(
        data, titles[request->means][request->log],
        request->means ? NAMES("factor", "level") : NAMES("factor", "level_a", "level_b"),
        isnan(request->margin) ? plain_quantities : margin_quantities);
    g_autoptr(Arena) arena = arena_new();
    if (request->contrast_count && !add_planned(findings, request, arena, error))
        return NULL;
    for (int i = 0; i < data->factor_count && !request->contrast_count; i++) {
        if (data->factors[i].level_count > MOST_LEVELS) {
            fail_input(error, NOWHERE, "%s has more than %d levels. Select some with --where.",
                       data->factors[i].name, MOST_LEVELS);
            return NULL;
        }
        add_family(findings, request, factor_rows(&data->factors[i], request->means, arena));
    }
    if (data->factor_count == 0) {
        GArray *rows = arena_list(arena, sizeof(EstimateRow));
        g_array_append_vals(rows, &(EstimateRow){"", "all"}, 1);
        add_family(findings, request, rows);
    }
    if (data->factor_count > 1)
        notes_add(findings->notes, "Each estimate is averaged over the other factors, and every "
                                   "group counts alike.");
    return g_steal_pointer(&findings);
}
