#include "harness/study/samples.h"

bool samples_all(G_GNUC_UNUSED const Settings *settings) {
    return true;
}

static char *key_of(const UpcomingTrial *trial) {
    const Variant *variant = trial->variant;
    const char *const ignored[] = {"instructions",
                                   settings_given(variant->settings, "seed") ? NULL : "seed", NULL};
    g_autofree char *changes = settings_changes(trial->settings, ignored, NULL);
    return g_strdup_printf("%s\n%d\n%s", variant->task->name, variant->condition, changes);
}

static GArray *keep_distinct(GArray *trials) {
    g_autoptr(GHashTable) seen = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    UpcomingTrial *all = (UpcomingTrial *)trials->data;
    guint kept = 0;
    for (guint i = 0; i < trials->len; i++)
        if (g_hash_table_add(seen, key_of(&all[i]))) {
            UpcomingTrial repeat = all[kept];
            all[kept++] = all[i];
            all[i] = repeat;
        }
    return g_array_set_size(trials, kept);
}

GArray *samples_of_study(const Protocol *protocol, UpcomingFilter wanted) {
    // Sides and right answers are dealt across participants, so one of a group may not meet all.
    const int of_each_group = 6;
    int slots = MAX(protocol->rotates_rows ? protocol->condition_count : 0,
                    of_each_group * protocol->group_count);
    return keep_distinct(upcoming_of_study(protocol, MIN(slots, protocol->participants), wanted));
}

GArray *samples_of_run(const Progress *progress, UpcomingFilter wanted) {
    return keep_distinct(upcoming_of_run(progress, wanted));
}

static double place_in_cell(const UpcomingTrial *trial) {
    const Staircase *staircase = trial->variant->staircase;
    return staircase ? settings_number(trial->settings, staircase->setting) : trial->variant->row;
}

static int by_place(const void *left, const void *right) {
    double a = place_in_cell(*(UpcomingTrial *const *)left);
    double b = place_in_cell(*(UpcomingTrial *const *)right);
    return (a > b) - (a < b);
}

GPtrArray *samples_spread(const GArray *samples, guint most) {
    g_autoptr(GPtrArray) cells = g_ptr_array_new_with_free_func((GDestroyNotify)g_ptr_array_unref);
    g_autoptr(GHashTable) by_name = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    for (guint i = 0; i < samples->len; i++) {
        UpcomingTrial *trial = &g_array_index(samples, UpcomingTrial, i);
        const Variant *variant = trial->variant;
        g_autofree char *name =
            g_strdup_printf("%s\n%d\n%s", variant->task->name, variant->condition,
                            variant->staircase ? variant->staircase->name : "");
        GPtrArray *cell = g_hash_table_lookup(by_name, name);
        if (!cell) {
            cell = g_ptr_array_new();
            g_ptr_array_add(cells, cell);
            g_hash_table_insert(by_name, g_steal_pointer(&name), cell);
        }
        g_ptr_array_add(cell, trial);
    }
    GPtrArray *spread = g_ptr_array_new();
    for (guint i = 0; i < cells->len; i++) {
        GPtrArray *cell = cells->pdata[i];
        g_ptr_array_sort(cell, by_place);
        guint count = MIN(most, cell->len);
        for (guint j = 0; j < count; j++)
            g_ptr_array_add(spread, cell->pdata[j ? j * (cell->len - 1) / (count - 1) : 0]);
    }
    return spread;
}
