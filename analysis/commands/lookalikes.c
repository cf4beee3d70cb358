#include "analysis/data/lookalikes.h"
#include "analysis/commands/analysing.h"
#include "base/command.h"
#include "base/io/output.h"
#include "base/text.h"

// Gives the number of pairs.
static int write_trial_list(GString *csv, const Screening *screening, double share,
                            bool simulated) {
    const GPtrArray *settings = screening->settings;
    for (guint i = 0; i <= settings->len; i++)
        output_csv_cell(csv, i < settings->len ? settings->pdata[i] : "note", i == 0);
    g_string_append_c(csv, '\n');
    int count = 0;
    for (guint row = 0; row < screening->pairs->len; row++) {
        const ShownPair *pair = screening->pairs->pdata[row];
        if (!shown_pair_looks_alike(pair, share))
            continue;
        g_autofree char *note =
            g_strdup_printf("%d of %d %sparticipants said same", pair->said_same, pair->people,
                            simulated ? "simulated " : "");
        for (guint i = 0; i <= settings->len; i++)
            output_csv_cell(csv,
                            i < settings->len ? shown_pair_setting(pair, settings->pdata[i]) : note,
                            i == 0);
        g_string_append_c(csv, '\n');
        count++;
    }
    return count;
}

static bool run(int argc, char **argv, GError **error) {
    g_autofree char *out = NULL;
    g_auto(GStrv) where = NULL;
    double share = LOOKALIKE_SHARE;
    const GOptionEntry options[] = {
        {"out", 0, 0, G_OPTION_ARG_FILENAME, &out, "The trial list (default: print it)",
         "FILE.csv"},
        {"share", 0, 0, G_OPTION_ARG_DOUBLE, &share,
         "More than this share of people must have said same (default: 0.5)", "X"},
        {"where", 0, 0, G_OPTION_ARG_FILENAME_ARRAY, &where,
         "Keep trials, as in participant!=P03; may be repeated", "RULE"},
        {0}};
    g_auto(GStrv) files = command_parse(argc, argv, options, 1, 1, error);
    if (!files || (out && !check_output_path(out, "pairs.csv", error)))
        return false;
    if (!(share >= 0 && share < 1))
        return fail_input(error, NOWHERE,
                          "--share is out of range. Give 0 or more, and less than 1.");
    g_autoptr(GPtrArray) notes = notes_new();
    g_autoptr(DataFile) input = data_file_open_database(files[0], error);
    g_autoptr(Screening) screening =
        input ? screening_read(input, (const char *const *)where, notes, error) : NULL;
    notes_say(notes, "");
    if (!screening)
        return false;
    g_autoptr(GString) csv = g_string_new(NULL);
    int count = write_trial_list(csv, screening, share, input->study->simulated);
    if (!out)
        fputs(csv->str, stdout);
    else if (!output_write_file(out, csv->str, csv->len, error))
        return false;
    command_say(
        "Of %d pair%s that differ, %d looked the same to more than %s%% of the %sparticipants.",
        screening->differing, plural(screening->differing), count, number_text(100 * share).text,
        input->study->simulated ? "simulated " : "");
    return true;
}

const Command lookalikes_command = {
    "lookalikes", "DB", "Lists the pairs that most people could not tell apart, as a trial list",
    "sightline-analyze lookalikes screening.db --out pairs.csv", run};
