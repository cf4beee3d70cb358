#include "base/text.h"
#include "harness/bench/table.h"
#include "harness/commands/options.h"

// All of them, if none is named.
static GPtrArray *choose_cases(char **names, GError **error) {
    g_autoptr(GPtrArray) cases = g_ptr_array_new();
    for (const BenchCases *const *file = cases_list; *file; file++)
        for (const BenchCase *one = (*file)->cases; one->name; one++)
            g_ptr_array_add(cases, (gpointer)one);
    if (!*names)
        return g_steal_pointer(&cases);
    g_autofree const char **known = g_new0(const char *, cases->len + 1);
    for (guint i = 0; i < cases->len; i++)
        known[i] = ((const BenchCase *)cases->pdata[i])->name;
    g_autoptr(GPtrArray) chosen = g_ptr_array_new();
    for (; *names; names++) {
        int index = text_index(*names, known);
        if (index < 0) {
            g_autofree char *remedy = text_suggest(*names, known);
            fail_input(error, NOWHERE, "there is no case \"%s\". %s", *names, remedy);
            return NULL;
        }
        g_ptr_array_add(chosen, cases->pdata[index]);
    }
    return g_steal_pointer(&chosen);
}

static bool run(int argc, char **argv, GError **error) {
    g_auto(GStrv) assignments = NULL;
    g_autofree char *rounds_text = NULL;
    gboolean check = FALSE, csv = FALSE, list = FALSE;
    const GOptionEntry options[] = {
        {"check", 0, 0, G_OPTION_ARG_NONE, &check, "Exit 1 if a ratio is over its case's limit"},
        {"csv", 0, 0, G_OPTION_ARG_NONE, &csv, "Print CSV instead of a table"},
        {"list", 0, 0, G_OPTION_ARG_NONE, &list, "Print the cases' names, and run none"},
        {"rounds", 0, 0, G_OPTION_ARG_FILENAME, &rounds_text,
         "How often to repeat each measurement; fewer is quicker and noisier", "N"},
        {"set", 0, 0, G_OPTION_ARG_FILENAME_ARRAY, &assignments,
         "Override a setting, in the case and in its baseline", "KEY=VALUE"},
        {0}};
    g_auto(GStrv) names = command_parse(argc, argv, options, 0, G_MAXINT, error);
    int rounds = 0;
    if (!names || !option_count("--rounds", rounds_text, 1, 1000, &rounds, error))
        return false;
    g_autoptr(GPtrArray) cases = choose_cases(names, error);
    g_autoptr(Bench) bench = bench_new(rounds, (const char *const *)assignments);
    g_autoptr(Settings) checked = cases ? bench_settings(bench, NULL, NULL, error) : NULL;
    if (!checked)
        return false;
    if (!list)
        return bench_table(bench, cases, (TableOptions){csv, check}, stdout, error);
    for (guint i = 0; i < cases->len; i++)
        puts(((const BenchCase *)cases->pdata[i])->name);
    return true;
}

const Command bench_command = {"bench", "[CASE]...",
                               "Times each technique against its baseline on this machine",
                               "sightline bench transparency-abstract --csv", run};
