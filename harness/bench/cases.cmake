# The file cases/NAME.c defines `const BenchCases NAME_cases`.
sightline_list(harness BenchCases cases harness/bench/bench.h
               input transparency sorting baking particles curved focus pictures own stereo staircase models)
