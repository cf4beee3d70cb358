#include "analysis/report/report.h"
#include "analysis/commands/analysing.h"
#include "base/command.h"

#include <stdio.h>

static bool run(int argc, char **argv, GError **error) {
    g_autofree char *out = NULL;
    const GOptionEntry options[] = {{"out", 0, 0, G_OPTION_ARG_FILENAME, &out,
                                     "The page (default: report.html); figures go in FILE-figures",
                                     "FILE.html"},
                                    {0}};
    g_auto(GStrv) files = command_parse(argc, argv, options, 1, 1, error);
    g_autoptr(DataFile) input = files ? data_file_open_database(files[0], error) : NULL;
    if (!input)
        return false;

    const char *path = out ? out : "report.html";
    if (g_str_has_suffix(path, ".pdf") || g_str_has_suffix(path, ".PDF"))
        return fail_input(error, NOWHERE,
                          "the report is a web page. Give --out a name such as report.html, and "
                          "print that to PDF from a browser.");
    if (!check_output_path(path, "report.html", error))
        return false;
    g_autofree char *folder = report_write(input, path, error);
    if (folder)
        printf("Wrote the report%s to %s, and its figures to %s\n",
               input->study->simulated ? " on simulated participants" : "", path, folder);
    return folder != NULL;
}

const Command report_command = {
    "report", "DB", "Writes the whole analysis as one HTML page, with figures in SVG and PDF",
    "sightline-analyze report results.db --out report.html", run};
