#include "shaders/sorting/sorting.h"

#include "base/arena.h"
#include "shaders/sorting/boxes.h"

#include <string.h>

const Setting sorting_settings[] = {
    {"sorting", SETTING_CHOICE, .initial = "boxes", .choices = CHOICES("boxes", "centre", "none"),
     .help = "How translucent objects are ordered: by the planes between their boxes, by the depth "
             "of their centres, or as the scene lists them."},
    {0},
};

struct Sorter {
    Arena *arena;
    SortingMethod method;
    Slices *slices;          // or NULL
    Ranked *order, *scratch; // the last frame's objects, so that they stay nearly sorted
    int order_count;
    int *places;  // for each object, its item's index plus one during a sort, else 0
    int *leaders; // for each object, the first one of its group, or itself
    vec2s *sums;  // for each leader, the sum of its members' depths, and their number
    SortItem *copy;
    BoxSorter *boxes;
};

Sorter *sorter_new(const Scene *scene, SortingMethod method, Slices *slices) {
    int count = scene->object_count;
    Arena *arena = arena_new();
    Sorter *sorter = arena_array(arena, Sorter, 1);
    *sorter = (Sorter){
        .arena = arena,
        .method = method,
        .slices = slices,
        .order = arena_array(arena, Ranked, count),
        .scratch = arena_array(arena, Ranked, count),
        .places = arena_array(arena, int, count),
        .leaders = arena_array(arena, int, count),
        .sums = arena_array(arena, vec2s, count),
        .copy = arena_array(arena, SortItem, most_items(count)),
        .boxes = method == SORTING_BOXES ? box_sorter_new(scene, slices) : NULL,
    };
    g_autoptr(GHashTable) leaders = g_hash_table_new(NULL, NULL);
    for (int id = 0; id < count; id++) {
        gpointer group = GINT_TO_POINTER(scene->objects[id].group);
        if (scene->objects[id].group <= 0 || !g_hash_table_contains(leaders, group))
            g_hash_table_insert(leaders, group, GINT_TO_POINTER(id));
        sorter->leaders[id] = GPOINTER_TO_INT(g_hash_table_lookup(leaders, group));
    }
    return sorter;
}

void sorter_free(Sorter *sorter) {
    g_clear_pointer(&sorter->boxes, box_sorter_free);
    arena_free(sorter->arena);
}

// Keeps the objects that are still wanted in their old order, and adds the new ones.
static void renew_order(Sorter *sorter, const SortItem *items, int count) {
    for (int i = 0; i < count; i++)
        sorter->places[items[i].object] = -1;
    int kept = 0;
    for (int i = 0; i < sorter->order_count; i++)
        if (sorter->places[sorter->order[i].id]) {
            sorter->places[sorter->order[i].id] = 1;
            sorter->order[kept++] = sorter->order[i];
        }
    for (int i = 0; i < count; i++) {
        if (sorter->places[items[i].object] < 0)
            sorter->order[kept++].id = items[i].object;
        sorter->places[items[i].object] = i + 1;
    }
    sorter->order_count = kept;
}

// A group's members share one key, so their ids decide among them.
static void set_keys(Sorter *sorter, const View *view, const SortItem *items, int count) {
    for (int i = 0; i < count; i++)
        sorter->sums[sorter->leaders[items[i].object]] = glms_vec2_zero();
    for (int i = 0; i < count; i++) {
        vec2s *sum = &sorter->sums[sorter->leaders[items[i].object]];
        sum->x += view->footprints[items[i].object].bounds.centre.z;
        sum->y++;
    }
    for (int i = 0; i < count; i++) {
        vec2s sum = sorter->sums[sorter->leaders[sorter->order[i].id]];
        sorter->order[i].key = sorter->method == SORTING_NONE ? 0 : sum.x / sum.y;
    }
}

void sorter_sort(Sorter *sorter, const View *view, SortItem *items, int count) {
    if (!count)
        return;
    renew_order(sorter, items, count);
    set_keys(sorter, view, items, count);
    ranking_sort(sorter->order, sorter->scratch, count);
    for (int i = 0; i < count; i++) {
        int *place = &sorter->places[sorter->order[i].id];
        sorter->copy[i] = items[*place - 1];
        *place = 0;
    }
    if (sorter->boxes)
        box_sorter_sort(sorter->boxes, view, sorter->copy, items, count);
    else
        memcpy(items, sorter->copy, count * sizeof *items);
}

int sorter_untangle(Sorter *sorter, const View *view, SortItem *items, int count,
                    bool solids_fade) {
    while (sorter->slices && slices_split(sorter->slices, items, &count, solids_fade) && count) {
        memcpy(sorter->copy, items, count * sizeof *items);
        box_sorter_sort(sorter->boxes, view, sorter->copy, items, count);
    }
    return count;
}
