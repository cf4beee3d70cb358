// What a lab's own shaders and anti-aliasing cost.
#include "harness/bench/bench.h"

#define ABSTRACT(...)                                                                              \
    {                                                                                              \
        {1280, 1024}, ASSIGNMENTS("scenario=abstract"), ASSIGNMENTS(__VA_ARGS__),                  \
            .least_triangles = 13000                                                               \
    }

static const BenchCase cases[] = {
    {"own-shading", "phong", 1.1, .frames = ABSTRACT("shading=toon")},
    {"own-effect", "no effect", 1.8, .frames = ABSTRACT("effects=fog")},
    {"antialiasing", "off", 1.8, .frames = ABSTRACT("antialiasing=fast")},
    {0}};

const BenchCases own_cases = {cases};
