#include "tests/shaders/shading/samples.h"

#include <omp.h>

enum {
    SIDE = 6,
    TEXELS = SIDE * SIDE
};

// Three patterns in random amounts, plus noise. One more particle, the last, is black.
static Textures *mixtures(int lit, double noise) {
    Textures *textures =
        textures_new((TextureHeader){lit + 1, SIDE, COMPRESSION_NONE, lit, lit, 0, 1}, NULL);
    Random random = {7};
    textures->slots[lit] = BLACK_SLOT;
    for (int i = 0; i < lit; i++) {
        textures->slots[i] = i;
        vec3s amounts = random_point(&random, (Box){XYZ(-50, -30, -20), XYZ(50, 30, 20)});
        for (int k = 0; k < TEXELS; k++)
            textures->tiles[i * TEXELS + k] =
                (uint8_t)lround(128 + amounts.x + amounts.y * cos(k) + amounts.z * sin(2.3 * k) +
                                random_between(&random, -noise, noise));
    }
    return textures;
}

static double distortion(const Textures *small, const Textures *whole) {
    double sum = 0;
    float levels[TEXELS];
    for (int i = 0; i < whole->header->lit; i++) {
        textures_rebuild(small, i, levels);
        for (int k = 0; k < TEXELS; k++)
            sum += pow(levels[k] - whole->tiles[i * TEXELS + k], 2);
    }
    double result = sqrt(sum / whole->header->lit / TEXELS);
    g_assert_cmpfloat_with_epsilon(small->header->distortion, result, 0.001);
    g_assert_cmpint(small->slots[whole->header->lit], ==, BLACK_SLOT);
    g_autoptr(Textures) again = textures_parse(small->payload);
    g_assert_nonnull(again);
    return result;
}

typedef struct {
    double centre[TEXELS], size;
} Cluster;

static double merge_cost(const Cluster *a, const Cluster *b) {
    double square = 0;
    for (int k = 0; k < TEXELS; k++)
        square += (a->centre[k] - b->centre[k]) * (a->centre[k] - b->centre[k]);
    return square * a->size * b->size / (a->size + b->size);
}

// Pairwise nearest neighbours by their definition. Gives each texture's cluster.
static int *merge_greedily(const Textures *textures, int wanted) {
    int count = textures->header->lit, *owners = g_new0(int, count);
    g_autofree Cluster *clusters = g_new(Cluster, count);
    for (int i = 0; i < count; i++) {
        owners[i] = i;
        clusters[i].size = 1;
        for (int k = 0; k < TEXELS; k++)
            clusters[i].centre[k] = textures->tiles[i * TEXELS + k];
    }
    for (int left = count; left > wanted; left--) {
        int first = 0, second = 0;
        double least = INFINITY;
        for (int i = 0; i < count; i++)
            for (int j = 0; clusters[i].size && j < i; j++)
                if (clusters[j].size && merge_cost(&clusters[i], &clusters[j]) < least) {
                    least = merge_cost(&clusters[i], &clusters[j]);
                    first = i;
                    second = j;
                }
        Cluster *a = &clusters[first], *b = &clusters[second];
        for (int k = 0; k < TEXELS; k++)
            a->centre[k] = (a->size * a->centre[k] + b->size * b->centre[k]) / (a->size + b->size);
        a->size += b->size;
        b->size = 0;
        for (int i = 0; i < count; i++)
            owners[i] = owners[i] == second ? first : owners[i];
    }
    return owners;
}

static void test_vq_is_pairwise_nearest_neighbours(void) {
    g_autoptr(Textures) whole = mixtures(80, 10);
    g_autoptr(Textures) small =
        compress_by_vq(whole, &(CompressionGoal){COMPRESSION_VQ, .ratio = 4, .group = 128});
    g_assert_cmpint(small->header->tiles, ==, 20);
    g_autofree int *owners = merge_greedily(whole, 20);
    for (int i = 0; i < 80; i++)
        for (int j = 0; j < i; j++)
            g_assert_cmpint(owners[i] == owners[j], ==, small->slots[i] == small->slots[j]);
    g_assert_cmpfloat(distortion(small, whole), >, 1);
}

static void test_groups_lose_little(void) {
    g_autoptr(Textures) whole = mixtures(1000, 3);
    g_autoptr(Textures) exact =
        compress_by_vq(whole, &(CompressionGoal){COMPRESSION_VQ, .ratio = 4, .group = 1000});
    g_autoptr(Textures) fast =
        compress_by_vq(whole, &(CompressionGoal){COMPRESSION_VQ, .ratio = 4, .group = 128});
    g_assert_cmpint(fast->header->tiles, ==, 250);
    g_assert_cmpfloat(distortion(fast, whole), <, 1.08 * distortion(exact, whole));
}

