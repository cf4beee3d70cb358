// Whether people got faster or slower: from block to block, and from trial to trial within one.
#include "analysis/report/report.h"

#include "analysis/data/subsets.h"
#include "analysis/report/measure.h"

#include <string.h>

typedef struct {
    double sum;
    int count, seen;
} Series;

static bool is_timed(const ReportTrial *trial) {
    return trial->main && trial->time_s > 0;
}

// The trials of the same task and condition: everyone's, or only this participant's.
static Series *series_of(GHashTable *table, const ReportTrial *trial, bool own) {
    g_autofree char *key =
        g_strjoin("\n", trial->task, trial->condition.label, own ? trial->participant : "", NULL);
    Series *series = g_hash_table_lookup(table, key);
    if (!series)
        g_hash_table_insert(table, g_steal_pointer(&key), series = g_new0(Series, 1));
    return series;
}

static GHashTable *sum_series(const Report *report, bool own, int *longest) {
    GHashTable *table = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free);
    for (const ReportTrial *trial = report->trials; trial < report->trials_end; trial++) {
        if (!is_timed(trial))
            continue;
        Series *series = series_of(table, trial, own);
        series->sum += trial->time_s;
        series->count++;
        *longest = MAX(*longest, series->count);
    }
    return table;
}

// Times as a percentage of their series' mean, by block or else by the part of the series.
static Dataset *relative_times(const Report *report, bool by_block) {
    int longest = 0;
    g_autoptr(GHashTable) table = sum_series(report, !by_block, &longest);
    const char *const *parts = longest > 2 ? NAMES("first third", "middle third", "last third")
                                           : NAMES("first trial", "second trial");
    int part_count = longest > 2 ? 3 : 2;
    g_autoptr(Aggregation) aggregation = aggregation_new("relative time");
    aggregation->simulated = report->study->simulated;
    aggregation_add_key(aggregation, "participant", KEY_SUBJECT, false);
    aggregation_add_key(aggregation, by_block ? "block" : "practice", KEY_WITHIN, false);
    for (const ReportTrial *trial = report->trials; trial < report->trials_end; trial++) {
        Series *series = is_timed(trial) ? series_of(table, trial, !by_block) : NULL;
        if (!series || (!by_block && series->count < part_count))
            continue;
        g_autofree char *level = by_block
                                     ? g_strdup_printf("block %d", trial->block)
                                     : g_strdup(parts[series->seen++ * part_count / series->count]);
        aggregate_add(aggregation_find(aggregation, NAMES(trial->participant, level), 0),
                      100 * trial->time_s * series->count / series->sum);
    }
    return aggregation_only_dataset(aggregation);
}

static void add_order(Report *report) {
    g_autoptr(Dataset) data = relative_times(report, true);
    page_add(report->page, "<h3>From block to block</h3>\n");
    bool varied = data && strcmp(report->study->ordering, "fixed") != 0;
    g_autoptr(Findings) findings = varied ? order_findings(data, report->study->group_count) : NULL;
    if (!findings) {
        page_add(report->page, "<p>Not tested. Telling the effect of order from that of the "
                               "conditions takes several blocks, varied orders and a few "
                               "participants in each group.</p>\n");
        return;
    }
    page_add(report->page, "<p>Each time is taken as a percentage of everyone's mean for its task "
                           "and condition, which leaves the effect of the block's place. Whatever "
                           "always came in the same place is removed with it.</p>\n");
    measure_figure(report, data,
                   &(Measure){.words = "relative time",
                              .topic = "order",
                              .axis = "Time (% of the mean for the task and condition)"});

    page_sentences(report->page, findings->sentences, "apa");
    page_sentences(report->page, findings->notes, "note");
    page_sentences(report->page, data->notes, "note");
}

typedef struct {
    double sum, squares;
    int count;
} ScenePlaces;

