// Adaptive methods, which choose each trial's value of a setting from the answers so far.
// docs/thresholds.md describes them.
#pragma once

#include "base/random.h"
#include "base/settings/settings.h"
#include "trials/design/quest.h"

typedef enum {
    STAIRCASE_UP_DOWN,  // equal steps; settles where p^down = 1/2: 70.7% right for two
    STAIRCASE_WEIGHTED, // the easier step is scaled so that the steps cancel at the target
    STAIRCASE_QUEST,
} StaircaseMethod;

#define STAIRCASE_METHOD_NAMES "up-down", "weighted", "quest+"

typedef struct {
    const char *name, *setting;
    double start, minimum, maximum;
    const double *steps; // the next takes over at each reversal
    int step_count;
    int harder; // +1 or -1
    int down, up;
    int trials, reversals, discard;
    StaircaseMethod method;
    double target;    // the share right that `weighted` and QUEST+ aim at
    bool logarithmic; // steps are then in powers of ten
    bool whole;       // the setting takes only whole numbers
    const Quest *quest;
    Location where;
} Staircase;

// A position is a value, or on a logarithmic scale its natural logarithm.
double staircase_position(const Staircase *staircase, double value);
// The reverse, rounded to a value that the setting takes and kept within the limits.
double staircase_value(const Staircase *staircase, double position);
// The least (side -1) or greatest (+1) value that any answers could lead to.
double staircase_reach(const Staircase *staircase, int side);
void staircase_apply(const Staircase *staircase, double value, Settings *settings);
// For people, such as "2 down 1 up".
char *staircase_describe(const Staircase *staircase);
// Adds its lines of the design: see design_facts. db/read/tracks.c reads them.
void staircase_add_facts(const Staircase *staircase, int number, GString *facts);

// How likely a simulated person is to see the answer at this value, in a task that has no model
// of seeing. Their threshold is made up, somewhere that the staircase can find.
double staircase_simulated_chance(const Staircase *staircase, double value, Random person);

// One staircase being walked. All of it follows from the answers and the values shown.
typedef struct {
    const Staircase *staircase;
    Arena *arena;
    double value;
    double position; // before rounding, so that small steps add up
    int streak;      // right answers in a row, or minus the wrong ones
    int direction;   // of the last step: +1 harder, -1 easier, 0 for none yet
    int trials, reversals;
    double kept_sum, first_kept; // of the positions at the reversals that are not discarded
    double *posterior;           // of QUEST+, in the arena; NULL before the first answer
} Track;

Track track_start(const Staircase *staircase, Arena *arena);
// `shown` is what the scene made of the track's value; NaN if it gave just that.
void track_record(Track *track, double shown, bool right);
bool track_finished(const Track *track);

typedef struct {
    double value;     // NaN if there is none
    double low, high; // two posterior deviations each way; NaN but for QUEST+
} Threshold;

// The posterior's mean for QUEST+. Otherwise the mean position at the kept reversals, an even
// number of them if there are several, so that peaks and troughs weigh the same.
Threshold track_threshold(const Track *track);
