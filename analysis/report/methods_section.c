// The methods of a paper, as far as the database knows them.
#include "analysis/report/report.h"

#include "analysis/report/methods_procedure.h"

#include <math.h>
#include <string.h>

typedef struct {
    int finished, unfinished, excluded, flagged;
    GString *reasons;
} Sample;

// The settings that all trials of one task in one condition had alike.
typedef struct {
    const char *condition, *task;
    GPtrArray *settings; // name=value
} SettingsCell;

static Sample read_sample(Report *report, GString *reasons) {
    Sample sample = {.reasons = reasons};
    g_autoptr(RowSource) source = report_open(report, RESULTS_PARTICIPANTS);
    while (source && report_next(report, source)) {
        const char *status = source_cell(source, "status");
        bool excluded = g_str_equal(status, "excluded");
        sample.excluded += excluded;
        sample.finished += g_str_equal(status, "finished");
        sample.unfinished += g_str_equal(status, "unfinished");
        sample.flagged += !excluded && *source_cell(source, "flag");
        if (excluded)
            list_append(reasons, "; ", "%s", source_cell(source, "exclusion"));
    }
    return sample;
}

static void add_ages(Report *report) {
    int count = 0;
    double sum = 0, squares = 0, least = INFINITY, most = -INFINITY;
    g_autoptr(RowSource) source = report_open(report, RESULTS_ANSWERS);
    while (source && report_next(report, source)) {
        double age = report_number(source, source_find(source, "value"));
        if (!g_str_equal(source_cell(source, "item"), "age") ||
            !g_str_equal(source_cell(source, "type"), "number") || isnan(age))
            continue;
        count++;
        sum += age;
        squares += age * age;
        least = fmin(least, age);
        most = fmax(most, age);
    }
    if (count == 1)
        page_add(report->page, " One gave their age, as %s years.", number_text(sum).text);
    if (count > 1)
        page_add(report->page,
                 " The %d who gave their age were %s to %s years old (M = %.1f, SD = %.1f).", count,
                 number_text(least).text, number_text(most).text, sum / count,
                 sqrt(fmax(squares - sum * sum / count, 0) / (count - 1)));
}

static void add_tally(Report *report, const char *item, const char *heading) {
    g_autoptr(GPtrArray) answers = g_ptr_array_new();
    g_autoptr(GArray) counts = g_array_new(FALSE, TRUE, sizeof(int));
    g_autoptr(RowSource) source = report_open(report, RESULTS_ANSWERS);
    while (source && report_next(report, source))
        if (g_str_equal(source_cell(source, "item"), item) && *source_cell(source, "answer")) {
            int place = place_in(answers, report_text(report, source, "answer"));
            g_array_index(g_array_set_size(counts, answers->len), int, place)++;
        }
    for (guint i = 0; i < answers->len; i++)
        page_add(report->page, "%s<bdi>%s</bdi> (%d)%s", i ? ", " : heading,
                 report_label(report, answers->pdata[i]), g_array_index(counts, int, i),
                 i + 1 == answers->len ? "." : "");
}

static void add_participants(Report *report, const MethodsRecord *methods, const Sample *sample) {
    int count = sample->finished + sample->unfinished;
    page_add(report->page,
             "<h3>Participants</h3>\n<p>The analysis has %d %sparticipant%s, of %d planned.", count,
             report->study->simulated ? "simulated " : "", plural(count),
             report->study->participants);
    add_ages(report);
    add_tally(report, "gender", " Gender: ");
    add_tally(report, "vision", " Eyesight, by their own account: ");
    add_tally(report, "colour_vision", " Colour vision, by their own account: ");
    bool dated = methods->first_day && methods->last_day && !report->study->simulated;
    if (dated && g_str_equal(methods->first_day, methods->last_day))
        page_add(report->page, " The data were collected on %s.", methods->first_day);
    else if (dated)
        page_add(report->page, " The data were collected from %s to %s.", methods->first_day,
                 methods->last_day);
    if (methods->consenting)
        page_add(report->page,
                 " Consent on the screen is on record for %d of them, in %d wording%s.",
                 methods->consenting, methods->consent_texts, plural(methods->consent_texts));
    page_add(report->page, "</p>\n");
}

static void add_apparatus(Report *report, const MethodsRecord *methods) {
    g_autoptr(TextTable) table = text_table_new(5, 4);
    text_table_add_all(table,
                       NAMES("station", "display", "graphics driver", "Sightline", "participants"));
    for (int i = 0; i < methods->apparatus_count; i++) {
        const Apparatus *each = &methods->apparatus[i];
        text_table_add_all(table, NAMES(each->station, each->display, each->driver, each->version,
                                        number_text(each->participants).text));
    }
    page_add(report->page, "<h3>Apparatus</h3>\n<p>Sightline drew the stimuli and recorded the "
                           "answers and their times.</p>\n");
    if (methods->apparatus_count)
        page_text_table(report->page, table);
    GError *error = NULL;
    g_autofree char *differences = apparatus_differences(report->input->store, &error);
    page_fail(report->page, error);
    if (differences && *differences)
        page_warn(report->page, "%s", differences);
}

