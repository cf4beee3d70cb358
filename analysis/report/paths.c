// The ways that participants walked, on the floor plans that they walked in.
#include "analysis/report/report.h"

#include <string.h>

enum {
    MOST_PLANS = 6 // of each task
};

typedef struct {
    PlanPanel plan;
    GPtrArray *trials; // all of one task
} PathScene;

// Rows of one trial come together, and in the order of the report's trials.
typedef struct {
    RowSource *source;
    int participant, attempt; // columns
    const ReportTrial *trial;
} PathCursor;

static PathScene *scene_new(const ReportTrial *trial) {
    PathScene *scene = g_new(PathScene, 1);
    *scene = (PathScene){
        {g_strconcat("Scene ", trial->seed, NULL), g_array_new(FALSE, FALSE, sizeof(Point)),
         g_array_new(FALSE, FALSE, sizeof(Point)), g_array_new(FALSE, FALSE, sizeof(PlanPath))},
        g_ptr_array_new()};
    g_ptr_array_add(scene->trials, (gpointer)trial);
    return scene;
}

static void scene_free(gpointer data) {
    PathScene *scene = data;
    g_free(scene->plan.title);
    g_array_unref(scene->plan.walls);
    g_array_unref(scene->plan.targets);
    g_array_unref(scene->plan.tracks);
    g_ptr_array_unref(scene->trials);
    g_free(scene);
}

static const ReportTrial *first_trial(const PathScene *scene) {
    return scene->trials->pdata[0];
}

static PathCursor cursor_start(const Report *report, RowSource *source) {
    return (PathCursor){source, source_find(source, "participant"), source_find(source, "attempt"),
                        report->trials};
}

// Moves to the next row and gives its trial, or NULL at the end.
static const ReportTrial *cursor_next(Report *report, PathCursor *cursor) {
    if (!report_next(report, cursor->source))
        return NULL;
    for (; cursor->trial < report->trials_end; cursor->trial++)
        if (cursor->trial->attempt == report_number(cursor->source, cursor->attempt) &&
            strcmp(cursor->trial->participant, source_text(cursor->source, cursor->participant)) ==
                0)
            return cursor->trial;
    return NULL;
}

static bool same_points(const GArray *a, const GArray *b) {
    return a->len == b->len && (a->len == 0 || !memcmp(a->data, b->data, a->len * sizeof(Point)));
}

// A factor may change the building, so equal seeds are not enough to share a plan.
static gboolean is_same_scene(gconstpointer first, gconstpointer second) {
    const PathScene *a = first, *b = second;
    return first_trial(a)->task == first_trial(b)->task &&
           first_trial(a)->seed == first_trial(b)->seed &&
           same_points(a->plan.walls, b->plan.walls) &&
           same_points(a->plan.targets, b->plan.targets);
}

static guint hash_scene(gconstpointer scene) {
    return g_str_hash(first_trial(scene)->seed);
}

static void file_scene(GPtrArray *scenes, GHashTable *index, PathScene *scene) {
    PathScene *known = g_hash_table_lookup(index, scene);
    if (known) {
        g_ptr_array_add(known->trials, (gpointer)first_trial(scene));
        scene_free(scene);
    } else {
        g_hash_table_add(index, scene);
        g_ptr_array_add(scenes, scene);
    }
}

static void load_scenes(Report *report, GPtrArray *scenes) {
    g_autoptr(RowSource) source = report_open(report, RESULTS_PLAN_LINES);
    if (!source)
        return;
    PathCursor cursor = cursor_start(report, source);
    int kind = source_find(source, "kind");
    int x[] = {source_find(source, "x1"), source_find(source, "x2")};
    int z[] = {source_find(source, "z1"), source_find(source, "z2")};
    g_autoptr(GHashTable) index = g_hash_table_new(hash_scene, is_same_scene);
    PathScene *scene = NULL;
    for (const ReportTrial *trial; (trial = cursor_next(report, &cursor));) {
        if (scene && first_trial(scene) != trial)
            file_scene(scenes, index, g_steal_pointer(&scene));
        if (!scene)
            scene = scene_new(trial);
        bool wall = strcmp(source_text(source, kind), "wall") == 0;
        for (int end = 0; end <= wall; end++) {
            Point point = {report_number(source, x[end]), report_number(source, z[end])};
            g_array_append_val(wall ? scene->plan.walls : scene->plan.targets, point);
        }
    }
    if (scene)
        file_scene(scenes, index, scene);
}

