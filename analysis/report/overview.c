// The sections that test nothing: the design, the participants and the frame times.
#include "analysis/report/report.h"

#include "base/numbers.h"
#include "db/admin/corrections.h"

#include <math.h>
#include <string.h>

enum {
    MOST_BLOCKS_SHOWN = 16
};

// Frame times differ if the slowest condition's are longer by both of these.
static const double frame_tolerance = 0.1, frame_tolerance_ms = 1;

// More time-outs than this share can bias the means.
static const double timeout_tolerance = 0.05;

static void add_factors(Report *report) {
    g_autoptr(TextTable) table = text_table_new(3, 3);
    text_table_add_all(table, NAMES("factor", "varies", "levels"));
    for (int i = 0; i < report->study->factor_count; i++) {
        const FactorRecord *factor = &report->study->factors[i];
        g_autofree char *levels = g_strjoinv(", ", (char **)factor->levels);
        text_table_add_all(
            table,
            NAMES(factor->name, factor->between ? "between subjects" : "within subjects", levels));
    }
    if (report->study->factor_count > 0)
        page_text_table(report->page, table);
}

typedef struct {
    int count;
    const char *last;
} DistinctCount;

// Each participant's trials come together.
static void count_head(DistinctCount *distinct, const ReportTrial *trial) {
    distinct->count += distinct->last != trial->participant;
    distinct->last = trial->participant;
}

typedef struct {
    int trials, timeouts;
    DistinctCount people, in_block[MOST_BLOCKS_SHOWN];
} Exposure;

static void add_balance(Report *report) {
    int rows = (int)report->conditions->len, first = G_MAXINT, blocks = 0;
    if (rows < 2)
        return;
    for (const ReportTrial *trial = report->trials; trial < report->trials_end; trial++)
        if (trial->main)
            first = MIN(first, trial->block);
    bool timeouts = false;
    g_autofree Exposure *exposures = g_new0(Exposure, rows);
    for (const ReportTrial *trial = report->trials; trial < report->trials_end; trial++) {
        if (!trial->main)
            continue;
        Exposure *exposure = &exposures[place_in(report->conditions, trial->condition.label)];
        exposure->trials++;
        exposure->timeouts += trial->timed_out;
        timeouts |= trial->timed_out;
        count_head(&exposure->people, trial);
        if (trial->block - first < MOST_BLOCKS_SHOWN)
            count_head(&exposure->in_block[trial->block - first], trial);
        blocks = MAX(blocks, trial->block - first + 1);
    }
    blocks = blocks > 1 && blocks <= MOST_BLOCKS_SHOWN ? blocks : 0;
    g_autoptr(TextTable) table = text_table_new(blocks + 4, 1);
    text_table_add_all(table, NAMES("condition", "participants", "trials", "timed out"));
    for (int block = 0; block < blocks; block++)
        text_table_add(table, "%s%d", block == 0 || blocks <= 6 ? "block " : "", first + block);
    for (int row = 0; row < rows; row++) {
        text_table_add(table, "%s", (const char *)report->conditions->pdata[row]);
        text_table_add(table, "%d", exposures[row].people.count);
        text_table_add(table, "%d", exposures[row].trials);
        text_table_add(table, "%s", timeouts ? number_text(exposures[row].timeouts).text : "");
        for (int block = 0; block < blocks; block++)
            text_table_add(table, "%d", exposures[row].in_block[block].count);
    }
    page_add(report->page,
             "<h3>Balance</h3>\n<p>How many of the analysed participants met each "
             "condition%s:</p>\n",
             blocks ? ", in all and in each block" : "");
    page_text_table(report->page, table);
}

static void add_acceptances(Report *report) {
    const StudyRecord *study = report->study;
    if (!study->acceptance_count)
        return;
    page_add(report->page, "<h3>Accepted warnings</h3>\n<p>The protocol accepts these warnings "
                           "about its design, for the reasons that it gives:</p>\n<ul>\n");
    for (int i = 0; i < study->acceptance_count; i++) {
        const AcceptanceRecord *accepted = &study->acceptances[i];
        page_add(report->page, "<li><b>%s</b> (%s%s%s) <bdi>%s</bdi></li>\n", accepted->meaning,
                 accepted->name, *accepted->about ? ", about " : "", accepted->about,
                 accepted->reason);
    }
    page_add(report->page, "</ul>\n");
}

