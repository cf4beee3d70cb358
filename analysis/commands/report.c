#include "analysis/report/report.h"
#include "analysis/commands/analysing.h"
#include "analysis/data/column_map.h"
#include "base/command.h"

#include <stdio.h>
#include <string.h>

// In points.
static bool parse_width(const char *text, double *width, GError **error) {
    static const struct {
        const char *name;
        double points;
    } units[] = {{"cm", 72 / 2.54}, {"mm", 7.2 / 2.54}, {"in", 72}, {"pt", 1}};
    char *unit = NULL;
    double number = g_ascii_strtod(text, &unit);
    for (size_t i = 0; i < G_N_ELEMENTS(units); i++)
        if (g_str_equal(unit + strspn(unit, " "), units[i].name))
            *width = number * units[i].points;
    return (*width >= 170 && *width <= 1420) ||
           fail_input(error, NOWHERE,
                      "--width cannot be \"%s\". Give 6 to 50 cm with the unit, such as 8.5cm, "
                      "85mm or 3.3in.",
                      text);
}

static bool check_labels(const char *const *labels, GError **error) {
    for (; labels && *labels; labels++)
        if (!g_utf8_validate(*labels, -1, NULL) || !g_regex_match_simple("^[^=]+=.", *labels, 0, 0))
            return fail_input(error, NOWHERE,
                              "--label takes a name and its words, as in \"active=X-ray vision\".");
    return true;
}

// A slip in a column's name should stop the report, and not empty each of its sections.
static bool check_columns(const DataFile *input, const AnalysisQuery *query, GError **error) {
    g_auto(ColumnMap) map = {0};
    return column_map_open(&map, input, query, error);
}

static bool run(int argc, char **argv, GError **error) {
    g_autofree char *out = NULL, *width = NULL;
    g_auto(GStrv) labels = NULL;
    const GOptionEntry entries[] = {
        {"out", 0, 0, G_OPTION_ARG_FILENAME, &out,
         "The page (default: report.html); figures go in FILE-figures", "FILE.html"},
        {"width", 0, 0, G_OPTION_ARG_FILENAME, &width,
         "Of the figures, in cm, mm, in or pt (default: 6.5in)", "8.5cm"},
        {"label", 0, 0, G_OPTION_ARG_FILENAME_ARRAY, &labels,
         "Words for a factor, level, task or measure; may be repeated", "NAME=WORDS"},
        {0}};
    g_auto(AnalysisOptions) options = {0};
    if (!options_parse(&options, argc, argv, entries, true, error))
        return false;
    if (options.csv || options.apa || options.subject)
        return fail_input(error, NOWHERE,
                          "--csv, --apa and --subject are for single tests. Drop them here.");
    if (options.files[1] || options.missing)
        return fail_input(error, NOWHERE,
                          "a report is of one database. Join several with `sightline merge`, and "
                          "choose rows with --where.");
    ReportOptions chosen = {.labels = (const char *const *)labels};
    if (!options_query(&options, &chosen.query, error) || !check_labels(chosen.labels, error) ||
        (width && !parse_width(width, &chosen.figure_width, error)))
        return false;
    g_autoptr(DataFile) input = data_file_open_database(options.files[0], error);
    if (!input || !check_columns(input, &chosen.query, error))
        return false;

    const char *path = out ? out : "report.html";
    if (g_str_has_suffix(path, ".pdf") || g_str_has_suffix(path, ".PDF"))
        return fail_input(error, NOWHERE,
                          "the report is a web page. Give --out a name such as report.html, and "
                          "print that to PDF from a browser.");
    if (!check_output_path(path, "report.html", error))
        return false;
    g_autofree char *folder = report_write(input, chosen, path, error);
    if (folder)
        printf("Wrote the report%s to %s, and its figures to %s\n",
               input->study->simulated ? " on simulated participants" : "", path, folder);
    return folder != NULL;
}

const Command report_command = {
    "report", "DB", "Writes the whole analysis as one HTML page, with figures in SVG and PDF",
    "sightline-analyze report results.db --out report.html", run};