// The intraclass correlation of a scene's place in its series: 1 if everyone met it at the same
// place, and about 0 if places were shuffled. It is 1 too if nobody shared a scene.
static double place_agreement(GHashTable *scenes) {
    ScenePlaces all = {0};
    double within = 0;
    GHashTableIter iterator;
    g_hash_table_iter_init(&iterator, scenes);
    for (gpointer value; g_hash_table_iter_next(&iterator, NULL, &value);) {
        const ScenePlaces *scene = value;
        within += scene->squares - scene->sum * scene->sum / scene->count;
        all = (ScenePlaces){all.sum + scene->sum, all.squares + scene->squares,
                            all.count + scene->count};
    }
    int freedom = all.count - (int)g_hash_table_size(scenes);
    if (freedom < 1)
        return all.count > 0;
    double total = all.squares - all.sum * all.sum / all.count;
    return 1 - within / freedom / (total / (all.count - 1));
}

static bool scenes_keep_places(const Report *report, const char *task) {
    const double most_agreement = 0.4; // two repetitions, each shuffled by itself, give 0.75
    g_autoptr(GHashTable) table = sum_series(report, true, &(int){0});
    g_autoptr(GHashTable) scenes = g_hash_table_new_full(NULL, NULL, NULL, g_free);
    for (const ReportTrial *trial = report->trials; trial < report->trials_end; trial++) {
        Series *series = is_timed(trial) && g_str_equal(trial->task, task)
                             ? series_of(table, trial, true)
                             : NULL;
        if (!series || series->count < 2)
            continue;
        ScenePlaces *scene = g_hash_table_lookup(scenes, trial->seed);
        if (!scene)
            g_hash_table_insert(scenes, (gpointer)trial->seed, scene = g_new0(ScenePlaces, 1));
        double place = (series->seen++ + 0.5) / series->count;
        *scene =
            (ScenePlaces){scene->sum + place, scene->squares + place * place, scene->count + 1};
    }
    return place_agreement(scenes) > most_agreement;
}

// The design says whether places rotate. If they do not, the data say whether a shuffle made up for
// it.
static const char *confounding_remedy(const Report *report) {
    const char *design = report->study->design;
    if (strstr(design, "trials main: scenes and rows rotate through the places\n"))
        return NULL;
    bool rotated = strstr(design, "trials main: scenes rotate through the places\n") != NULL;
    for (int i = 0; i < report->study->task_count; i++)
        if (scenes_keep_places(report, report->study->tasks[i].name))
            return rotated ? "shuffle: true" : "rotate_places: true, as in edition 2,";
    return NULL;
}

static void add_learning(Report *report) {
    page_add(report->page, "<h3>From trial to trial</h3>\n");
    g_autoptr(Dataset) data = relative_times(report, false);
    if (!data) {
        page_add(report->page,
                 "<p>Not tested. That takes a task that is repeated within a condition.</p>\n");
        return;
    }
    const char *remedy = confounding_remedy(report);
    page_add(report->page,
             "<p>Each time is taken as a percentage of the participant's own mean "
             "for its task and condition, which leaves the effect of %s.</p>\n",
             remedy ? "the trial's place" : "practice");
    if (remedy)
        page_add(report->page,
                 "<p><b>Not tested: this report cannot tell practice and scenes apart.</b> Each "
                 "scene came "
                 "at the same place in its block for everybody, or nearly, so a change from first "
                 "to last may "
                 "only mean that some scenes are harder. In a new study, %s lets the scenes take "
                 "turns.</p>\n",
                 remedy);
    measure_figure(
        report, data,
        &(Measure){.words = "relative time",
                   .topic = "learning",
                   .axis = "Time (% of the participant's mean for the task and condition)"});
    if (!remedy)
        findings_free(measure_test(report, data, anova_findings, data->notes));
    page_sentences(report->page, data->notes, "note");
}

static bool has_several_blocks(const Report *report) {
    int block = 0;
    for (const ReportTrial *trial = report->trials; trial < report->trials_end; trial++) {
        if (trial->main && block && trial->block != block)
            return true;
        block = trial->main ? trial->block : block;
    }
    return false;
}

void report_order(Report *report) {
    if (report->conditions->len == 0)
        return;
    page_section(report->page, "Order and learning");
    if (has_several_blocks(report))
        add_order(report);
    add_learning(report);
}
