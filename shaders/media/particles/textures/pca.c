// Principal component analysis: each texture is the mean plus a weighted sum of a few bases, which
// are the covariance's strongest eigenvectors. The shader makes that sum.
#include "base/platform/system.h"
#include "shaders/media/particles/kernels/kernels.h"
#include "shaders/media/particles/textures/compression.h"

#include <lapacke.h>
#include <string.h>

enum {
    // The bases come from this many textures at most. Sums of their squares fit 31 bits.
    MOST_SAMPLES = 1 << 15,
    PARTIAL_SUMS = 4, // a texture's size is a multiple of it
};

typedef struct {
    int size, count; // of texels, and of bases
    double *mean;
    double *vectors; // the weakest first, as are the variances along them
    double *variances, total_variance;
} Analysis;

// Products come from distances, as 2 a.b = |a|^2 + |b|^2 - |a - b|^2. They are whole numbers, and
// so exact.
static double *covariance(const Textures *textures, double *mean) {
    int size = (int)textures_texels(textures), lit = textures->header->lit;
    int samples = MIN(lit, MOST_SAMPLES);
    g_autofree uint8_t *columns = g_malloc((size_t)size * samples);
    g_autofree double *squares = g_new0(double, size);
    Random random = {1};
    for (size_t s = 0; s < (size_t)samples; s++) {
        // A fixed stride could fall in step with a lattice.
        size_t first = s * lit / samples, end = (s + 1) * lit / samples;
        const uint8_t *tile =
            textures->tiles + (first + random_below(&random, (int)(end - first))) * size;
        for (size_t k = 0; k < (size_t)size; k++) {
            columns[k * samples + s] = tile[k];
            mean[k] += tile[k];
            squares[k] += tile[k] * tile[k];
        }
    }
    for (int k = 0; k < size; k++)
        mean[k] /= samples;
    double *matrix = g_new0(double, (size_t)size *size);
    const Kernels *kernels = kernels_supported(0);
#pragma omp parallel for schedule(dynamic)
    for (int i = 0; i < size; i++) {
        int32_t distances[MOST_TEXELS];
        kernels->distances(columns + (size_t)i * samples, columns, i + 1, samples, distances);
        for (int j = 0; j <= i; j++)
            matrix[(size_t)i * size + j] =
                (squares[i] + squares[j] - distances[j]) / 2 / samples - mean[i] * mean[j];
    }
    return matrix;
}

// OpenBLAS rounds differently with different numbers of threads. It need not be the one linked.
static void use_one_blas_thread(void) {
    void (*set_threads)(int) = NULL;
    void *symbol = system_load_symbol(NULL, "openblas_set_num_threads");
    memcpy(&set_threads, &symbol, sizeof symbol);
    if (set_threads)
        set_threads(1);
}

static bool analyse(Analysis *analysis, const Textures *textures, GError **error) {
    int size = analysis->size;
    g_autofree double *matrix = covariance(textures, analysis->mean);
    for (size_t k = 0; k < (size_t)size; k++)
        analysis->total_variance += matrix[k * size + k];
    g_autofree lapack_int *support = g_new(lapack_int, 2 * size);
    lapack_int found = 0;
    use_one_blas_thread();
    lapack_int status = LAPACKE_dsyevr(LAPACK_COL_MAJOR, 'V', 'I', 'U', size, matrix, size, 0, 0,
                                       size - analysis->count + 1, size, 0, &found,
                                       analysis->variances, analysis->vectors, size, support);
    return (status == 0 && found == analysis->count) ||
           fail_system(error, "LAPACK found no bases (status %d). Use another bake.compression.",
                       (int)status);
}

// Stores a basis, and gives the vector whose product with a texture is the weight of what is
// stored.
static void store_basis(const double *vector, int size, uint8_t *tile, float *projector) {
    double peak = 0, square = 0;
    for (int k = 0; k < size; k++)
        peak = fabs(vector[k]) > fabs(peak) ? vector[k] : peak;
    for (int k = 0; k < size; k++) {
        int value = (int)lround(BASIS_UNIT * vector[k] / peak);
        tile[k] = (uint8_t)(BASIS_ZERO + value);
        square += value * value;
    }
    for (int k = 0; k < size; k++)
        projector[k] = (tile[k] - BASIS_ZERO) * (BASIS_UNIT / square);
}

