// Fortran stores column by column, so it sees each matrix transposed, and our upper triangle as
// its lower one. The trailing arguments are the lengths of Fortran's strings.
#include "analysis/mixed/lapack.h"

#include "base/platform/system.h"

#include <math.h>
#include <string.h>

typedef const int *Int;
typedef const double *In;
typedef const char *Text;

static struct {
    void (*potrf)(Text, Int, double *, Int, int *, size_t);
    void (*potri)(Text, Int, double *, Int, int *, size_t);
    void (*trsv)(Text, Text, Text, Int, In, Int, double *, Int, size_t, size_t, size_t);
    void (*syrk)(Text, Text, Int, Int, In, In, Int, In, double *, Int, size_t, size_t);
    void (*symm)(Text, Text, Int, Int, In, In, Int, In, Int, In, double *, Int, size_t, size_t);
    void (*symv)(Text, Int, In, In, Int, In, Int, In, double *, Int, size_t);
    void (*gemv)(Text, Int, Int, In, In, Int, In, Int, In, double *, Int, size_t);
    void (*syev)(Text, Text, Int, double *, Int, double *, double *, Int, int *, size_t, size_t);
    void (*gesv)(Int, Int, double *, Int, int *, double *, Int, int *);
    double (*dot)(Int, In, Int, In, Int);
} blas;

static const int step = 1;
static const double one = 1, zero = 0;

bool lapack_load(GError **error) {
    if (blas.dot)
        return true;
    // OpenBLAS rounds differently with different numbers of threads.
    g_setenv("OPENBLAS_NUM_THREADS", "1", TRUE);
    const struct {
        const char *name;
        void *place;
    } routines[] = {{"dpotrf_", &blas.potrf}, {"dpotri_", &blas.potri}, {"dtrsv_", &blas.trsv},
                    {"dsyrk_", &blas.syrk},   {"dsymm_", &blas.symm},   {"dsymv_", &blas.symv},
                    {"dgemv_", &blas.gemv},   {"dsyev_", &blas.syev},   {"dgesv_", &blas.gesv},
                    {"ddot_", &blas.dot}};
    for (size_t i = 0; i < G_N_ELEMENTS(routines); i++) {
        void *routine = system_load_symbol(OPENBLAS_LIBRARY, routines[i].name);
        if (!routine)
            return fail_system(error,
                               "cannot load OpenBLAS, which mixed models need: %s. Install it.",
                               system_load_error());
        memcpy(routines[i].place, &routine, sizeof routine);
    }
    return true;
}

bool dense_cholesky(double *a, int size) {
    int status = 0;
    if (size > 0)
        blas.potrf("L", &size, a, &size, &status, 1);
    return status == 0;
}

void dense_solve(const double *factor, int size, double *vector) {
    if (size == 0)
        return;
    blas.trsv("L", "N", "N", &size, factor, &size, vector, &step, 1, 1, 1);
    blas.trsv("L", "T", "N", &size, factor, &size, vector, &step, 1, 1, 1);
}

void dense_invert(double *factor, int size) {
    int status = 0;
    if (size > 0)
        blas.potri("L", &size, factor, &size, &status, 1);
}

void dense_add_crossproduct(double *c, int size, const double *a, int rows, double sign) {
    if (size > 0 && rows > 0)
        blas.syrk("L", "N", &size, &rows, &sign, a, &size, &one, c, &size, 1, 1);
}

void dense_times_symmetric(const double *a, int rows, const double *s, int size, double *product) {
    if (size > 0 && rows == 1)
        blas.symv("L", &size, &one, s, &size, a, &step, &zero, product, &step, 1);
    else if (size > 0)
        blas.symm("L", "L", &size, &rows, &one, s, &size, a, &size, &zero, product, &size, 1, 1);
}

void dense_add_product(double *y, double scale, const double *a, int rows, int columns,
                       bool transposed, const double *x) {
    if (rows > 0 && columns > 0)
        blas.gemv(transposed ? "N" : "T", &columns, &rows, &scale, a, &columns, x, &step, &one, y,
                  &step, 1);
}

void dense_eigen(double *a, int size, double *values) {
    int room = 64 * size, status = 0;
    g_autofree double *work = g_new(double, room);
    if (size > 0)
        blas.syev("V", "L", &size, a, &size, values, work, &room, &status, 1, 1);
}

bool dense_solve_general(double *a, int size, double *b, int count) {
    int status = 0;
    g_autofree int *pivots = g_new(int, size);
    if (size > 0 && count > 0)
        blas.gesv(&size, &count, a, &size, pivots, b, &size, &status);
    return status == 0;
}

bool dense_extend_basis(double *basis, int rank, int length, double *weights) {
    double *row = basis + (size_t)rank * length;
    double first = sqrt(blas.dot(&length, row, &step, row, &step)), left = first;
    g_autofree double *overlaps = g_new(double, rank + 1);
    memset(weights, 0, sizeof *weights * rank);
    // If most of the row cancels, what is left has lost digits, and a second pass restores them.
    for (int pass = 0; pass < 2 && rank > 0 && (pass == 0 || left < 0.01 * first); pass++) {
        memset(overlaps, 0, sizeof *overlaps * rank);
        dense_add_product(overlaps, 1, basis, rank, length, false, row);
        dense_add_product(row, -1, basis, rank, length, true, overlaps);
        for (int i = 0; i < rank; i++)
            weights[i] += overlaps[i];
        left = sqrt(blas.dot(&length, row, &step, row, &step));
    }
    weights[rank] = left;
    if (!(left > 1e-7 * first))
        return false;
    for (int i = 0; i < length; i++)
        row[i] /= left;
    return true;
}
