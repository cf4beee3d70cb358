#include "shaders/sorting/boxes.h"

#include "base/arena.h"
#include "shaders/sorting/hulls.h"

enum {
    MOST_BANDS = 64,
    // Room for pairs is set aside once: for every pair of a small scene, and this many for each
    // object of a large one. It grows in the rare frame that needs more.
    PAIRS_RESERVED = 1 << 19,
    PAIRS_FOR_EACH = 64,
};

// One entry in the front list of `back` and in the back list of `front`.
typedef struct {
    int back, front;
    int next_of_back, next_of_front; // -1 ends a list
    bool firm; // a plane or a group demands it; the others give way in a cycle
} SortPair;

typedef struct {
    int front_list, back_list;
    int waiting, firmly_waiting; // for objects behind it that are not yet placed
    int visit;
    bool placed;
} SortNode;

typedef struct {
    PixelRect area;
    int item;
} SortEntry;

struct BoxSorter {
    Arena *arena;
    const Scene *scene;
    Slices *slices; // or NULL
    Silhouette *silhouettes;
    SortNode *nodes;
    Ranked *by_left, *scratch;
    SortEntry *band;
    int *banded; // the items of each band in turn, from left to right
    int *queue;
    SortPair *pairs;
    size_t pair_count, pair_capacity;
    int queued, visits;
    // The sort in hand.
    const View *view;
    const SortItem *items;
    int count;
};

BoxSorter *box_sorter_new(const Scene *scene, Slices *slices) {
    size_t count = slices ? most_items(scene->object_count) : scene->object_count;
    size_t capacity = MIN(count * count / 2, MAX(PAIRS_RESERVED, count * PAIRS_FOR_EACH)) + 1;
    Arena *arena = arena_new();
    BoxSorter *sorter = arena_array(arena, BoxSorter, 1);
    *sorter = (BoxSorter){
        arena,
        scene,
        slices,
        .silhouettes = arena_array(arena, Silhouette, count),
        .nodes = arena_array(arena, SortNode, count),
        .by_left = arena_array(arena, Ranked, count),
        .scratch = arena_array(arena, Ranked, count),
        .band = arena_array(arena, SortEntry, count),
        .banded = arena_array(arena, int, count *MOST_BANDS),
        .queue = arena_array(arena, int, count),
        .pairs = g_new(SortPair, capacity),
        .pair_capacity = capacity,
    };
    return sorter;
}

void box_sorter_free(BoxSorter *sorter) {
    g_free(sorter->pairs);
    arena_free(sorter->arena);
}

static void add_pair(BoxSorter *sorter, int first, int second, bool first_behind, bool firm) {
    if (sorter->pair_count == sorter->pair_capacity) {
        sorter->pair_capacity = 2 * sorter->pair_count + 1;
        sorter->pairs = g_renew(SortPair, sorter->pairs, sorter->pair_capacity);
    }
    int back = first_behind ? first : second, front = first_behind ? second : first;
    SortNode *behind = &sorter->nodes[back], *before = &sorter->nodes[front];
    sorter->pairs[sorter->pair_count] =
        (SortPair){back, front, behind->front_list, before->back_list, firm};
    behind->front_list = before->back_list = (int)sorter->pair_count++;
    before->waiting++;
    before->firmly_waiting += firm;
}

// No order is right for boxes that intersect. This one shows the most: what is nested goes first.
static bool goes_first(const SortItem *a, const SortItem *b, const Bounds *first,
                       const Bounds *second, Relation relation) {
    if (a->role != b->role)
        return a->role < b->role;
    if (2 * first->radius < second->radius && box_contains(second, first->centre))
        return true;
    if (2 * second->radius < first->radius && box_contains(first, second->centre))
        return false;
    return relation.first_behind;
}

static void relate(BoxSorter *sorter, int i, int j) {
    const SortItem *a = &sorter->items[i], *b = &sorter->items[j];
    if (a->object == b->object)
        return;
    bool overlap = silhouettes_overlap(&sorter->silhouettes[i], &sorter->silhouettes[j]);
    // The border of a revealed object reaches past its silhouette.
    if (!overlap && a->role != ROLE_REVEALED && b->role != ROLE_REVEALED)
        return;
    int group = sorter->scene->objects[a->object].group;
    if (group > 0 && group == sorter->scene->objects[b->object].group) {
        add_pair(sorter, i, j, a->object < b->object, true);
        return;
    }
    const Footprint *first = &sorter->view->footprints[a->object];
    const Footprint *second = &sorter->view->footprints[b->object];
    if (first->near > second->far) {
        add_pair(sorter, i, j, true, overlap);
        return;
    }
    DepthOrder verdict;
    if (sorter->slices && slices_compare(sorter->slices, a, b, &verdict)) {
        if (verdict.overlap)
            add_pair(sorter, i, j, verdict.first_behind, verdict.firm);
        return;
    }
    // Between like roles the shallowest cut decides, which hulls would seldom overrule.
    Relation relation = a->role != b->role ? hulls_relate(first, second)
                                           : boxes_relate(&first->bounds, &second->bounds);
    add_pair(sorter, i, j,
             relation.separate ? relation.first_behind
                               : goes_first(a, b, &first->bounds, &second->bounds, relation),
             relation.separate && overlap);
}