static void store_weights(Textures *result, const Textures *textures, int basis,
                          const float *projector, float *weights) {
    size_t size = textures_texels(textures), bases = result->header->bases;
    float low = INFINITY, high = -INFINITY, of_mean = 0;
    for (size_t k = 0; k < size; k++)
        of_mean += result->tiles[k] * projector[k];
#pragma omp parallel for reduction(min : low) reduction(max : high) schedule(dynamic, 4096)
    for (int i = 0; i < textures->header->lit; i++) {
        const uint8_t *tile = textures->tiles + i * size;
        float sums[PARTIAL_SUMS] = {0};
        for (size_t k = 0; k < size; k += PARTIAL_SUMS)
            for (int part = 0; part < PARTIAL_SUMS; part++)
                sums[part] += tile[k + part] * projector[k + part];
        weights[i] = sums[0] + sums[1] + sums[2] + sums[3] - of_mean;
        low = MIN(low, weights[i]);
        high = MAX(high, weights[i]);
    }
    BasisRange range = result->ranges[basis] = (BasisRange){low, fmaxf((high - low) / 255, 1e-6f)};
    for (int i = 0; i < textures->header->lit; i++)
        result->weights[i * bases + basis] = (uint8_t)((weights[i] - low) / range.step + 0.5f);
}

static Textures *project(const Textures *textures, const Analysis *analysis, int bases) {
    TextureHeader header = *textures->header;
    header.compression = COMPRESSION_PCA;
    header.bases = bases;
    header.tiles = bases + 1;
    Textures *result = textures_new(header, NULL);
    memcpy(result->slots, textures->slots, header.count * sizeof *result->slots);
    size_t size = analysis->size;
    for (size_t k = 0; k < size; k++)
        result->tiles[k] = (uint8_t)lround(analysis->mean[k]);
    g_autofree float *projector = g_new0(float, size), *weights = g_new(float, header.lit);
    for (int basis = 0; basis < bases; basis++) {
        store_basis(analysis->vectors + (analysis->count - 1 - basis) * size, analysis->size,
                    result->tiles + (basis + 1) * size, projector);
        store_weights(result, textures, basis, projector, weights);
    }
    textures_measure(result, textures);
    return result;
}

// The distortion that the variances promise, before anything is rounded.
static double promised(const Analysis *analysis, int bases) {
    double left = analysis->total_variance;
    for (int basis = 0; basis < bases; basis++)
        left -= analysis->variances[analysis->count - 1 - basis];
    return sqrt(fmax(left, 0) / analysis->size);
}

static Textures *project_within(const Textures *textures, const Analysis *analysis, float bound,
                                GError **error) {
    double excess = 0; // what rounding has been seen to add
    for (int bases = 1;; bases++) {
        if (bases < analysis->count && promised(analysis, bases) + excess > bound)
            continue;
        g_autoptr(Textures) result = project(textures, analysis, bases);
        if (result->header->distortion <= bound)
            return g_steal_pointer(&result);
        excess = result->header->distortion - promised(analysis, bases);
        if (bases < analysis->count)
            continue;
        fail_input(error, NOWHERE,
                   "PCA cannot reach a bake.error of %g: %d bases leave %.2f levels. Raise it, or "
                   "use vq.",
                   bound, bases, result->header->distortion);
        return NULL;
    }
}

// The mean and the bases count towards the size too.
static int bases_for_ratio(const Textures *textures, float ratio) {
    double size = textures_texels(textures), lit = textures->header->lit;
    return (int)fmax((lit * size / ratio - size) / (lit + size + sizeof(BasisRange)), 1);
}

Textures *compress_by_pca(const Textures *textures, const CompressionGoal *goal, GError **error) {
    int size = (int)textures_texels(textures);
    int wanted = goal->error   ? MOST_BASES
                 : goal->ratio ? bases_for_ratio(textures, goal->ratio)
                               : goal->bases;
    int count = MIN(wanted, MIN(size, MOST_BASES));
    g_autofree double *mean = g_new0(double, size), *variances = g_new(double, size);
    g_autofree double *vectors = g_new(double, (size_t)size *count);
    Analysis analysis = {size, count, mean, vectors, variances};
    if (!analyse(&analysis, textures, error))
        return NULL;
    return goal->error ? project_within(textures, &analysis, goal->error, error)
                       : project(textures, &analysis, count);
}
