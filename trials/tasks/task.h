// A task sets up a trial: a stimulus, a question and its truth. Each is defined in tasks/ and named
// in CMakeLists.txt.
#pragma once

#include "base/arena.h"
#include "base/io/image.h"
#include "base/random.h"
#include "base/settings/settings.h"
#include "scenarios/scene/scene.h"
#include "trials/response/screen.h"
#include "trials/tasks/shown.h"

typedef struct Task Task;
typedef struct DeclaredTask DeclaredTask; // trials/protocol/protocol.h
typedef struct Declaration Declaration;   // trials/protocol/declaration.h

// One trial's scene, question and truth. All of it follows from the settings, so replay can set
// it up again.
struct Trial {
    const Task *task;
    const Declaration *declaration; // NULL for a built-in task
    Settings *settings;
    const Settings *strings;
    ResponseList responses;
    Scene *scene;
    Random random; // for the task's own choices
    Arena *arena;  // owns the trial and its texts

    // The task's `set_up` fills in the rest.
    Screen screen;     // the stimulus, and through its `next` the screens that follow
    Question question; // the one that is scored; the stimulus asks it unless a later screen does
    const char *labels[MOST_OPTIONS + 1]; // room for the question's
    bool *wanted;                         // for each object, whether the task asks about it
    // A picture for the corner, or NULL. A task with one has its `adjust` call grid_free_corner.
    Scene *cue;
    bool still;            // neither the participant nor the scene moves
    double exposure;       // trial.exposure, unless the task has its own; 0 for no end
    const char *truth;     // as stored
    const char *solution;  // as feedback words it; or NULL
    const char *remark;    // feedback that `score` gives instead; or NULL
    const char *thumbnail; // of the stimulus, for the report: a PNG file in base64; or NULL
    GArray *notes;         // of ValueRecord: further cells of its row
    Shown shown;           // see trial_shows
};

// Lets `check` find trials whose panes should differ, but look the same in every condition.
typedef struct {
    bool (*meant_alike)(const Settings *settings); // as in a catch trial
    bool (*differ)(const Image *frame, int pane_count);
    const char *setting;                        // the one whose line a warning points at
    char *(*warning)(const Settings *settings); // free it
} PaneComparison;

// The setting that decides a choice task's right answer.
typedef struct {
    const char *setting;
    const char *const *values; // one for each option, in their order; ends with NULL
    bool in_scene;             // it changes what is shown, and not just a side or a label
} AnswerSetting;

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
    // For a choice task; it gives NULL if the protocol has fixed the answer. See design/answers.h.
    const AnswerSetting *(*answer_setting)(const Settings *settings);
    // Fails with the cause if the task makes no sense in this scene.
    bool (*set_up)(Trial *trial, GError **error);
    // Adds to what the response type has scored: measures, or the trial's remark. Or NULL.
    void (*score)(Trial *trial, const Reply *reply, Score *score);
    // How a simulated participant looks and answers. It may use only what the screen tells a
    // person and what the observer sees.
    Reply (*simulate)(const Trial *trial, Observer *observer);
    const PaneComparison *comparison; // if the participant must tell its panes apart; or NULL
    // Called before the scene is made. It may make trial->scene itself, in the arena. Or NULL.
    bool (*prepare)(Trial *trial, GError **error);
    const DeclaredTask *declared; // NULL for a built-in task
};

extern const Task *const task_list[];

// Adds the settings of every trial, of training, and of each task.
void trials_declare(SettingsRegistry *registry);
const Task *task_find(const char *name);
// Whether the session settles trial.side for it in this condition.
bool task_has_sides(const Task *task, const Settings *condition);
// The text NAME.part.
const char *strings_part(const Settings *strings, const char *name, const char *part);
// A built-in task's title, instructions or prompt, in the form that a condition asks for.
const char *task_wording(const Task *task, const Settings *condition, const Settings *strings,
                         const char *part);

// Makes the scene and sets the task up in it. Copies the settings. Without a task, it is
// just a scene to look at.
Trial *trial_new(const Task *task, ResponseList responses, const Settings *settings,
                 const Settings *strings, GError **error);
void trial_free(Trial *trial);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Trial, trial_free)

// Sets the trial's question, with the response type of this name.
void trial_ask(Trial *trial, const char *type, Question question);
// Shows one of the scene's objects as the cue.
void trial_cue_object(Trial *trial, int object);
// Add a column to the trial's row, at any time before it is stored. `name` and `meaning` are
// static.
void trial_note(Trial *trial, const char *name, const char *meaning, const char *text);
void trial_note_number(Trial *trial, const char *name, const char *meaning, double number);
// Says what the trial really shows of a numeric setting that it can only approximate. That is
// stored, `check` tries it, and a scene that is too far off can be replaced. `setting` is static.
void trial_shows(Trial *trial, const char *setting, double value);
Score trial_score(Trial *trial, const Reply *reply);

// The scene's own time at a moment of the trial.
double trial_scene_time(const Trial *trial, double seconds);