// Narrows `common` to what `settings` has too; NULL stands for everything.
static GPtrArray *narrow(Arena *arena, GPtrArray *common, const GPtrArray *settings) {
    if (!common) {
        common = arena_pointers(arena);
        g_ptr_array_extend(common, (GPtrArray *)settings, NULL, NULL);
    }
    for (guint i = common->len; i-- > 0;)
        if (!g_ptr_array_find((GPtrArray *)settings, common->pdata[i], NULL))
            g_ptr_array_remove_index(common, i);
    return common;
}

static SettingsCell *find_cell(GArray *cells, const char *condition, const char *task) {
    for (SettingsCell *cell = (SettingsCell *)cells->data;
         cell && cell < (SettingsCell *)cells->data + cells->len; cell++)
        if (cell->condition == condition && cell->task == task)
            return cell;
    SettingsCell cell = {condition, task};
    g_array_append_val(cells, cell);
    return &g_array_index(cells, SettingsCell, cells->len - 1);
}

// Gives the settings that every trial had.
static GPtrArray *read_settings(Report *report, Arena *arena, GArray *cells) {
    GPtrArray *common = NULL;
    g_autoptr(GRegex) boundary = g_regex_new("; (?=[\\w.-]+=)", 0, 0, NULL);
    g_autoptr(RowSource) source = report_open(report, RESULTS_TRIALS);
    while (source && report_next(report, source)) {
        g_auto(GStrv) parts = g_regex_split(boundary, source_cell(source, "trial_settings"), 0);
        g_autoptr(GPtrArray) settings = g_ptr_array_new();
        for (char **part = parts; *part; part++)
            if (!g_str_has_prefix(*part, "seed=") && !g_str_has_prefix(*part, "instructions=") &&
                !g_str_has_prefix(*part, "tasks=") && !g_str_has_prefix(*part, "trial.variables="))
                g_ptr_array_add(settings, g_string_chunk_insert_const(report->texts, *part));
        SettingsCell *cell = find_cell(cells, report_condition(report, source).label,
                                       report_text(report, source, "task"));
        cell->settings = narrow(arena, cell->settings, settings);
        common = narrow(arena, common, settings);
    }
    return common ? common : arena_pointers(arena);
}

static const char *settings_but(Arena *arena, const GPtrArray *settings, GPtrArray *omitted) {
    g_autoptr(GString) list = g_string_new(NULL);
    for (guint i = 0; i < settings->len; i++)
        if (!omitted || !g_ptr_array_find(omitted, settings->pdata[i], NULL))
            list_append(list, "; ", "%s", (const char *)settings->pdata[i]);
    return arena_copy(arena, list->str);
}

static void add_stimuli(Report *report, const MethodsRecord *methods, Arena *arena,
                        const GArray *cells, GPtrArray *common) {
    page_add(report->page,
             "<h3>Stimuli</h3>\n<p>Settings that are not named had their defaults, such as the "
             "scenario abstract, a pinhole camera and Phong shading, or varied from trial to trial "
             "as trials.csv says.");
    if (common->len)
        page_add(report->page, " Every trial had: <bdi>%s</bdi>.",
                 settings_but(arena, common, NULL));
    page_add(report->page, "</p>\n");
    g_autoptr(TextTable) table = text_table_new(3, 3);
    text_table_add_all(table, NAMES("condition", "task", "further settings of all its trials"));
    for (guint i = 0; i < cells->len; i++) {
        const SettingsCell *cell = &g_array_index(cells, SettingsCell, i);
        const char *further = settings_but(arena, cell->settings, common);
        if (*further)
            text_table_add_all(table, NAMES(cell->condition, cell->task, further));
    }
    if (text_table_rows(table) > 1)
        page_text_table(report->page, table);
    if (!methods->example_count) {
        page_add(report->page, "<p class=\"note\">The database has no pictures of the stimuli. "
                               "<code>sightline replay DB --measure</code> adds them.</p>\n");
        return;
    }
    page_add(report->page, "<div class=\"stimuli\">\n");
    for (int i = 0; i < methods->example_count; i++) {
        const StimulusExample *example = &methods->examples[i];
        page_add(report->page,
                 "<p class=\"note\"><img class=\"stimulus\" alt=\"A trial's first frame\" "
                 "src=\"data:image/png;base64,%s\"><bdi>%s%s%s</bdi></p>\n",
                 example->png, example->task, *example->condition ? ": " : "", example->condition);
    }
    page_add(report->page, "</div>\n");
}

