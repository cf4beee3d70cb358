// Runs a case of either kind.
#include "harness/bench/bench.h"

bool bench_run(Bench *bench, const BenchCase *which, Figures *figures, GError **error) {
    bench_begin_case(bench, which->rounds);
    bool done = which->run ? which->run(bench, figures, error)
                           : bench_frames(bench, &which->frames, figures, error);
    bench_end_case(bench);
    return done;
}
