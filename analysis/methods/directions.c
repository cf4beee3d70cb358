// Circular statistics: the mean of some directions, and their spread.
#include "analysis/methods/psychophysics.h"

#include "analysis/data/notes.h"
#include "analysis/stats/distributions.h"

#include <math.h>

static const double DEGREE = G_PI / 180;

static const Quantity quantities[] = {
    {"n", "n", FORMAT_COUNT},
    {"mean", "mean", FORMAT_STATISTIC},
    {"ci_low", "95% CI", FORMAT_STATISTIC, .interval = true},
    {"ci_high", NULL, FORMAT_STATISTIC},
    {"sd", "SD", FORMAT_STATISTIC},
    {"resultant", "resultant", FORMAT_SHARE},
    {"p_rayleigh", "Rayleigh p", FORMAT_P},
    {0},
};

typedef struct {
    int column;
    double unit; // in degrees
} AngleReading;

static bool read_row(Observations *observations, Observation *row, void *data, GError **error) {
    const AngleReading *reading = data;
    if (!source_number(observations->source, reading->column, row->numbers, error))
        return false;
    row->numbers[0] *= reading->unit;
    return isfinite(row->numbers[0]);
}

// The sum of unit vectors.
typedef struct {
    double x, y;
    int count;
} Resultant;

static void add_angle(Resultant *sum, double radians) {
    *sum = (Resultant){sum->x + cos(radians), sum->y + sin(radians), sum->count + 1};
}

// Against directions that are even all round, by the series in Fisher (1993). Far in the tail that
// fails, and its first term stands alone.
static double rayleigh_p(Resultant sum) {
    double n = sum.count, z = (sum.x * sum.x + sum.y * sum.y) / n;
    double series = 1 + (2 * z - z * z) / (4 * n) -
                    (24 * z - 132 * z * z + 76 * pow(z, 3) - 9 * pow(z, 4)) / (288 * n * n);
    return n < 2 ? NAN : fmin(1, exp(-z) * (n < 50 && series > 0 ? series : 1));
}

// The interval and the test take their evidence from participants if there are several, and else
// from trials.
static void add_group(Observations *observations, Findings *findings,
                      const ObservationGroup *group) {
    const Observation *end = group->rows + group->count;
    Resultant all = {0}, units = {0};
    for (const Observation *row = group->rows; row < end; row++)
        add_angle(&all, row->numbers[0] * DEGREE);
    double length = hypot(all.x, all.y), resultant = fmin(length / all.count, 1), squares = 0;
    double mean = resultant > 1e-9 ? atan2(all.y, all.x) : NAN;
    for (const Observation *row = group->rows; row < end;) {
        Resultant unit = {0};
        do
            add_angle(&unit, row++->numbers[0] * DEGREE);
        while (group->subject_count > 1 && row < end && row->subject == row[-1].subject);
        squares += pow(unit.y * cos(mean) - unit.x * sin(mean), 2);
        add_angle(&units, atan2(unit.y, unit.x));
    }
    // The sine of the mean's error is the resultant's sideways error over its length.
    double sine = units.count < 2 ? NAN
                                  : t_critical(units.count - 1) *
                                        sqrt(squares * units.count / (units.count - 1)) / length;
    double margin = sine <= 1 ? asin(sine) / DEGREE : NAN;
    double deviation = all.count > 1 && !isnan(mean) ? sqrt(2 * log(1 / resultant)) / DEGREE : NAN;
    mean /= DEGREE;
    findings_add_row(findings, group->labels,
                     (double[]){all.count, mean, mean - margin, mean + margin, deviation, resultant,
                                rayleigh_p(units)});
    if (!isnan(deviation))
        findings_say(findings, "%sthe mean direction was %s°, with a circular SD of %s°.",
                     observations_lead(observations, group),
                     format_apa(mean, FORMAT_STATISTIC).text,
                     format_apa(deviation, FORMAT_STATISTIC).text);
    if (isnan(margin) && units.count > 1)
        notes_add(observations->notes,
                  "There is no interval where the directions scatter too widely for one.");
    if (group->subject_count > 1)
        notes_add(observations->notes,
                  "Intervals and Rayleigh's test count participants, not trials.");
}

Findings *direction_findings(Observations *observations, bool radians, GError **error) {
    const char *name = observations->query->measure ? observations->query->measure : SIGNED_ERROR;
    if (!observations->query->measure && source_find(observations->source, name) < 0) {
        fail_input(error, IN_FILE(observations->input->path),
                   "the angle is not named. Add --dv COLUMN.");
        return NULL;
    }
    AngleReading reading = {source_require(observations->source, name, error),
                            radians ? 1 / DEGREE : 1};
    if (reading.column < 0 ||
        !observations_read(observations, read_row, &reading, "an angle", error))
        return NULL;
    const char *title = arena_format(observations->arena, "Directions: %s, in degrees", name);
    Findings *findings = group_findings(observations, title, NULL, quantities);
    for (int i = 0; i < observations->group_count; i++)
        add_group(observations, findings, &observations->groups[i]);
    return findings;
}
