#include "trials/session/training.h"

#include <math.h>

const Setting training_settings[] = {
    {"training.time", SETTING_NUMBER, "s", 0, 3600, "0",
     .help = "Practice before each task set ends after this long in its trials; 0 for no limit."},
    {"training.trials", SETTING_INTEGER, NULL, 0, MOST_PRACTICE_TRIALS, "0",
     .help = "Practice ends after this many trials; 0 for as many as the range allows."},
    {"training.pass_mark", SETTING_INTEGER, NULL, 0, MOST_PRACTICE_TRIALS, "0",
     .help = "Practice ends after this many right answers in a row; 0 lets the participant stop. "
             "With all three at 0 there is no practice."},
    {"training.scenes", SETTING_INTEGER, NULL, 1, MOST_PRACTICE_TRIALS, "12",
     .help = "How many scenes a task set's practice has before they repeat. Each may need a bake."},
    {"training.feedback", SETTING_BOOLEAN, .initial = "true",
     .help = "Whether a practice trial is followed by the right answer."},
    {0},
};

bool training_wanted(const Settings *settings) {
    return settings_number(settings, "training.time") > 0 ||
           settings_integer(settings, "training.trials") || !training_is_voluntary(settings);
}

bool training_is_voluntary(const Settings *settings) {
    return settings_integer(settings, "training.pass_mark") == 0;
}

void training_record(Training *training, bool right, double seconds) {
    training->trials++;
    training->streak = right ? training->streak + 1 : 0;
    training->seconds += isnan(seconds) ? 0 : seconds;
}

int training_most_trials(const Settings *settings) {
    int trials = settings_integer(settings, "training.trials");
    return trials ? trials : MOST_PRACTICE_TRIALS;
}

double training_time_left(const Training *training, const Settings *settings) {
    double time = settings_number(settings, "training.time");
    return time > 0 ? time - training->seconds : INFINITY;
}

bool training_over(const Training *training, const Settings *settings) {
    int pass_mark = settings_integer(settings, "training.pass_mark");
    return training->trials >= training_most_trials(settings) ||
           training_time_left(training, settings) < 1e-6 ||
           (pass_mark && training->streak >= pass_mark);
}

double training_seconds(const Settings *settings, double trial_seconds) {
    int trials =
        MIN(training_most_trials(settings), settings_integer(settings, "training.pass_mark") + 2);
    return MIN(trials * trial_seconds, training_time_left(&(Training){0}, settings));
}
