// Vector quantization by pairwise nearest neighbours (Ward's clustering): the two clusters whose
// union adds the least squared error are merged, again and again. That is exact within a group.
// A larger set is first cut into groups of similar textures, which makes the time linear. Every
// group is merged down to one cluster, and the cheapest merges of all groups are then taken.
#include "shaders/media/particles/kernels/kernels.h"
#include "shaders/media/particles/textures/compression.h"
#include "shaders/sorting/partition.h"

#include <string.h>

enum {
    POLE_SAMPLES = 256,
    POLE_ROUNDS = 4,
    ROW_PADDING = 16, // keeps a column's cells from sharing a few cache lines
};

typedef struct {
    float cost; // the squared error that it adds; INFINITY in an unused place
    int first, second;
} Merge;

typedef struct {
    const Kernels *kernels;
    const uint8_t *tiles;
    size_t size;
    int group;
    Ranked *order;
    Merge *merges; // a group's are at its place in `order`
} Clustering;

static const uint8_t *tile_of(const Clustering *clustering, Ranked item) {
    return clustering->tiles + item.id * clustering->size;
}

// Below 0 if it is nearer to the first pole.
static float leaning(const Clustering *clustering, Ranked item, const uint8_t *poles) {
    int32_t squares[2];
    clustering->kernels->distances(tile_of(clustering, item), poles, 2, (int)clustering->size,
                                   squares);
    return squares[0] - squares[1];
}

// Two textures along the items' main direction: the means of the halves of a sample, which start
// as its darker and its brighter half.
static void find_poles(const Clustering *clustering, const Ranked *items, int count,
                       uint8_t *poles) {
    size_t size = clustering->size;
    int half = MIN(count, POLE_SAMPLES) / 2;
    g_assert(half > 0);
    Ranked sample[POLE_SAMPLES] = {0};
    for (int i = 0; i < 2 * half; i++)
        sample[i] = items[(int64_t)i * count / 2 / half];
    memset(poles, 0, size);
    memset(poles + size, 255, size);
    for (int round = 0; round < POLE_ROUNDS; round++) {
        for (int i = 0; i < 2 * half; i++)
            sample[i].key = leaning(clustering, sample[i], poles);
        partition_at(sample, 2 * half, half);
        g_autofree int *sums = g_new0(int, 2 * size);
        for (int i = 0; i < 2 * half; i++)
            for (size_t k = 0; k < size; k++)
                sums[(i < half ? 0 : size) + k] += tile_of(clustering, sample[i])[k];
        for (size_t k = 0; k < 2 * size; k++)
            poles[k] = (uint8_t)((sums[k] + half / 2) / half);
    }
}

// What merging any two clusters of a group would cost. INFINITY marks those that are gone.
typedef struct {
    float *costs, *sizes;
    size_t stride;
    int count;
} CostTable;

static CostTable tabulate(const Clustering *clustering, const Ranked *items, int count) {
    size_t size = clustering->size, stride = count + ROW_PADDING;
    CostTable table = {g_new(float, stride *count), g_new(float, count), stride, count};
    g_autofree uint8_t *tiles = g_malloc(count * size);
    g_autofree int32_t *squares = g_new(int32_t, count);
    for (int i = 0; i < count; i++) {
        memcpy(tiles + i * size, tile_of(clustering, items[i]), size);
        clustering->kernels->distances(tiles + i * size, tiles, i, (int)size, squares);
        for (int j = 0; j < i; j++)
            table.costs[i * stride + j] = table.costs[j * stride + i] = squares[j] / 2.0f;
        table.costs[i * stride + i] = INFINITY;
        table.sizes[i] = 1;
    }
    return table;
}

// Lance and Williams' update gives the costs of the union, which takes the first one's place.
static void unite(CostTable *table, int first, int second) {
    float *kept = table->costs + first * table->stride;
    const float *gone = table->costs + second * table->stride;
    float a = table->sizes[first], b = table->sizes[second], cost = kept[second];
    table->sizes[first] = a + b;
    table->sizes[second] = 0;
    for (int i = 0; i < table->count; i++) {
        float c = table->sizes[i];
        if (!c || i == first)
            continue;
        kept[i] = ((a + c) * kept[i] + (b + c) * gone[i] - c * cost) / (a + b + c);
        table->costs[i * table->stride + first] = kept[i];
        table->costs[i * table->stride + second] = INFINITY;
    }
    kept[second] = INFINITY;
}

// Ties go to `preferred`, so that a chain always ends.
static int nearest_to(const CostTable *table, int cluster, int preferred) {
    const float *costs = table->costs + cluster * table->stride;
    float least = INFINITY;
#pragma omp simd reduction(min : least)
    for (int i = 0; i < table->count; i++)
        least = MIN(least, costs[i]);
    if (costs[preferred] == least)
        return preferred;
    int nearest = 0;
    while (costs[nearest] != least)
        nearest++;
    return nearest;
}

