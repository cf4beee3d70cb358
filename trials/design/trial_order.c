#include "trials/design/trial_order.h"

#include "db/records.h"
#include "trials/design/counterbalance.h"

typedef struct {
    int variant, repetition;
} PlannedTrial;

typedef struct {
    const Protocol *protocol;
    const Section *section;
    GPtrArray *variants; // the measured ones
    int slot;
    bool interleaved;
    PlannedTrial *items;
    int count;
} TaskSet;

char *run_label(const Protocol *protocol, const Section *section, const Variant *variant) {
    const char *name = section->runs_of;
    if (!*name || g_str_equal(name, "row") || g_str_equal(name, "condition"))
        return g_strdup_printf("%d %d", *name == 'r' ? 0 : variant->condition,
                               *name == 'c' ? 0 : variant->row);
    for (int i = 0; variant->condition != NO_VALUE && i < protocol->factor_count; i++)
        if (g_str_equal(protocol->factors[i].name, name))
            return g_strdup_printf("%d", factor_level(&protocol->factors[i], variant->condition));
    if (g_strv_contains(protocol->variables, name))
        return g_strdup(variant->list ? trial_list_cell(variant->list, variant->row, name) : "");
    return registry_find(settings_registry(variant->settings), name)
               ? g_strdup(settings_text(variant->settings, name))
               : NULL;
}

// For each variant, the first one that has its label.
static int *run_classes(const TaskSet *set) {
    int *classes = g_new0(int, set->variants->len);
    g_autoptr(GHashTable) first = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    for (guint i = 0; i < set->variants->len; i++) {
        g_autofree char *label = run_label(set->protocol, set->section, set->variants->pdata[i]);
        if (label && !g_hash_table_contains(first, label))
            g_hash_table_insert(first, g_strdup(label), GUINT_TO_POINTER(i));
        classes[i] = label ? GPOINTER_TO_INT(g_hash_table_lookup(first, label)) : 0;
    }
    return classes;
}

// Draws the trials one by one. m trials of a class fit after o others, in runs of at most L, only
// if m <= L o. Once they do not, that class must come next; only a majority can be in that state.
static void shuffle_in_short_runs(TaskSet *set, Random *random) {
    g_autofree int *classes = run_classes(set);
    g_autofree int *left = g_new0(int, set->variants->len);
    for (int i = 0; i < set->count; i++)
        left[classes[set->items[i].variant]]++;
    int limit = set->section->longest_run, last = -1, run = 0, largest = 0, bound = set->count;
    for (int place = 0; place < set->count; place++) {
        int remaining = set->count - place, drawn, class;
        if (2 * bound >= remaining) {
            for (guint i = 0; i < set->variants->len; i++)
                largest = left[i] > left[largest] ? (int)i : largest;
            bound = left[largest];
        }
        int barred = run >= limit && left[last] < remaining ? last : -1;
        bool forced =
            largest != barred && left[largest] > (gint64)limit * (remaining - left[largest]);
        do {
            drawn = place + random_below(random, remaining);
            class = classes[set->items[drawn].variant];
        } while (forced ? class != largest : class == barred);
        PlannedTrial item = set->items[drawn];
        set->items[drawn] = set->items[place];
        set->items[place] = item;
        left[class]--;
        run = class == last ? run + 1 : 1;
        last = class;
    }
}

static void shuffle(TaskSet *set, bool wanted, Random *random) {
    const Section *section = set->section;
    for (int first = 0, end = 0; wanted && !section->whole_blocks && first < set->count;
         first = end) {
        while (end < set->count && set->items[end].repetition == set->items[first].repetition)
            end++;
        random_shuffle(random, set->items + first, (size_t)(end - first), sizeof(PlannedTrial));
    }
    // Within a repetition the last of a few conditions could be foreseen, so they are always mixed.
    if (!set->interleaved && !(wanted && section->whole_blocks))
        return;
    if (section->longest_run)
        shuffle_in_short_runs(set, random);
    else
        random_shuffle(random, set->items, (size_t)set->count, sizeof(PlannedTrial));
}

