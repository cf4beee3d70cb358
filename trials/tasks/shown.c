#include "trials/tasks/shown.h"

#include <math.h>

double shown_value(const Shown *shown, const char *setting) {
    for (int i = 0; i < shown->count; i++)
        if (g_str_equal(shown->values[i].setting, setting))
            return shown->values[i].value;
    return NAN;
}

double shown_miss(const Shown *shown, const Settings *settings, ShownValue *worst) {
    double most = 0;
    for (const ShownValue *one = shown->values; one < shown->values + shown->count; one++) {
        double asked = settings_number(settings, one->setting);
        double miss = fabs(one->value - asked) / (asked != 0 ? fabs(asked) : 1);
        if (!settings_given(settings, one->setting) ||
            miss <= fmax(most, settings_number(settings, "trial.tolerance")))
            continue;
        most = miss;
        if (worst)
            *worst = *one;
    }
    return most;
}
