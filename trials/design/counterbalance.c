#include "trials/design/counterbalance.h"

#include "db/records.h"
#include "trials/design/latin_square.h"

enum {
    MOST_FACTORS = 10 // each has two levels or more, and there are at most 2^10 conditions
};

// Within-subject factors whose combinations are ordered together. Layers nest, outermost first.
typedef struct {
    const Factor *factors[MOST_FACTORS];
    int factor_count, size;
    Order order;
} Layer;

typedef struct {
    Layer layers[MOST_FACTORS + 1];
    int count;
} Nesting;

static void add_factor(Layer *layer, const Factor *factor) {
    layer->factors[layer->factor_count++] = factor;
    layer->size *= factor->level_count;
}

static void add_layer(Nesting *nesting, const Factor *factor, Order order) {
    Layer *layer = &nesting->layers[nesting->count++];
    order = order == ORDER_INTERLEAVED ? ORDER_BALANCED : order;
    *layer = (Layer){.size = 1, .order = factor->fixed ? ORDER_FIXED : order};
    add_factor(layer, factor);
}

// The outer factors, then those in a fixed order, then all the others together.
static Nesting nest_factors(const Protocol *protocol) {
    Nesting nesting = {0};
    Layer rest = {.size = 1, .order = protocol->order};
    const Factor *first = protocol->factors, *end = first + protocol->factor_count;
    for (int done = 0;;) {
        const Factor *next = NULL;
        for (const Factor *factor = first; factor < end; factor++)
            if (factor->outer > done && (!next || factor->outer < next->outer))
                next = factor;
        if (!next)
            break;
        add_layer(&nesting, next, protocol->order);
        done = next->outer;
    }
    for (const Factor *factor = first; factor < end; factor++)
        if (factor->fixed && !factor->outer)
            add_layer(&nesting, factor, ORDER_FIXED);
        else if (!factor->between && !factor->outer)
            add_factor(&rest, factor);
    nesting.layers[nesting.count++] = rest;
    return nesting;
}

// As a double, since a factorial soon passes any integer.
static double layer_rows(const Layer *layer) {
    double rows = 1;
    if (layer->order == ORDER_BALANCED)
        rows = latin_balanced_rows(layer->size);
    else if (layer->order == ORDER_CYCLIC)
        rows = layer->size;
    for (int i = 2; layer->order == ORDER_PERMUTATIONS && i <= layer->size; i++)
        rows *= i;
    return rows;
}

// What the layer's n-th combination of levels adds to a condition's number.
static int layer_offset(const Layer *layer, int combination) {
    int offset = 0;
    for (int i = layer->factor_count; i-- > 0; combination /= layer->factors[i]->level_count)
        offset += combination % layer->factors[i]->level_count * layer->factors[i]->stride;
    return offset;
}

int within_condition_count(const Protocol *protocol) {
    return protocol->condition_count / protocol->group_count;
}

bool counterbalance_square(const Protocol *protocol, int *square, GError **error) {
    Nesting nesting = nest_factors(protocol);
    double slots = protocol->group_count;
    // A layer with one order still needs as many slots as it has conditions, to rotate the scenes.
    for (int i = 0; i < nesting.count; i++)
        slots *=
            MAX(layer_rows(&nesting.layers[i]),
                protocol->shared_scenes && !protocol->rotates_rows ? 1 : nesting.layers[i].size);
    if (slots > MOST_PARTICIPANTS)
        return fail_input(error, NOWHERE,
                          "one whole square of this order needs more than the limit of %d "
                          "participants. Use balanced-latin-square or random.",
                          MOST_PARTICIPANTS);
    *square = (int)slots;
    return true;
}

char *counterbalance_warning(const Protocol *protocol, int participants) {
    int square = protocol->square, below = participants - participants % square;
    if (below == participants)
        return NULL;
    g_autofree char *fewer = below ? g_strdup_printf("%d or ", below) : g_strdup("");
    return g_strdup_printf("%d participants do not fill whole squares of %d, so orders and scenes "
                           "will not be balanced. Use %s%d.",
                           participants, square, fewer, below + square);
}

