// Two eyes and their anaglyph, against one eye.
#include "harness/bench/bench.h"

static const BenchCase cases[] = {
    {"stereo", "one eye", 2.2,
     .frames = {{1280, 1024},
                ASSIGNMENTS("scenario=abstract", "display.width_px=1280"),
                ASSIGNMENTS("stereo=anaglyph")}},
    {0}};

const BenchCases stereo_cases = {cases};
