#include "harness/check/review.h"

Review *review_new(const Study *study) {
    Arena *arena = arena_new();
    Review *review = arena_array(arena, Review, 1);
    *review = (Review){study->protocol, arena, .scores = arena_pointers(arena),
                       .reads = arena_keep(arena, g_hash_table_new(g_str_hash, g_str_equal),
                                           (GDestroyNotify)g_hash_table_unref)};
    review_settings(review);
    review_conditions(review);
    review_panes(review);
    review_pairs(review);
    review_staircases(review);
    review_answers(review);
    review_counts(review);
    review_translation(review);
    g_clear_pointer(&review->offscreen, offscreen_close);
    return review;
}

void review_free(Review *review) {
    g_clear_error(&review->no_renderer);
    g_clear_error(&review->failure);
    arena_free(review->arena);
}

Renderer *review_renderer(Review *review) {
    if (!review->offscreen && !review->no_renderer)
        review->offscreen = offscreen_open(&review->no_renderer);
    return review->offscreen ? offscreen_renderer(review->offscreen) : NULL;
}

GPtrArray *review_tasks(Review *review, const Section *section) {
    GPtrArray *tasks = arena_pointers(review->arena);
    g_autoptr(GHashTable) by_task = g_hash_table_new(NULL, NULL);
    for (int i = 0; i < section->variant_count; i++) {
        const Variant *variant = &section->variants[i];
        if (variant->practice)
            continue;
        GPtrArray *variants = g_hash_table_lookup(by_task, variant->task);
        if (!variants) {
            g_ptr_array_add(tasks, variants = arena_pointers(review->arena));
            g_hash_table_insert(by_task, (gpointer)variant->task, variants);
        }
        g_ptr_array_add(variants, (gpointer)variant);
    }
    return tasks;
}

const char *review_task_name(Review *review, const Section *section, const Task *task) {
    return section == review->protocol->main
               ? task->name
               : arena_format(review->arena, "%s (%s)", task->name, section->name);
}

Location review_task_location(const Review *review, const Variant *variant) {
    if (variant->task->declared)
        return variant->task->declared->map->where;
    Location where = settings_location(variant->settings, "tasks");
    return where.file ? where : protocol_key_location(review->protocol, CHOICES("settings"));
}

GPtrArray *changed_settings(Arena *arena, const Settings *settings) {
    GPtrArray *changed = arena_pointers(arena);
    g_autofree char *text = settings_changes(settings, NULL, NULL);
    g_auto(GStrv) lines = g_strsplit(text, "\n", -1);
    for (char **line = lines; *line; line++) {
        const Setting *setting =
            registry_find(settings_registry(settings), g_strdelimit(*line, "=", '\0'));
        if (setting)
            g_ptr_array_add(changed, (gpointer)setting);
    }
    return changed;
}