// Follows nearest neighbours until two are each other's, and merges those. As no merge brings a
// cluster nearer to another, these are the merges that taking the cheapest each time would make.
static void merge_group(const Clustering *clustering, const Ranked *items, int count) {
    Merge *merges = clustering->merges + (items - clustering->order);
    CostTable table = tabulate(clustering, items, count);
    g_autofree int *chain = g_new0(int, count + 1);
    for (int length = 1, done = 0; done < count - 1;) {
        int last = chain[length - 1], before = chain[MAX(length - 2, 0)];
        int nearest = nearest_to(&table, last, before);
        if (nearest != before) {
            chain[length++] = nearest;
            continue;
        }
        merges[done++] =
            (Merge){table.costs[last * table.stride + before], items[before].id, items[last].id};
        unite(&table, before, last);
        length = MAX(length - 2, 1);
    }
    merges[count - 1] = (Merge){INFINITY};
    g_free(table.costs);
    g_free(table.sizes);
}

static void cluster(const Clustering *clustering, Ranked *items, int count) {
    if (count <= clustering->group) {
        merge_group(clustering, items, count);
        return;
    }
    g_autofree uint8_t *poles = g_malloc(2 * clustering->size);
    find_poles(clustering, items, count, poles);
    for (int i = 0; i < count; i++)
        items[i].key = leaning(clustering, items[i], poles);
    // In proportion, so that all groups are equally large and as few as can be.
    int groups = (count + clustering->group - 1) / clustering->group;
    int first = (int)((int64_t)count * (groups / 2) / groups);
    partition_at(items, count, first);
#pragma omp task
    cluster(clustering, items, first);
    cluster(clustering, items + first, count - first);
}

static int cheapest_first(const void *a, const void *b, G_GNUC_UNUSED void *data) {
    float first = ((const Merge *)a)->cost, second = ((const Merge *)b)->cost;
    return (first > second) - (first < second);
}

static int root_of(int *parents, int item) {
    while (parents[item] != item)
        item = parents[item] = parents[parents[item]];
    return item;
}

// Gives each lit texture the number of its cluster, after the first `count` merges.
static int *assign_codes(int lit, const Merge *merges, int count) {
    g_autofree int *parents = g_new(int, lit);
    for (int i = 0; i < lit; i++)
        parents[i] = i;
    for (int i = 0; i < count; i++) {
        int first = root_of(parents, merges[i].first), second = root_of(parents, merges[i].second);
        parents[MAX(first, second)] = MIN(first, second);
    }
    int *codes = g_new(int, lit);
    for (int i = 0, next = 0; i < lit; i++)
        codes[i] = parents[i] == i ? next++ : codes[root_of(parents, i)];
    return codes;
}

static Textures *quantize(const Textures *textures, const Merge *merges, int count) {
    TextureHeader header = *textures->header;
    header.compression = COMPRESSION_VQ;
    header.tiles = header.lit - count;
    Textures *result = textures_new(header, NULL);
    g_autofree int *codes = assign_codes(header.lit, merges, count);
    for (int i = 0; i < header.count; i++)
        result->slots[i] =
            textures->slots[i] == BLACK_SLOT ? BLACK_SLOT : codes[textures->slots[i]];
    // Each cluster's members form a list, counted from 1.
    g_autofree int *heads = g_new0(int, header.tiles), *nexts = g_new(int, header.lit);
    for (int i = 0; i < header.lit; i++) {
        nexts[i] = heads[codes[i]];
        heads[codes[i]] = i + 1;
    }
    size_t size = textures_texels(textures);
#pragma omp parallel for schedule(dynamic, 256)
    for (int code = 0; code < header.tiles; code++) {
        int sums[MOST_TEXELS], members = 0;
        memset(sums, 0, size * sizeof *sums);
        for (int member = heads[code]; member; member = nexts[member - 1], members++)
            for (size_t k = 0; k < size; k++)
                sums[k] += textures->tiles[(member - 1) * size + k];
        for (size_t k = 0; k < size; k++)
            result->tiles[code * size + k] = (uint8_t)((float)sums[k] / members + 0.5f);
    }
    textures_measure(result, textures);
    return result;
}

static int merges_within(const Merge *merges, int most, double budget) {
    int count = 0;
    for (; count < most && merges[count].cost <= budget && isfinite(merges[count].cost); count++)
        budget -= merges[count].cost;
    return count;
}

Textures *compress_by_vq(const Textures *textures, const CompressionGoal *goal) {
    int lit = textures->header->lit;
    g_autofree Ranked *order = g_new0(Ranked, lit);
    g_autofree Merge *merges = g_new(Merge, lit);
    for (int i = 0; i < lit; i++)
        order[i] = (Ranked){0, i};
    Clustering clustering = {kernels_supported(0), textures->tiles, textures_texels(textures),
                             goal->group,          order,           merges};
#pragma omp parallel
#pragma omp single
    cluster(&clustering, order, lit);
#if defined(GLIB_VERSION_2_82) && GLIB_VERSION_MAX_ALLOWED >= GLIB_VERSION_2_82
    g_sort_array(merges, (size_t)lit, sizeof *merges, cheapest_first, NULL);
#else
    g_qsort_with_data(merges, lit, sizeof *merges, cheapest_first, NULL);
#endif
    if (!goal->error)
        return quantize(textures, merges,
                        merges_within(merges, lit - (int)(lit / goal->ratio), INFINITY));
    // The costs leave out the rounding of codewords to whole levels.
    for (double budget = (double)goal->error * goal->error * lit * clustering.size;;) {
        Textures *result = quantize(textures, merges, merges_within(merges, lit, budget));
        double share = goal->error / fmaxf(result->header->distortion, goal->error);
        if (share == 1)
            return result;
        budget *= 0.99 * share * share;
        textures_free(result);
    }
}