static void add_corrections(Report *report) {
    g_autoptr(Arena) arena = arena_new();
    const CorrectionRecord *list = NULL;
    int count = 0;
    if (!corrections_list(report->input->store, arena, &list, &count, NULL) || !count)
        return;
    page_add(report->page, "<h3>Corrections</h3>\n<p>The design was changed after the study had "
                           "begun. Every trial stored by then stayed as it was.</p>\n<ul>\n");
    for (int i = 0; i < count; i++)
        page_add(report->page, "<li>On %s, when %d had begun: <bdi>%s</bdi><pre>%s</pre></li>\n",
                 arena_format(arena, "%.10s", list[i].time), list[i].participants, list[i].reason,
                 list[i].difference);
    page_add(report->page, "</ul>\n");
}

void report_design(Report *report) {
    const StudyRecord *study = report->study;
    page_section(report->page, "Design");
    g_autoptr(GString) tasks = g_string_new(NULL);
    for (int i = 0; i < study->task_count; i++)
        list_append(tasks, ", ", "%s", study->tasks[i].name);
    page_add(report->page, "<p>The plan is for %d participant%s", study->participants,
             plural(study->participants));
    if (study->factor_count > 0)
        page_add(report->page, ", with the conditions in <b>%s</b> order", study->ordering);
    if (study->square > 1)
        page_add(report->page, "; one whole square takes %d", study->square);
    page_add(report->page, ". Task%s: %s.</p>\n", plural(study->task_count), tasks->str);
    add_factors(report);
    add_balance(report);
    add_acceptances(report);
    add_corrections(report);
}

typedef struct {
    int finished, unfinished, excluded, flagged;
    int *in_row; // finished participants in each row of the square
    TextTable *remarks;
    GString *analysed; // their IDs
} Attendance;

static void count_participants(Report *report, Attendance *people, int square) {
    g_autoptr(RowSource) source = report_open(report, RESULTS_PARTICIPANTS);
    while (source && report_next(report, source)) {
        const char *status = source_cell(source, "status");
        const char *flag = source_cell(source, "flag");
        bool finished = strcmp(status, "finished") == 0, excluded = strcmp(status, "excluded") == 0;
        ++*(finished ? &people->finished : excluded ? &people->excluded : &people->unfinished);
        people->flagged += *flag && !excluded;
        if (!excluded || report->options.query.include.excluded)
            list_append(people->analysed, ", ", "%s", source_cell(source, "participant"));
        int slot = (int)report_number(source, source_find(source, "slot"));
        people->in_row[MAX(0, slot - 1) % square] += finished;
        if (finished && !*flag)
            continue;
        for (const char *const *name =
                 NAMES("participant", "status", "exclusion", "flag", "completed_trials");
             *name; name++)
            text_table_add(people->remarks, "%s", source_cell(source, *name));
    }
}

static void judge_balance(Report *report, const Attendance *people, int square) {
    int fewest = people->in_row[0], most = fewest;
    for (int i = 0; i < square; i++) {
        fewest = MIN(fewest, people->in_row[i]);
        most = MAX(most, people->in_row[i]);
    }
    if (fewest < most)
        page_warn(
            report->page,
            "The orders are not balanced: each of the square's %d rows has from %d to %d "
            "finished participants, so effects of order may mix with those of the conditions.",
            square, fewest, most);
    else if (square > 1 && most > 0)
        page_add(report->page, "<p>Those who finished fill %d whole square%s.</p>\n", most,
                 plural(most));
}