static void layer_order(const Layer *layer, int row, Random *random, int *order) {
    if (layer->order == ORDER_BALANCED)
        latin_balanced_row(layer->size, row, order);
    else if (layer->order == ORDER_PERMUTATIONS)
        latin_permutation_row(layer->size, row, order);
    else
        latin_cyclic_row(layer->size, row, order);
    if (layer->order == ORDER_RANDOM)
        random_shuffle(random, order, (size_t)layer->size, sizeof *order);
}

Sequence counterbalance_sequence(const Protocol *protocol, int slot) {
    Layer between = {.size = 1};
    for (int i = 0; i < protocol->factor_count; i++)
        if (protocol->factors[i].between)
            add_factor(&between, &protocol->factors[i]);
    Sequence sequence = {g_new0(int, within_condition_count(protocol)),
                         within_condition_count(protocol), 1};
    for (int i = 0; i < sequence.count; i++)
        sequence.conditions[i] = layer_offset(&between, (slot - 1) % protocol->group_count);

    // The slot's row is a number with one digit for each layer, which crosses their squares.
    Nesting nesting = nest_factors(protocol);
    Random random = random_stream(random_mix(protocol->seed, (uint64_t)slot), "order");
    int row = (slot - 1) / protocol->group_count, run = sequence.count;
    g_autofree int *order = g_new0(int, sequence.count);
    for (int i = 0; i < nesting.count; i++) {
        const Layer *layer = &nesting.layers[i];
        int rows = (int)layer_rows(layer), span = run;
        run /= layer->size;
        for (int place = 0; place < sequence.count; place++) {
            if (place % span == 0)
                layer_order(layer, row % rows, &random, order);
            sequence.conditions[place] += layer_offset(layer, order[place % span / run]);
        }
        row /= rows;
        if (layer->order == ORDER_INTERLEAVED)
            sequence.block_size = layer->size;
    }
    return sequence;
}

// Each round is a one-to-one map on 31 bits.
int scene_seed(const Protocol *protocol, ScenePurpose purpose, int number) {
    const uint32_t mask = 0x7fffffff;
    Random keys = random_stream(protocol->seed, "scenes");
    uint32_t seed = (uint32_t)purpose * SCENE_NUMBERS + (uint32_t)number;
    for (int round = 0; round < 3; round++) {
        seed = ((seed + (uint32_t)random_bits(&keys)) * 0x2c1b3c6du) & mask;
        seed ^= seed >> 15;
    }
    return (int)seed;
}

static int within_index(const Protocol *protocol, int condition) {
    int within = 0;
    for (int i = 0; i < protocol->factor_count; i++) {
        const Factor *factor = &protocol->factors[i];
        if (!factor->between)
            within = within * factor->level_count + factor_level(factor, condition);
    }
    return within;
}

// There are as many sets of scenes as within-subject conditions, and they rotate from row to row:
// one person meets each set once, and over a square each condition meets each set equally often.
// Each square starts one set further on, so that no set is tied to one place in the order.
static int rotating_set(const Protocol *protocol, int condition, int slot) {
    int row = (slot - 1) / protocol->group_count, square = (slot - 1) / protocol->square;
    return (within_index(protocol, condition) + row + square) % within_condition_count(protocol);
}

bool counterbalance_same_group(const Protocol *protocol, int condition, int other) {
    for (int i = 0; i < protocol->factor_count; i++) {
        const Factor *factor = &protocol->factors[i];
        if (factor->between && factor_level(factor, condition) != factor_level(factor, other))
            return false;
    }
    return true;
}

