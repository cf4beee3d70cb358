// Tasks pose a trial about a scene and score the reply. Each is a file in tasks/ and a name in
// CMakeLists.txt.
#pragma once

#include "base/arena.h"
#include "base/random.h"
#include "base/settings/settings.h"
#include "trials/response/screen.h"

typedef struct Task Task;
typedef struct Observer Observer;

// One trial's scene, question and truth. All of it follows from the settings, so replay can pose
// it again.
typedef struct {
    const Task *task;
    Settings *settings;
    const Settings *strings;
    Scene *scene;
    Random random; // for the task's own choices
    Arena *arena;  // owns the trial and its texts

    // The task's `pose` fills in the rest.
    Screen screen; // the stimulus
    Question question;
    const char *const *options;           // of a choice, as stored
    const char *labels[MOST_OPTIONS + 1]; // and as shown
    bool *wanted;                         // for each object, whether the task asks about it
    // The object to show in the corner, or -1. A task that shows one has its `adjust` call
    // grid_free_corner.
    int portrait;
    int marked[MOST_MARKS]; // the objects that the screen's marks point at
    bool still;             // neither the participant nor the scene moves
    double exposure;        // trial.exposure, unless the task has its own; 0 for no end
    bool then_map;          // the answer is a point, marked on the floor plan afterwards
    const char *truth;      // as stored
    const char *solution;   // as feedback words it; or NULL
    const char *remark;     // feedback that `score` gives instead; or NULL
} Trial;

typedef struct {
    const char *answer;
    bool correct;
    double relative_error, error_distance; // NaN where they do not apply
} Score;

struct Task {
    const char *name;
    const char *measure;                // the export column that scores it
    bool two_sided;                     // the session settles trial.side for it
    double typical_seconds;             // for estimating the length of a run
    const Setting *settings;            // or NULL
    const Setting *strings;             // at least NAME.title, NAME.instructions and NAME.prompt
    void (*adjust)(Settings *settings); // asks for the kind of scene that it needs; or NULL
    // For a task with several forms: what stands for NAME in those three strings. Or NULL.
    const char *(*wording)(const Settings *settings);
    // Whether the session settles trial.side as the side of the right answer. Or NULL.
    bool (*balances_answer)(const Settings *settings);
    // Fails with the cause if the task makes no sense in this scene.
    bool (*set_up)(Trial *trial, GError **error);
    Score (*score)(Trial *trial, const Reply *reply);
    // How a simulated participant looks and answers. It may use only what the screen tells a
    // person and what the observer sees.
    Reply (*simulate)(const Trial *trial, Observer *observer);
};

extern const Task *const task_list[];

const Task *task_find(const char *name);
const char *task_name_at(int index); // NULL past the end
// Whether the session settles trial.side for it in this condition.
bool task_has_sides(const Task *task, const Settings *condition);
// The text NAME.part.
const char *task_string(const Task *task, const Settings *strings, const char *part);
// Its title, instructions or prompt, in the form that a condition asks for.
const char *task_wording(const Task *task, const Settings *condition, const Settings *strings,
                         const char *part);

// Makes the scene and poses the task in it. Copies the settings. Without a task, it is
// just a scene to look at.
Trial *trial_new(const Task *task, const Settings *settings, const Settings *strings,
                 GError **error);
void trial_free(Trial *trial);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Trial, trial_free)

// The scene's own time at a moment of the trial.
double trial_scene_time(const Trial *trial, double seconds);