// A pair is met in every band that both reach, and taken in the one where their overlap begins.
static void sweep_band(BoxSorter *sorter, const int *members, int count, int bottom) {
    SortEntry *band = sorter->band;
    for (int i = 0; i < count; i++)
        band[i] = (SortEntry){sorter->items[members[i]].area, members[i]};
    for (int i = 0; i < count; i++) {
        PixelRect area = band[i].area;
        for (int j = i + 1; j < count && band[j].area.left < area.right; j++)
            if (rects_overlap(area, band[j].area) &
                (MAX(area.bottom, band[j].area.bottom) >= bottom))
                relate(sorter, MIN(band[i].item, band[j].item), MAX(band[i].item, band[j].item));
    }
}

// Cuts the screen into bands about twice as tall as an item, and sweeps each from left to right,
// so that the work grows with the number of overlaps and not with the number of pairs.
static void find_pairs(BoxSorter *sorter) {
    int64_t heights = 0;
    for (int i = 0; i < sorter->count; i++) {
        PixelRect area = sorter->items[i].area;
        heights += area.top - area.bottom;
        sorter->by_left[i] = (Ranked){area.left, i};
    }
    ranking_sort(sorter->by_left, sorter->scratch, sorter->count);
    int height = MAX(2 * heights / sorter->count, sorter->view->frame.height / MOST_BANDS + 1);
    int sizes[MOST_BANDS] = {0};
    for (int i = 0; i < sorter->count; i++) {
        int item = sorter->by_left[i].id;
        PixelRect area = sorter->items[item].area;
        for (int band = area.bottom / height; band * height < area.top; band++)
            sorter->banded[(size_t)band * sorter->count + sizes[band]++] = item;
    }
    for (int band = 0; band * height < sorter->view->frame.height; band++)
        sweep_band(sorter, sorter->banded + (size_t)band * sorter->count, sizes[band],
                   band * height);
}

static void enqueue(BoxSorter *sorter, int item) {
    sorter->nodes[item].placed = true;
    sorter->queue[sorter->queued++] = item;
}

// The farthest object that `item` still waits for, by a firm pair if it has any.
static int awaited(const BoxSorter *sorter, int item) {
    const SortNode *node = &sorter->nodes[item];
    int farthest = sorter->count;
    for (int i = node->back_list; i >= 0; i = sorter->pairs[i].next_of_front) {
        const SortPair *pair = &sorter->pairs[i];
        if (!sorter->nodes[pair->back].placed && (pair->firm || !node->firmly_waiting))
            farthest = MIN(farthest, pair->back);
    }
    return farthest;
}

// Everything left waits for something else, so following the back lists must come round. Of that
// cycle, the farthest object that breaks no firm pair goes next, or else the farthest.
static int break_cycle(BoxSorter *sorter, int start) {
    int visit = ++sorter->visits;
    for (; sorter->nodes[start].visit != visit; start = awaited(sorter, start))
        sorter->nodes[start].visit = visit;
    int best = start;
    for (int item = awaited(sorter, start); item != start; item = awaited(sorter, item)) {
        bool held = sorter->nodes[item].firmly_waiting,
             best_held = sorter->nodes[best].firmly_waiting;
        if (held != best_held ? best_held : item < best)
            best = item;
    }
    return best;
}

static void put_in_order(BoxSorter *sorter, SortItem *sorted) {
    sorter->queued = sorter->visits = 0;
    for (int i = 0; i < sorter->count; i++)
        if (!sorter->nodes[i].waiting)
            enqueue(sorter, i);
    for (int done = 0, unplaced = 0; done < sorter->count; done++) {
        if (done == sorter->queued) {
            while (sorter->nodes[unplaced].placed)
                unplaced++;
            enqueue(sorter, break_cycle(sorter, unplaced));
        }
        int item = sorter->queue[done];
        sorted[done] = sorter->items[item];
        for (int i = sorter->nodes[item].front_list; i >= 0; i = sorter->pairs[i].next_of_back) {
            SortNode *front = &sorter->nodes[sorter->pairs[i].front];
            front->firmly_waiting -= sorter->pairs[i].firm;
            if (--front->waiting == 0 && !front->placed)
                enqueue(sorter, sorter->pairs[i].front);
        }
    }
}

void box_sorter_sort(BoxSorter *sorter, const View *view, const SortItem *items, SortItem *sorted,
                     int count) {
    sorter->view = view;
    sorter->items = items;
    sorter->count = count;
    sorter->pair_count = 0;
    for (int i = 0; i < count; i++) {
        silhouette_find(&sorter->silhouettes[i], &view->footprints[items[i].object].bounds);
        sorter->nodes[i] = (SortNode){.front_list = -1, .back_list = -1};
    }
    find_pairs(sorter);
    put_in_order(sorter, sorted);
}
