// Drawing particles, and what shading costs on meshes.
#include "harness/bench/bench.h"

// The paper's smallest data set, at its size of picture. Samples do not change a frame's time.
#define FRAMES                                                                                     \
    {1024, 1024}, ASSIGNMENTS("scenario=particles", "particles.count=200000", "bake.samples=8",    \
                              "shading=diffuse-interreflection")

static const BenchCase cases[] = {
    {"particles-pca", "uncompressed", 1.12,
     .frames = {FRAMES, ASSIGNMENTS("bake.compression=pca")}},
    {"particles-baked", "phong-shadows", 1,
     .frames = {FRAMES, .baseline = ASSIGNMENTS("shading=phong-shadows")}},
    {"meshes-shadows", "phong", 1.7, 3,
     .frames = {{1280, 1024}, ASSIGNMENTS("scenario=city"), ASSIGNMENTS("shading=phong-shadows")}},
    {"meshes-baked", "phong", 1.7, 3,
     .frames = {{1280, 1024},
                ASSIGNMENTS("scenario=walkthrough"),
                ASSIGNMENTS("shading=diffuse-interreflection")}},
    // A million touching spheres, which scripts/compare_vtk.py sets beside VTK's sphere mapper.
    {"particles-grid", "125000-spheres", .rounds = 3,
     .frames = {{1024, 1024},
                ASSIGNMENTS("scenario=particles", "particles.set=grid"),
                ASSIGNMENTS("particles.side=100"),
                ASSIGNMENTS("particles.side=50"),
                .poses = 12}},
    {0}};

const BenchCases particles_cases = {cases};