static void test_equal_textures(void) {
    g_autoptr(Textures) whole = mixtures(300, 0);
    for (int i = 2 * TEXELS; i < 300 * TEXELS; i++)
        whole->tiles[i] = whole->tiles[i - 2 * TEXELS];
    g_autoptr(Textures) quantized =
        compress_by_vq(whole, &(CompressionGoal){COMPRESSION_VQ, 0.01f, .group = 128});
    g_assert_cmpfloat(distortion(quantized, whole), ==, 0);
    g_assert_cmpint(quantized->header->tiles, <=, 4);
    g_autoptr(Textures) one = mixtures(1, 0);
    g_autoptr(Textures) word =
        compress_by_vq(one, &(CompressionGoal){COMPRESSION_VQ, .ratio = 4, .group = 128});
    g_autoptr(Textures) mean =
        compress_by_pca(one, &(CompressionGoal){COMPRESSION_PCA, .bases = 8}, NULL);
    g_assert_cmpfloat(distortion(word, one) + distortion(mean, one), <, 0.01);
}

static void test_pca_finds_the_patterns(void) {
    g_autoptr(Textures) whole = mixtures(500, 0);
    g_autoptr(Textures) two =
        compress_by_pca(whole, &(CompressionGoal){COMPRESSION_PCA, .bases = 2}, NULL);
    g_autoptr(Textures) enough =
        compress_by_pca(whole, &(CompressionGoal){COMPRESSION_PCA, 0.6f}, NULL);
    // The third pattern is even from -20 to 20, times a sine.
    g_assert_cmpfloat_with_epsilon(distortion(two, whole), 20 / sqrt(3) / sqrt(2), 0.6);
    g_assert_cmpint(enough->header->bases, ==, 3);
    g_assert_cmpfloat(distortion(enough, whole), <=, 0.6);
}

static void test_goals_are_met(void) {
    g_autoptr(Textures) whole = mixtures(400, 8);
    for (int bound = 1; bound <= 16; bound *= 2) {
        CompressionGoal goal = {.error = bound, .group = 128};
        g_autoptr(Textures) quantized = compress_by_vq(whole, &goal);
        g_autoptr(Textures) projected = compress_by_pca(whole, &goal, NULL);
        g_assert_cmpfloat(distortion(quantized, whole), <=, bound);
        g_assert_cmpfloat(distortion(quantized, whole), >, 0.9 * bound);
        g_assert_cmpfloat(distortion(projected, whole), <=, bound);
    }
    g_autoptr(Textures) quarter = compress_by_pca(whole, &(CompressionGoal){.ratio = 4}, NULL);
    size_t overhead = sizeof(TextureHeader) + 401 * sizeof(int32_t);
    g_assert_cmpuint(textures_size(quarter->header) - overhead, <=, 400 * TEXELS / 4);
    g_assert_cmpint(quarter->header->bases, ==, 8);
    g_autoptr(GError) error = NULL;
    g_assert_null(compress_by_pca(whole, &(CompressionGoal){.error = 0.001f}, &error));
    assert_contains(error->message, "cannot reach");
}

static void test_threads_change_nothing(void) {
    g_autoptr(Textures) whole = mixtures(700, 5);
    CompressionGoal goal = {.ratio = 3, .group = 128};
    int usual = omp_get_max_threads();
    omp_set_num_threads(1);
    g_autoptr(Textures) quantized = compress_by_vq(whole, &goal);
    g_autoptr(Textures) projected = compress_by_pca(whole, &goal, NULL);
    omp_set_num_threads(3);
    g_autoptr(Textures) quantized_again = compress_by_vq(whole, &goal);
    g_autoptr(Textures) projected_again = compress_by_pca(whole, &goal, NULL);
    omp_set_num_threads(usual);
    g_assert_true(same_textures(quantized, quantized_again));
    g_assert_true(same_textures(projected, projected_again));
}

static void test_distances(void) {
    uint8_t bytes[3 * 600];
    Random random = {1};
    for (size_t i = 0; i < sizeof bytes; i++)
        bytes[i] = (uint8_t)random_bits(&random);
    for (int i = 0; kernels_supported(i); i++)
        for (int size = 4; size <= 600; size += 149) {
            int32_t found[2], expected = 0;
            kernels_supported(i)->distances(bytes, bytes + size, 2, size, found);
            for (int k = 0; k < size; k++)
                expected += (bytes[k] - bytes[2 * size + k]) * (bytes[k] - bytes[2 * size + k]);
            g_assert_cmpint(found[1], ==, expected);
        }
}

int main(int argc, char **argv) {
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/compression/vq-is-pnn", test_vq_is_pairwise_nearest_neighbours);
    g_test_add_func("/compression/groups-lose-little", test_groups_lose_little);
    g_test_add_func("/compression/equal-textures", test_equal_textures);
    g_test_add_func("/compression/pca-finds-the-patterns", test_pca_finds_the_patterns);
    g_test_add_func("/compression/goals-are-met", test_goals_are_met);
    g_test_add_func("/compression/threads-change-nothing", test_threads_change_nothing);
    g_test_add_func("/compression/distances", test_distances);
    return rig_run();
}
