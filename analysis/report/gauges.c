// Where on a stimulus the gauges were set wrongly, in each condition.
#include "analysis/report/report.h"

#include "analysis/data/notes.h"

#include <math.h>

enum {
    MOST_PANELS = 24 // of each task
};

// All settings at one place. Its normal is their sum, and its error the sum of theirs.
typedef struct {
    GaugeSpot spot;
    int count, scored;
} GaugeSum;

// One picture in one condition.
typedef struct {
    const char *picture;
    Condition condition;
    GArray *sums;
    int trials, order; // `order` is that in which the pictures were first met
} GaugeGroup;

static void add_setting(GaugeGroup *group, RowSource *source) {
    double cells[5];
    const char *const names[] = {"place_x", "place_y", "slant", "tilt", "angular_error"};
    for (int i = 0; i < 5; i++)
        cells[i] = report_number(source, source_find(source, names[i]));
    if (isnan(cells[0] + cells[1] + cells[2] + cells[3]))
        return;
    GaugeSum *sum = (GaugeSum *)group->sums->data, *end = sum + group->sums->len;
    while (sum < end && hypot(sum->spot.x - cells[0], sum->spot.y - cells[1]) > 1e-3)
        sum++;
    if (sum == end) {
        g_array_append_vals(group->sums, &(GaugeSum){{cells[0], cells[1]}}, 1);
        sum = &g_array_index(group->sums, GaugeSum, group->sums->len - 1);
    }
    double slant = cells[2] * G_PI / 180, tilt = cells[3] * G_PI / 180;
    sum->spot.normal[0] += sin(slant) * cos(tilt);
    sum->spot.normal[1] += sin(slant) * sin(tilt);
    sum->spot.normal[2] += cos(slant);
    sum->spot.error += isnan(cells[4]) ? 0 : cells[4];
    sum->scored += !isnan(cells[4]);
    sum->count++;
    group->trials++;
}

static GPtrArray *load_groups(Report *report, const char *task, Arena *arena) {
    GPtrArray *groups = arena_pointers(arena), *pictures = arena_pointers(arena);
    g_autoptr(GHashTable) index = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    g_autoptr(RowSource) source = report_open(report, RESULTS_TRIALS);
    while (source && report_next(report, source)) {
        const char *picture = report_text(report, source, "thumbnail");
        if (!*picture || !g_str_equal(source_cell(source, "task"), task))
            continue;
        Condition condition = report_condition(report, source);
        g_autofree char *key = g_strconcat(picture, condition.label, NULL);
        GaugeGroup *group = g_hash_table_lookup(index, key);
        if (!group) {
            group = arena_array(arena, GaugeGroup, 1);
            *group = (GaugeGroup){picture, condition, arena_list(arena, sizeof(GaugeSum)),
                                  .order = place_in(pictures, picture)};
            g_hash_table_insert(index, g_steal_pointer(&key), group);
            g_ptr_array_add(groups, group);
        }
        add_setting(group, source);
    }
    return groups;
}

static int most_trials_first(gconstpointer first, gconstpointer second) {
    const GaugeGroup *a = *(GaugeGroup *const *)first, *b = *(GaugeGroup *const *)second;
    return a->trials != b->trials ? b->trials - a->trials : a->order - b->order;
}

static int by_picture(gconstpointer first, gconstpointer second) {
    const GaugeGroup *a = *(GaugeGroup *const *)first, *b = *(GaugeGroup *const *)second;
    if (a->order != b->order)
        return a->order - b->order;
    return (a->condition.order > b->condition.order) - (a->condition.order < b->condition.order);
}

static bool all_scored(const GPtrArray *groups) {
    for (guint i = 0; i < groups->len; i++) {
        const GArray *sums = ((const GaugeGroup *)groups->pdata[i])->sums;
        for (guint j = 0; j < sums->len; j++)
            if (!g_array_index(sums, GaugeSum, j).scored)
                return false;
    }
    return true;
}

// The spread is the angle whose cosine is the mean resultant length.
static GaugeSpot mean_of(GaugeSum sum, bool scored) {
    double *normal = sum.spot.normal, length = hypot(hypot(normal[0], normal[1]), normal[2]);
    for (int i = 0; i < 3; i++)
        normal[i] /= fmax(length, 1e-9);
    sum.spot.error =
        scored ? sum.spot.error / sum.scored : acos(fmin(length / sum.count, 1)) * 180 / G_PI;
    return sum.spot;
}

static GaugePanel panel_of(Report *report, const GaugeGroup *group, bool scored, Arena *arena) {
    GError *error = NULL;
    gsize size = 0;
    const guchar *png = arena_keep(
        arena, results_thumbnail(report->input->store, group->picture, &size, &error), g_free);
    page_fail(report->page, error);
    GaugeSpot *spots = arena_array(arena, GaugeSpot, group->sums->len);
    for (guint i = 0; i < group->sums->len; i++)
        spots[i] = mean_of(g_array_index(group->sums, GaugeSum, i), scored);
    const char *label = group->condition.label;
    return (GaugePanel){arena_format(arena, "%s%s%d setting%s", label, *label ? ": " : "",
                                     group->trials, plural(group->trials)),
                        png, size, spots, (int)group->sums->len};
}

static void add_map(Report *report, const char *task, GPtrArray *groups, Arena *arena) {
    int all = (int)groups->len;
    g_ptr_array_sort(groups, most_trials_first);
    g_ptr_array_set_size(groups, MIN(all, MOST_PANELS));
    g_ptr_array_sort(groups, by_picture);
    bool scored = all_scored(groups);
    GaugePanel *panels = arena_array(arena, GaugePanel, groups->len);
    GaugeFigure figure = {panels, (int)groups->len,
                          scored ? "mean angular error" : "spread of the settings", 10};
    for (int i = 0; i < figure.panel_count; i++) {
        const GaugeGroup *group = groups->pdata[i];
        figure.conditions += group->order == ((const GaugeGroup *)groups->pdata[0])->order;
        panels[i] = panel_of(report, group, scored, arena);
        for (int j = 0; j < panels[i].spot_count; j++)
            figure.largest = fmax(figure.largest, 10 * ceil(panels[i].spots[j].error / 10));
    }
    const char *caption = arena_format(
        arena,
        "The mean gauge at each place in %s, coloured by the %s. A 3D scene is drawn in plain grey "
        "relief, whatever its shading.%s",
        task, figure.scale,
        all > MOST_PANELS ? arena_format(arena,
                                         " These are the %d of %d stimuli and conditions "
                                         "with the most settings.",
                                         MOST_PANELS, all)
                          : "");
    page_figure(report->page, (Figure){.gauges = &figure}, arena_format(arena, "%s: gauges", task),
                caption);
}

void report_gauges(Report *report) {
    g_autoptr(Arena) arena = arena_new();
    for (int i = 0, drawn = 0; i < report->study->task_count; i++) {
        const TaskRecord *task = &report->study->tasks[i];
        GPtrArray *groups =
            g_strcmp0(task->response, "gauge") == 0 ? load_groups(report, task->name, arena) : NULL;
        if (!groups || !groups->len)
            continue;
        if (drawn++ == 0)
            page_section(report->page, "Gauge maps");
        add_map(report, task->name, groups, arena);
    }
}