void report_participants(Report *report) {
    int square = CLAMP(report->study->square, 1, 1 << 20), timeouts = 0;
    int trials = (int)(report->trials_end - report->trials);
    g_autofree int *in_row = g_new0(int, square);
    g_autoptr(TextTable) remarks = text_table_new(5, 4);
    text_table_add_all(remarks,
                       NAMES("participant", "status", "reason", "failed checks", "trials done"));
    g_autoptr(GString) analysed = g_string_new(NULL);
    Attendance people = {.in_row = in_row, .remarks = remarks, .analysed = analysed};
    count_participants(report, &people, square);
    for (const ReportTrial *trial = report->trials; trial < report->trials_end; trial++)
        timeouts += trial->timed_out;
    GError *error = NULL;
    int withdrawn = results_withdrawals(report->input->store, &error);
    page_fail(report->page, error);
    int count = people.finished + people.unfinished + people.excluded + withdrawn;
    page_section(report->page, "Participants");
    page_add(report->page,
             "<p>%d %sparticipant%s took part: %d finished, %d did not finish, %d excluded, %d "
             "withdrawn. Those not excluded did %d measured trial%s, of which %d timed out.</p>\n",
             count, report->study->simulated ? "simulated " : "", plural(count), people.finished,
             people.unfinished, people.excluded, withdrawn, trials, plural(trials), timeouts);
    if (analysed->len > 0)
        page_add(report->page, "<p class=\"note\">In the analysis: <bdi>%s</bdi>.</p>\n",
                 analysed->str);
    judge_balance(report, &people, square);
    if (text_table_rows(remarks) > 1)
        page_text_table(report->page, remarks);
    if (timeouts > timeout_tolerance * trials)
        page_warn(report->page,
                  "%d of %d trials timed out. They have no time and no score, so a condition with "
                  "many of them looks faster and more accurate than it was.",
                  timeouts, trials);
    if (people.flagged > 0)
        page_warn(report->page,
                  "%d participant%s failed an attention check, and stay%s in the analysis until "
                  "excluded.",
                  people.flagged, plural(people.flagged), people.flagged == 1 ? "s" : "");
}

// Adds the condition's row, and gives its median frame time, or NaN.
static double add_frame_times(const Report *report, const char *label, TextTable *table) {
    g_autofree double *times = g_new(double, report->trials_end - report->trials);
    int count = 0;
    double dropped = 0;
    for (const ReportTrial *trial = report->trials; trial < report->trials_end; trial++) {
        if (trial->main && trial->condition.label == label && trial->frame_ms > 0) {
            times[count++] = trial->frame_ms;
            dropped += fmax(0, trial->dropped_frames);
        }
    }
    if (count == 0)
        return NAN;
    double median = numbers_quantile(times, count, 0.5),
           slowest = numbers_quantile(times, count, 1);
    text_table_add_all(table, NAMES(label, format_number(median, FORMAT_STATISTIC).text,
                                    format_number(slowest, FORMAT_STATISTIC).text,
                                    format_number(dropped / count, FORMAT_STATISTIC).text));
    return median;
}

void report_frames(Report *report) {
    g_autoptr(TextTable) table = text_table_new(4, 1);
    text_table_add_all(table, NAMES("condition", "median frame (ms)", "in the slowest trial (ms)",
                                    "dropped frames a trial"));
    double least = INFINITY, most = 0;
    const char *fastest = "", *slowest = "";
    for (guint i = 0; i < report->conditions->len; i++) {
        const char *label = report->conditions->pdata[i];
        double median = add_frame_times(report, label, table);
        fastest = median < least ? label : fastest;
        slowest = median > most ? label : slowest;
        least = fmin(least, median);
        most = fmax(most, median);
    }
    if (text_table_rows(table) == 1)
        return;
    page_section(report->page, "Frame times");
    page_text_table(report->page, table);
    if (most > least * (1 + frame_tolerance) && most > least + frame_tolerance_ms)
        page_warn(report->page,
                  "Frame times differed between conditions: a median of %s ms in “%s” against %s "
                  "ms in “%s”. A slower picture can itself change people's times and ratings.",
                  format_number(most, FORMAT_STATISTIC).text, slowest,
                  format_number(least, FORMAT_STATISTIC).text, fastest);
}