static void define_measures(Report *report) {
    g_autoptr(Rows) rows =
        results_open(report->input->store, RESULTS_TRIALS, (ResultsFilter){0}, NULL);
    g_autoptr(GHashTable) defined = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    for (int i = 0; rows && i < report->study->task_count; i++) {
        g_auto(GStrv) names = task_measures(&report->study->tasks[i]);
        for (char **name = names; *name; name++) {
            int column = rows_find_column(rows, *name);
            const char *meaning = column < 0 ? NULL : rows_column(rows, column)->meaning;
            if (meaning && g_hash_table_add(defined, g_strdup(*name)))
                page_add(report->page, "<p class=\"note\"><bdi>%s</bdi>: %s.</p>\n", *name,
                         meaning);
        }
    }
}

static void add_tasks(Report *report, const MethodsRecord *methods) {
    g_autoptr(TextTable) table = text_table_new(5, 4);
    text_table_add_all(table, NAMES("task", "a trial's prompt", "response", "measures", "trials"));
    for (int i = 0; i < report->study->task_count; i++) {
        const TaskRecord *task = &report->study->tasks[i];
        const char *prompt = "";
        for (int j = methods->example_count; j-- > 0;)
            if (g_str_equal(methods->examples[j].task, task->name))
                prompt = methods->examples[j].prompt;
        int trials = 0;
        for (const ReportTrial *trial = report->trials; trial < report->trials_end; trial++)
            trials += g_str_equal(trial->task, task->name);
        g_autoptr(GString) measures = g_string_new("time_s");
        g_auto(GStrv) names = task_measures(task);
        for (char **name = names; *name; name++)
            list_append(measures, ", ", "%s", *name);
        text_table_add_all(table, NAMES(task->name, prompt, task->response ? task->response : "",
                                        measures->str, number_text(trials).text));
    }
    page_add(report->page, "<h3>Tasks</h3>\n<p>A trial's time ran from its first frame to the "
                           "response, without pauses.</p>\n");
    page_text_table(report->page, table);
    define_measures(report);
}

static void add_exclusions(Report *report, const MethodsRecord *methods, const Sample *sample) {
    GError *error = NULL;
    int withdrawn = results_withdrawals(report->input->store, &error), timeouts = 0;
    page_fail(report->page, error);
    for (const ReportTrial *trial = report->trials; trial < report->trials_end; trial++)
        timeouts += trial->timed_out;
    page_add(report->page, "<h3>Exclusions</h3>\n<p>%d participant%s excluded", sample->excluded,
             sample->excluded == 1 ? " was" : "s were");
    if (sample->excluded)
        page_add(report->page, " (<bdi>%s</bdi>)", sample->reasons->str);
    page_add(report->page,
             ", and %d withdrew. Of those in the analysis, %d did not finish and %d failed an "
             "attention check. Practice was left out, as were %d interrupted attempt%s; %d trial%s "
             "timed out, with no time and no score.</p>\n",
             withdrawn, sample->unfinished, sample->flagged, methods->aborted_trials,
             plural(methods->aborted_trials), timeouts, plural(timeouts));
    const AnalysisQuery *chosen = &report->options.query;
    for (const char *const *rule = chosen->where; rule && *rule; rule++)
        page_add(report->page, "<p>Only rows with <bdi>%s</bdi> were analysed.</p>\n", *rule);
    if (chosen->outliers.method != OUTLIERS_NONE)
        page_add(report->page, "<p>Trials were removed if %s.</p>\n",
                 arena_take(report->arena, outlier_rule_describe(&chosen->outliers)));
    if (chosen->include.excluded || chosen->include.training || chosen->include.aborted)
        page_add(report->page, "<p>The tests of this report let some of these in again, as the "
                               "warning at its top says.</p>\n");
}

void report_methods(Report *report) {
    g_autoptr(Arena) arena = arena_new();
    MethodsRecord methods = {0};
    GError *error = NULL;
    if (!methods_read(report->input->store, arena, &methods, &error)) {
        page_fail(report->page, error);
        return;
    }
    g_autoptr(GString) reasons = g_string_new(NULL);
    Sample sample = read_sample(report, reasons);
    page_section(report->page, "Methods");
    page_add(report->page, "<p class=\"note\">From what was stored. Add what it cannot know: "
                           "recruitment, payment, ethics approval and the room.</p>\n");
    add_participants(report, &methods, &sample);
    add_apparatus(report, &methods);
    GArray *cells = arena_list(arena, sizeof(SettingsCell));
    GPtrArray *common = read_settings(report, arena, cells);
    add_stimuli(report, &methods, arena, cells, common);
    add_tasks(report, &methods);
    methods_add_design(report);
    methods_add_procedure(report, &methods, common, sample.finished + sample.unfinished);
    add_exclusions(report, &methods, &sample);
}
