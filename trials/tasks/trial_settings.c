// The settings that shape a trial, whatever its task.
#include "trials/session/training.h"
#include "trials/tasks/direction.h"
#include "trials/tasks/gauge.h"
#include "trials/tasks/pose.h"
#include "trials/tasks/task.h"

static const Setting trial_settings[] = {
    {"tasks", SETTING_LIST, .initial = "count-targets",
     .help = "The tasks of a condition, in order. In a protocol that declares tasks, those are the "
             "default. Built in are count-targets, identify-pattern, find-object, count-objects, "
             "judge-depth, pick-target, same-different, match-shape and recall-path."},
    {"truth", SETTING_TEXT,
     .help = "A declared task's right answer. Without it, the answer is stored and not scored."},
    {"marks", SETTING_TEXT,
     .help = "Points that a declared task marks with A, B and so on, with | between: x y in a "
             "picture; x y z or an object's name in a scene. \"P: 1 2 3\" names a mark."},
    {"trial.variables", SETTING_TEXT,
     .help =
         "What a trial's placeholders stand for, as name=value with | between. A study sets it."},
    {"instructions", SETTING_TEXT,
     .help = "Formatted text added to the tasks' instructions, such as what this condition shows."},
    {"trial.self_paced", SETTING_BOOLEAN, .initial = "true",
     .help = "Whether the participant starts each trial. The first of a set always waits."},
    {"trial.fixation", SETTING_NUMBER, "s", 0, 60, "0",
     .help = "How long a fixation cross shows before the scene."},
    {"trial.exposure", SETTING_NUMBER, "s", 0, 3600, "0",
     .help = "How long the scene shows before it is covered; 0 for until the answer."},
    {"trial.time_limit", SETTING_NUMBER, "s", 0, 3600, "0",
     .help = "How long an answer may take before the trial is a time-out; 0 for no limit."},
    {"trial.feedback", SETTING_BOOLEAN, .initial = "false",
     .help = "Whether a measured trial is followed by the right answer."},
    {"trial.side", SETTING_CHOICE, .initial = "balanced",
     .choices = CHOICES("balanced", "left", "right"),
     .help = "Where a task with two pictures shows pair.first; for judge-depth, left is inside and "
             "right is in front. Balanced deals the sides at random, "
             "but equally often within each condition and across participants."},
    {"trial.answers", SETTING_CHOICE, .initial = "seeded", .choices = CHOICES("seeded", "balanced"),
     .help =
         "Whether the right answer of a built-in choice task follows from the scene's seed, or is "
         "dealt at random but equally often, for each participant and each condition."},
    {"trial.own_scenes", SETTING_BOOLEAN, .initial = "false",
     .help = "Gives each participant seeds that no other one gets, so that a short test rests on "
             "many scenes."},
    {"trial.approximation", SETTING_CHOICE, .initial = "keep",
     .choices = CHOICES("keep", "replace"),
     .help = "What becomes of a scene that misses a value which it can only approximate, such as "
             "depth.difference. With replace, check refuses a value that few scenes give; with "
             "keep, it warns."},
    {"trial.tolerance", SETTING_NUMBER, NULL, 0.001, 100, "0.1",
     .help = "By what share of such a value a scene may miss it."},
    {"frame_rate", SETTING_NUMBER, "Hz", 0, 1000, "0", .choices = CHOICES("matched"),
     .help = "Paces the frames, so that fast and slow conditions move alike; 0 for the display's "
             "rate. Matched is the highest whole fraction of that rate which all such trials hold, "
             "measured once at each station."},
    {0},
};

void trials_declare(SettingsRegistry *registry) {
    registry_add(registry, "Trials", trial_settings);
    registry_add(registry, "Training", training_settings);
    registry_add(registry, "Responses", gauge_settings);
    registry_add(registry, "Responses", direction_settings);
    registry_add(registry, "Responses", pose_settings);
    for (const Task *const *task = task_list; *task; task++)
        registry_add(registry, "Tasks", (*task)->settings);
}
