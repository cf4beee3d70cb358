// Dynamic transparency against the plain picture, on scenes at least as large as its paper's.
#include "harness/bench/bench.h"

#define AGAINST_PLAIN(scenario, triangles)                                                         \
    {                                                                                              \
        {1280, 1024}, ASSIGNMENTS("scenario=" scenario),                                           \
            ASSIGNMENTS("occlusion=dynamic-transparency"), .least_triangles = (triangles)          \
    }

static const BenchCase cases[] = {
    {"transparency-abstract", "plain", 1.8, .frames = AGAINST_PLAIN("abstract", 13000)},
    {"transparency-walkthrough", "plain", 1.7, .frames = AGAINST_PLAIN("walkthrough", 460000)},
    {"transparency-vehicle", "plain", 1.6, .frames = AGAINST_PLAIN("vehicle", 115000)},
    {0}};

const BenchCases transparency_cases = {cases};