// `tracks` maps each trial that is drawn to its points.
static void load_tracks(Report *report, GHashTable *tracks) {
    g_autoptr(RowSource) source = report_open(report, RESULTS_PATHS);
    if (!source)
        return;
    PathCursor cursor = cursor_start(report, source);
    int x = source_find(source, "x"), z = source_find(source, "z");
    for (const ReportTrial *trial; (trial = cursor_next(report, &cursor));) {
        GArray *points = g_hash_table_lookup(tracks, trial);
        if (!points)
            continue;
        Point point = {report_number(source, x), report_number(source, z)};
        const Point *last = points->len ? &g_array_index(points, Point, points->len - 1) : NULL;
        if (!last || last->x != point.x || last->y != point.y)
            g_array_append_val(points, point);
    }
}

// The plans of one task that are drawn, and the conditions that their colours stand for.
typedef struct {
    const char *task;
    GPtrArray *plans, *colours;
    int scene_count;
} PlanSelection;

static PlanSelection choose_plans(const GPtrArray *scenes, const char *task, GHashTable *tracks,
                                  Arena *arena) {
    PlanSelection choice = {task, arena_pointers(arena)};
    g_autoptr(GPtrArray) chosen = g_ptr_array_new();
    g_autoptr(GArray) conditions = g_array_new(FALSE, FALSE, sizeof(Condition));
    for (guint i = 0; i < scenes->len; i++) {
        PathScene *scene = scenes->pdata[i];
        if (strcmp(first_trial(scene)->task, task) != 0 || choice.scene_count++ >= MOST_PLANS)
            continue;
        g_ptr_array_add(chosen, scene);
        for (guint j = 0; j < scene->trials->len; j++)
            g_array_append_vals(conditions, &((ReportTrial *)scene->trials->pdata[j])->condition,
                                1);
    }
    choice.colours =
        arena_keep(arena, condition_labels(conditions), (GDestroyNotify)g_ptr_array_unref);
    for (guint i = 0; i < chosen->len; i++) {
        PathScene *scene = chosen->pdata[i];
        g_ptr_array_add(choice.plans, &scene->plan);
        for (guint j = 0; j < scene->trials->len; j++) {
            ReportTrial *trial = scene->trials->pdata[j];
            PlanPath track = {place_in(choice.colours, trial->condition.label),
                              arena_list(arena, sizeof(Point))};
            g_array_append_val(scene->plan.tracks, track);
            g_hash_table_insert(tracks, trial, track.points);
        }
    }
    return choice;
}

// How many of the drawn trials' cameras moved, or else how many stayed at the start.
static int count_tracks(const PlanSelection *choice, bool moved) {
    int count = 0;
    for (guint i = 0; i < choice->plans->len; i++) {
        const GArray *tracks = ((const PlanPanel *)choice->plans->pdata[i])->tracks;
        for (guint j = 0; j < tracks->len; j++)
            count += (g_array_index(tracks, PlanPath, j).points->len > 1) == moved;
    }
    return count;
}

static void add_figure(Report *report, const PlanSelection *choice) {
    PathFigure paths = {(const PlanPanel *const *)choice->plans->pdata, (int)choice->plans->len,
                        (const char *const *)choice->colours->pdata, (int)choice->colours->len};
    g_autofree char *name = g_strconcat(choice->task, ": paths", NULL);
    g_autoptr(GString) caption = g_string_new(NULL);
    g_string_printf(caption, "Paths in %s, a line for each trial, in %d of %d scene%s%s.",
                    choice->task, paths.plan_count, choice->scene_count,
                    plural(choice->scene_count),
                    paths.plan_count < choice->scene_count ? " (those with the most trials)" : "");
    int stayed = count_tracks(choice, false);
    if (stayed > 0)
        g_string_append_printf(caption,
                               " In %d of these %d trials the participant never left the start.",
                               stayed, stayed + count_tracks(choice, true));
    page_figure(report->page, (Figure){.paths = &paths}, name, caption->str);
}

static int busiest_first(gconstpointer a, gconstpointer b) {
    return (int)(*(PathScene *const *)b)->trials->len - (int)(*(PathScene *const *)a)->trials->len;
}

void report_paths(Report *report) {
    g_autoptr(GPtrArray) scenes = g_ptr_array_new_with_free_func(scene_free);
    load_scenes(report, scenes);
    if (scenes->len == 0)
        return;
    g_ptr_array_sort(scenes, busiest_first);
    g_autoptr(GHashTable) tracks = g_hash_table_new(NULL, NULL);
    g_autoptr(Arena) arena = arena_new();
    GArray *choices = arena_list(arena, sizeof(PlanSelection));
    for (int i = 0; i < report->study->task_count; i++) {
        PlanSelection choice = choose_plans(scenes, report->study->tasks[i].name, tracks, arena);
        g_array_append_val(choices, choice);
    }
    load_tracks(report, tracks);
    for (guint i = 0, drawn = 0; i < choices->len; i++) {
        const PlanSelection *choice = &g_array_index(choices, PlanSelection, i);
        if (count_tracks(choice, true) == 0)
            continue;
        if (drawn++ == 0)
            page_section(report->page, "Paths");
        add_figure(report, choice);
    }
}