// Conditions may differ in their tasks or scenarios, and then only some people meet a set under
// this one. Each set passes through all conditions in as many turns, going one condition back.
static int earlier_showings(const Protocol *protocol, const Section *section,
                            const Variant *variant, int turn) {
    int sets = within_condition_count(protocol), own = within_index(protocol, variant->condition),
        count = 0;
    const char *scenario = settings_text(variant->settings, "scenario");
    for (const Variant *other = section->variants;
         other < section->variants + section->variant_count; other++) {
        if (other->task != variant->task || other->row != variant->row || other->practice ||
            !counterbalance_same_group(protocol, other->condition, variant->condition) ||
            !settings_is(other->settings, "scenario", scenario))
            continue;
        int turns_ago = (within_index(protocol, other->condition) - own + sets) % sets;
        count += turn / sets + (turns_ago > 0 && turns_ago <= turn % sets);
    }
    return count;
}

Showing counterbalance_showing(const Protocol *protocol, const Section *section,
                               const Variant *variant, int slot, bool interleaved) {
    int turn = (slot - 1) / protocol->group_count;
    uint64_t key = random_stream(protocol->seed, variant->task->name).state;
    key = random_mix(key, (uint64_t)section->first_scene);
    key = random_mix(key, (uint64_t)((slot - 1) % protocol->group_count));
    // Files and named seeds stay with their rows, whichever set of scenes the condition has.
    bool rows_are_scenes =
        variant->list && (variant->task->declared || settings_given(variant->settings, "seed"));
    if (interleaved || variant->condition == NO_VALUE ||
        (variant->row_set == NO_VALUE && (protocol->shared_scenes || rows_are_scenes)))
        return (Showing){random_mix(key, (uint64_t)variant->condition), turn};
    key = random_stream(key, settings_text(variant->settings, "scenario")).state;
    return (Showing){random_mix(key, (uint64_t)rotating_set(protocol, variant->condition, slot)),
                     earlier_showings(protocol, section, variant, turn)};
}

bool counterbalance_meets(const Protocol *protocol, const Variant *variant, int slot) {
    return variant->row_set == NO_VALUE ||
           variant->row_set == rotating_set(protocol, variant->condition, slot);
}

int counterbalance_seed(const Protocol *protocol, const Section *section, const Variant *variant,
                        int repetition, int slot) {
    if (settings_given(variant->settings, "seed"))
        return settings_integer(variant->settings, "seed");
    int set = variant->condition == NO_VALUE || protocol->shared_scenes
                  ? 0
                  : rotating_set(protocol, variant->condition, slot);
    int seed = scene_seed(protocol, SCENE_MEASURED,
                          section->first_scene + set * section->scene_count + variant->first_scene +
                              repetition);
    return settings_boolean(variant->settings, "trial.own_scenes")
               ? (int)(random_mix((uint64_t)seed, (uint64_t)slot) & G_MAXINT32)
               : seed;
}

// Where a random permutation of 0 .. count - 1 takes `place`, without making all of it. Each round
// is one-to-one on two halves of the bits; a result past the count goes through again.
static uint32_t permuted(uint64_t key, uint32_t place, uint32_t count) {
    int bits = 2;
    while (1u << 2 * bits < count)
        bits++;
    uint32_t mask = (1u << bits) - 1;
    do {
        for (uint64_t round = 0; round < 8; round++) {
            uint32_t high = place >> bits, low = place & mask;
            Random random = {random_mix(key, round << 32 | low)};
            place = low << bits | ((high + (uint32_t)random_bits(&random)) & mask);
        }
    } while (place >= count);
    return place;
}

bool counterbalance_side(const Protocol *protocol, const Section *section, const Variant *variant,
                         int repetition, int slot) {
    int turn = (slot - 1) / protocol->group_count;
    uint64_t key = random_mix(random_stream(protocol->seed, "sides").state, (uint64_t)turn / 2);
    key = random_mix(key, (uint64_t)section->first_scene);
    key = random_mix(random_mix(key, (uint64_t)variant->condition), (uint64_t)variant->round);
    // Staircases differ in length, so each is balanced by itself.
    int rows = variant->places;
    if (variant->staircase)
        key = random_mix(key, (uint64_t)variant->row);
    uint32_t place = variant->place * variant->repetitions + repetition;
    Random odd_one = {key};
    return (permuted(key, place, rows * variant->repetitions) + random_below(&odd_one, 2) + turn) %
           2;
}
