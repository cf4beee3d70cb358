// A kind of response. Each is defined in harness/responses/, where it can draw, and named in
// harness/CMakeLists.txt. This layer gets the list through the Registries.
#pragma once

#include "base/arena.h"
#include "base/random.h"
#include "base/settings/settings.h"
#include "scenarios/scene/viewpoint.h"

enum {
    MOST_OPTIONS = 50,
    MOST_MEASURES = 16,
    MOST_REPLY_VALUES = 12,
    LONGEST_TEXT_ANSWER = 10000 /* characters */
};

typedef struct ResponseType ResponseType;

// From a questionnaire or a task.
typedef struct {
    const ResponseType *type;
    const char *prompt; // plain text
    bool optional;
    double minimum, maximum, step; // the range of a number may be infinite
    // What the participant reads; ends with NULL. Either the options, or the names of a rating's
    // two ends or of all its points; NULL for none.
    const char *const *labels;
    const char *const *options; // as stored, beside their labels; or NULL
    // In a trial, for each option a letter, a digit or a Key of input.h; NULL for 1, 2, 3...
    const char *keys;
    double tolerance;    // the largest error that counts as correct
    const void *details; // whatever else its type needs
} Question;

typedef struct {
    int button;   // pages
    bool skipped; // an optional question
    double number;
    int options[MOST_OPTIONS]; // the chosen ones, or all in ranked order
    int option_count;
    const char *text;                 // owned by whoever made the reply
    vec2s point;                      // a pixel, or a place on a map
    int object;                       // the one that was pointed at; -1 for nothing
    double values[MOST_REPLY_VALUES]; // for an answer of several numbers
} Reply;

// An answer with its named measures, such as `correct` (0 or 1) or `error_distance`.
typedef struct {
    const char *answer; // as stored
    struct {
        const char *name; // its column in the export
        double value;
    } measures[MOST_MEASURES];
    int count;
} Score;

// Adds or replaces a measure. The name must outlive the score.
void score_set(Score *score, const char *name, double value);
// These two take NULL for a trial without an answer.
double score_get(const Score *score, const char *name); // NaN if it has none
bool score_correct(const Score *score);

// What the export says of a measure. A table of them ends with {0}.
typedef struct {
    const char *name, *unit, *meaning;
    bool reported; // the report analyses it, if the task has a truth
} Measurement;

typedef struct Trial Trial;                   // trials/tasks/task.h
typedef struct Observer Observer;             // trials/simulation/observer.h
typedef struct QuestionSource QuestionSource; // trials/protocol/question_source.h
typedef struct Widget Widget;                 // harness/screens/widget.h

struct ResponseType {
    const char *name;
    double typical_seconds; // to give it, for estimating the length of a run
    bool numeric;           // the stored answer is a number in the question's range
    bool rating;            // a questionnaire's scale includes it unless told otherwise
    bool one_option;        // the stored answer is one of the options
    bool option_set;        // or any number of them, in no order
    bool picks_pane;        // its options are the task's panes
    bool no_answer;         // the stimulus is only watched
    bool own_truth;         // `set_up` may find one in the scene
    bool measures_anyway;   // `score` is called without a truth too
    // Those that `score` gives beside `correct`. The first that is reported stands for the task.
    const Measurement *measures;
    // Whether one that is marked `reported` says anything under these settings. NULL for always.
    bool (*reports)(const char *measure, const Settings *settings);

    // The protocol. Without `read`, only a built-in task can ask for this type.
    const char *const *keys; // those it takes of minimum, maximum, step, labels and options
    const Setting *settings; // keys of its own; or NULL
    bool (*read)(const QuestionSource *source, Question *question, GError **error);

    // The screen. Replay feeds the stored inputs to the same widget.
    const Widget *widget;
    const Widget *trial_widget; // if a trial needs another; or NULL

    // The answer as stored; free it. Then the reverse, which may point into `answer`.
    char *(*store)(const Question *question, const Reply *reply);
    Reply (*parse)(const Question *question, const char *answer);
    // Whether `when` or `expect` finds `wanted` in an answer. NULL if they must be the same text.
    bool (*matches)(const char *answer, const char *wanted);
    // Adds `correct` and its other measures to a score that has its answer. NULL if a correct
    // answer is the same text as the truth.
    void (*score)(const Question *question, const Reply *reply, const char *truth, Score *score);
    // What a simulated participant gives who does not understand the question. One who knows the
    // answer gives `parse` of it. A type that only tasks ask for may leave both out.
    Reply (*guess)(const Question *question, Random *random);

    // For declared tasks; each may be NULL. A type with `set_up` cannot be a questionnaire's item.
    // It is called once the scene is made, and may change the trial's question, truth and screen.
    bool (*set_up)(Trial *trial, GError **error);
    // In place of typical_seconds, where a trial's length follows from its settings.
    double (*seconds)(const Settings *settings);
    // A setting that is 0 by default, in which the session numbers each condition's trials from 1.
    const char *numbered_in;
    // Feedback on the answer, in the trial's arena; or NULL.
    const char *(*remark)(Trial *trial, const Reply *reply, const Score *score);
    // In place of answering by `parse` and `guess`.
    Reply (*simulate)(const Trial *trial, Observer *observer);
};

typedef const ResponseType *const *ResponseList; // ends with NULL

// The name must be in the list.
const ResponseType *response_named(ResponseList responses, const char *name);

// The answer as stored, and its measures. There are none without a truth, or if it was skipped.
Score response_score(Arena *arena, const Question *question, const Reply *reply, const char *truth);
