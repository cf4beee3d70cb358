#include "trials/design/pane_order.h"

#include "db/records.h"
#include "trials/tasks/stimuli.h"

#include <string.h>

typedef struct {
    Step *step;
    int group[3]; // what is balanced by itself
    const char *truth;
    uint64_t lot;
} RankedTrial;

static uint64_t group_key(const Protocol *protocol, const Step *step, const Variant *variant) {
    uint64_t key = random_stream(protocol->seed, "panes").state;
    const int parts[] = {step->section->first_scene, variant->condition, variant->round,
                         variant->row_set, variant->staircase ? variant->row : 0};
    for (size_t i = 0; i < G_N_ELEMENTS(parts); i++)
        key = random_mix(key, (uint64_t)parts[i]);
    return key;
}

// Trials with one truth stay together, so that the right answer's place is balanced as well.
static int compare(const void *first, const void *second) {
    const RankedTrial *a = first, *b = second;
    int order = memcmp(a->group, b->group, sizeof a->group);
    order = order ? order : strcmp(a->truth, b->truth);
    return order ? order : (a->lot > b->lot) - (a->lot < b->lot);
}

void pane_order_rank(const Protocol *protocol, GArray *trials) {
    g_autoptr(GArray) ranked = g_array_new(FALSE, FALSE, sizeof(RankedTrial));
    for (guint i = 0; i < trials->len; i++) {
        Step *step = &g_array_index(trials, Step, i);
        const Variant *variant = step->variant;
        if (!variant->task->declared)
            continue;
        Random lots = {
            random_mix(random_mix(group_key(protocol, step, variant), (uint64_t)variant->row),
                       (uint64_t)step->repetition)};
        RankedTrial trial = {
            step,
            {variant->condition, variant->round, variant->staircase ? variant->row : 0},
            settings_text(variant->settings, "truth"),
            random_bits(&lots)};
        g_array_append_val(ranked, trial);
    }
    g_array_sort(ranked, compare);
    for (guint i = 0; i < ranked->len; i++) {
        RankedTrial *trial = &g_array_index(ranked, RankedTrial, i);
        bool follows = i > 0 && memcmp(trial->group, trial[-1].group, sizeof trial->group) == 0;
        trial->step->pane_rank = follows ? trial[-1].step->pane_rank + 1 : 0;
    }
}

void pane_order_settle(const Protocol *protocol, const Step *step, const Variant *variant, int slot,
                       int practised, Settings *settings) {
    g_autoptr(Arena) arena = arena_new();
    DeclaredPanes panes = stimuli_list(arena, variant->task, settings);
    int moving[MOST_PANES], count = 0;
    for (int i = 0; i < panes.count; i++)
        if (!panes.places[i].fixed)
            moving[count++] = i;
    if (count < 2 || *settings_text(settings, "panes.order"))
        return;
    // With counterbalanced rows, the same rows meet this condition once in each square.
    int turn =
        (slot - 1) / (variant->row_set == NO_VALUE ? protocol->group_count : protocol->square);
    uint64_t key = random_mix(group_key(protocol, step, variant), (uint64_t)(turn / count));
    Random random = {step->kind == STEP_TRIAL
                         ? random_mix(key, (uint64_t)(step->pane_rank / count))
                         : random_mix(random_mix(~key, (uint64_t)slot), (uint64_t)practised)};
    random_shuffle(&random, moving, (size_t)count, sizeof *moving);
    g_autoptr(GString) order = g_string_new(NULL);
    for (int i = 0, next = step->pane_rank + turn; i < panes.count; i++)
        g_string_append_printf(order, "%s%d", i ? "," : "",
                               1 + (panes.places[i].fixed ? i : moving[next++ % count]));
    settings_put(settings, "panes.order", order->str);
}
