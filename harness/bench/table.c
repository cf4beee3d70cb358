#include "harness/bench/table.h"

#include "base/text.h"

#include <math.h>
#include <stdlib.h>

// Twice what ratios vary by from run to run.
static const double NEAR_LIMIT = 0.1;

static double ratio_of(Figures figures) {
    return figures.ms / figures.baseline_ms;
}

static bool exceeds(const BenchCase *which, Figures figures) {
    return which->limit > 0 && !(ratio_of(figures) <= which->limit);
}

static int by_ratio(const void *a, const void *b) {
    double first = ratio_of(*(const Figures *)a), second = ratio_of(*(const Figures *)b);
    return (first > second) - (first < second);
}

// Noise must not decide a check, so near the limit, on either side, the middle of three runs
// counts.
static bool measure(Bench *bench, const BenchCase *which, bool check, Figures *figures,
                    GError **error) {
    if (!bench_run(bench, which, figures, error))
        return false;
    if (!check || fabs(ratio_of(*figures) - which->limit) >= NEAR_LIMIT * which->limit)
        return true;
    Figures runs[3] = {*figures};
    if (!bench_run(bench, which, &runs[1], error) || !bench_run(bench, which, &runs[2], error))
        return false;
    qsort(runs, G_N_ELEMENTS(runs), sizeof *runs, by_ratio);
    *figures = runs[1];
    return true;
}

static NumberText figure_text(double figure) {
    NumberText result;
    g_ascii_formatd(result.text, sizeof result.text, "%.3f", figure);
    return result;
}

static void print_row(const BenchCase *which, Figures figures, bool csv, FILE *out) {
    fprintf(out, csv ? "%s,%s,%s,%s,%s" : "%-26s %10s  %-20s %11s %7s", which->name,
            figure_text(figures.ms).text, which->baseline, figure_text(figures.baseline_ms).text,
            figure_text(ratio_of(figures)).text);
    if (!csv && which->limit > 0)
        fprintf(out, "  %s%s", number_text(which->limit).text,
                exceeds(which, figures) ? ", exceeded" : "");
    fprintf(out, "\n");
    fflush(out);
}

bool bench_table(Bench *bench, const GPtrArray *cases, TableOptions options, FILE *out,
                 GError **error) {
    fprintf(out, options.csv ? "%s,%s,%s,%s,%s\n" : "%-26s %10s  %-20s %11s %7s  limit\n", "case",
            "ms", "baseline", "baseline_ms", "ratio");
    g_autoptr(GString) over = g_string_new(NULL);
    for (guint i = 0; i < cases->len; i++) {
        const BenchCase *which = cases->pdata[i];
        Figures figures = {0};
        if (!measure(bench, which, options.check, &figures, error))
            return false;
        print_row(which, figures, options.csv, out);
        if (options.check && exceeds(which, figures))
            g_string_append_printf(over, "%s%s (%s, limit %s)", over->len ? ", " : "", which->name,
                                   figure_text(ratio_of(figures)).text,
                                   number_text(which->limit).text);
    }
    if (over->len)
        return fail_system(
            error, "over the limit: %s. If the machine was busy, try again when it is idle.",
            over->str);
    return true;
}
