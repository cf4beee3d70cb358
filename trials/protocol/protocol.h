// A study as its YAML file describes it, checked and with every file that it names read.
#pragma once

#include "base/arena.h"
#include "trials/design/staircase.h"
#include "trials/protocol/editions.h"
#include "trials/protocol/shape.h"
#include "trials/response/questionnaire.h"
#include "trials/tasks/task.h"

enum {
    MOST_PARTICIPANTS = 100000,
    MOST_CONDITIONS = 1024,
    MOST_TRIALS = 100000, // for one participant
    MOST_STEPS = 1000000, // trials, pages and questions for one participant
};

// What a protocol is checked against.
typedef struct {
    const SettingsRegistry *settings, *strings;
    const char *questionnaires; // the folder of the bundled ones
    ResponseList responses;
    const Editions *editions;
} Registries;

typedef enum {
    ORDER_BALANCED,
    ORDER_CYCLIC,
    ORDER_PERMUTATIONS,
    ORDER_RANDOM,
    ORDER_INTERLEAVED,
    ORDER_FIXED,
} Order;

typedef struct {
    const char *name;
    const char *const *levels;        // ends with NULL
    const Settings *const *overrides; // for each level
    int level_count;
    int stride; // its level in condition c is c / stride % level_count
    bool between, fixed;
    int outer; // its place among the outer factors, from 1; or 0
    Location where;
} Factor;

typedef struct {
    const char *path;
    const char *const *columns; // settings and variables; ends with NULL
    const Node *cells;          // a map for each row, as written
    const Settings **rows;
    int count;
    const int *ranks; // each row's place in the order in which rows are dealt to conditions
} TrialList;

typedef struct {
    const TrialList *measured, *practice; // or NULL
} TrialLists;

// "" for an empty cell.
const char *trial_list_cell(const TrialList *list, int row, const char *column);

// One kind of trial: a task in a condition, with a row of the trial list or a staircase.
typedef struct {
    const Task *task;
    const Settings *settings;
    int condition;              // NO_VALUE outside the design
    int row;                    // of the trial list or the staircases, from 0
    int round;                  // the task's place among those of its condition
    const Staircase *staircase; // or NULL
    int repetitions;
    int first_scene;       // numbers its scenes, alike in every condition
    const TrialList *list; // or NULL
    bool practice;         // a row of a practice list, which has no repetitions
    // Counterbalanced rows are dealt into a set for each within-subject condition, and a
    // participant meets one set in each condition. NO_VALUE if they meet every row.
    int row_set;
    int place, places; // among the rows that one participant meets in this task and condition
} Variant;

// The trials of the design, which is named "main", or a group of trials outside it.
typedef struct {
    const char *name;
    const Settings *settings;
    const Settings *own; // of those, the ones that it gives itself
    TrialLists lists;
    int repetitions;
    bool shuffle, rotates_rows;
    bool whole_blocks, rotates_places; // these four: see design/trial_order.h
    int longest_run;                   // 0 for no limit
    const char *runs_of;
    Location runs_where;
    const Variant *variants; // by condition
    int variant_count;
    int scene_count; // in one condition's set
    int first_scene;
    Location where;
} Section;

typedef enum {
    PART_PAGE,
    PART_QUESTIONNAIRE,
    PART_BREAK,
    PART_TRIALS,
} PartKind;

typedef struct {
    PartKind kind;
    const char *title, *text; // NULL for the built-in ones
    const char *folder;
    double minimum_time;
    int every;
    const Questionnaire *questionnaire;
    const Section *section;
} Part;

typedef struct {
    const Part *parts;
    int count;
} Parts;

struct DeclaredTask {
    Task task;
    const Node *map; // as written; declaration.h reads it for one trial
    Registries registries;
    const Shape *shape;
    const ResponseType *response;
    const char *title, *instructions; // "" for the built-in ones
    const Settings *settings;
    TrialLists lists;
    int repetitions; // 0 for the section's
    bool rotates_rows;
    Parts follow_up;
    double pilot_accuracy;
};

// Something that a participant will read.
typedef struct {
    const char *text;
    Location where;
    const char *folder; // NULL unless it is formatted text
} Wording;

typedef struct {
    Arena *arena;
    const char *path, *folder, *text;
    const char *name, *title;
    uint64_t seed;
    int participants;
    Order order;
    const char *order_name;
    bool shared_scenes;
    const Settings *strings;
    ResponseList responses;

    Factor *factors;
    int factor_count;
    int condition_count; // every combination of levels, the last factor fastest
    int group_count;     // combinations of the between factors
    int square;          // slots in one whole square, over all groups
    Staircase *staircases;
    int staircase_count;
    Section *main;
    bool rotates_rows;            // in any list of the design
    GPtrArray *tasks, *lists;     // every DeclaredTask and TrialList
    const char *const *variables; // ends with NULL
    // From Settings to a GArray of Node: those of their values that hold placeholders.
    GHashTable *templates;

    const Part *consent, *debriefing; // or NULL
    Parts before, after_trial, after_block, after;

    GPtrArray *sections, *questionnaires; // all of them, in the order of a run
    GArray *wordings;                     // Wording
    GPtrArray *files;                     // the paths that were read, its own apart
    GPtrArray *warnings;                  // as printed, but for the accepted: see design/warnings.h
    GArray *acceptances;
    const Node *root;
} Protocol;

void protocol_free(Protocol *protocol);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Protocol, protocol_free)

static inline int factor_level(const Factor *factor, int condition) {
    return condition / factor->stride % factor->level_count;
}

// Whether settings of the protocol give this one a value or a template, and where.
bool protocol_sets(const Protocol *protocol, const Settings *settings, const char *name,
                   Location *where);
// A declared or built-in task. `protocol` may be NULL.
const Task *protocol_task(const Protocol *protocol, const char *name, Location where,
                          GError **error);

// Such as "transparency=active, density=sparse"; "" if there is no factor.
char *protocol_condition_name(const Protocol *protocol, int condition);
// Such as "transparency=active, count-targets".
char *protocol_variant_name(const Protocol *protocol, const Variant *variant);
