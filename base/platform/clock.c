#include "base/platform/clock.h"

#include <math.h>
#include <time.h>

double clock_seconds_since(int clock, double reading) {
    struct timespec now;
    if (clock_gettime((clockid_t)clock, &now) != 0)
        return NAN;
    return (double)now.tv_sec + (double)now.tv_nsec * 1e-9 - reading;
}