static int *permutation(Random *random, int count) {
    int *order = g_new0(int, count);
    for (int i = 0; i < count; i++)
        order[i] = i;
    random_shuffle(random, order, (size_t)count, sizeof *order);
    return order;
}

// Every `size` showings make a Latin square, and the next ones a new one.
static Random square_stream(Showing showing, const char *purpose, int row, int size) {
    return random_stream(
        random_mix(random_mix(showing.key, (uint64_t)row), (uint64_t)(showing.count / size)),
        purpose);
}

// Exchanging rows for one another keeps the counts and the runs only if they are all alike.
static bool rows_can_rotate(const TaskSet *set) {
    const Variant *first = set->variants->pdata[0];
    for (guint i = 0; i < set->variants->len; i++)
        if (((const Variant *)set->variants->pdata[i])->repetitions != first->repetitions)
            return false;
    return !set->section->longest_run || !*set->section->runs_of;
}

// The participants of one square share a shuffle, in which each has other rows in the places.
static void rotate_rows(TaskSet *set, Showing showing, bool shuffled) {
    int size = (int)set->variants->len;
    Random random = square_stream(showing, "rows", 0, size);
    shuffle(set, shuffled, &random);
    g_autofree int *symbols = permutation(&random, size);
    for (PlannedTrial *item = set->items; item < set->items + set->count; item++)
        item->variant = symbols[(item->variant + showing.count) % size];
}

// Each of a row's scenes comes equally often as its first trial, its second and so on.
static void rotate_scenes(TaskSet *set, Showing showing) {
    g_autoptr(Arena) arena = arena_new();
    int **next = arena_array(arena, int *, set->variants->len);
    for (guint i = 0; i < set->variants->len; i++) {
        const Variant *variant = set->variants->pdata[i];
        int size = variant->repetitions;
        Random random = square_stream(showing, "repetitions", (int)i, size);
        g_autofree int *symbols = permutation(&random, size);
        next[i] = arena_keep(arena, permutation(&random, size), g_free);
        for (int j = 0; j < size; j++)
            next[i][j] = symbols[(next[i][j] + showing.count) % size];
    }
    for (PlannedTrial *item = set->items; item < set->items + set->count; item++)
        item->repetition = *next[item->variant]++;
}

static void put_in_order(TaskSet *set, Random *own) {
    const Variant *first = set->variants->pdata[0];
    bool shuffled = set->section->shuffle || first->staircase;
    if (!set->section->rotates_places) {
        shuffle(set, shuffled, own);
        return;
    }
    Showing showing =
        counterbalance_showing(set->protocol, set->section, first, set->slot, set->interleaved);
    if ((shuffled || set->interleaved) && rows_can_rotate(set))
        rotate_rows(set, showing, shuffled);
    else
        shuffle(set, shuffled, own);
    rotate_scenes(set, showing);
}

GArray *trial_order(const Protocol *protocol, const GPtrArray *variants, Step model, int slot,
                    bool interleaved, Random *own) {
    g_autoptr(GPtrArray) measured = g_ptr_array_new();
    int most = 0;
    for (guint i = 0; i < variants->len; i++) {
        const Variant *variant = variants->pdata[i];
        most = MAX(most, variant->repetitions);
        if (variant->repetitions)
            g_ptr_array_add(measured, (gpointer)variant);
    }
    g_autoptr(GArray) items = g_array_new(FALSE, FALSE, sizeof(PlannedTrial));
    for (PlannedTrial item = {0}; item.repetition < most; item.repetition++)
        for (item.variant = 0; item.variant < (int)measured->len; item.variant++)
            if (item.repetition < ((const Variant *)measured->pdata[item.variant])->repetitions)
                g_array_append_val(items, item);
    TaskSet set = {protocol,       model.section, measured,
                   slot,           interleaved,   (PlannedTrial *)items->data,
                   (int)items->len};
    if (set.count)
        put_in_order(&set, own);
    GArray *trials = g_array_new(FALSE, FALSE, sizeof(Step));
    for (int i = 0; i < set.count; i++) {
        model.variant = measured->pdata[set.items[i].variant];
        model.repetition = set.items[i].repetition;
        g_array_append_val(trials, model);
    }
    return trials;
}
