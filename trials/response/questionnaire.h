// Questionnaires: which items show, what is stored for an answer, and how scales are scored.
#pragma once

#include "trials/response/screen.h"

typedef struct Item Item;

typedef enum {
    COMPARE_EQUAL,
    COMPARE_DIFFERENT,
    COMPARE_BELOW,
    COMPARE_AT_MOST,
    COMPARE_ABOVE,
    COMPARE_AT_LEAST,
} Comparison;

// What an earlier answer must be for an item to show.
typedef struct {
    const Item *item; // NULL to show always
    Comparison comparison;
    const char *const *answers; // any of them
} Requirement;

struct Item {
    const char *name;
    Question question;
    bool reversed;
    Requirement when;
    const char *const *expected; // for an attention check; else NULL
};

typedef enum {
    SCALE_MEAN,
    SCALE_SUM,
    SCALE_SUS,
    SCALE_WEIGHTED,
} ScaleMethod;

typedef struct {
    const char *name;
    ScaleMethod method;
    const int *items, *weights; // places in the questionnaire
    int item_count, weight_count;
} Scale;

typedef struct {
    const char *name, *title, *text, *folder;
    const Item *items;
    const Scale *scales;
    int item_count, scale_count;
} Questionnaire;

// As a protocol writes them, in the order of the enumerations.
extern const char *const comparison_signs[], *const scale_method_names[];

const Item *questionnaire_item(const Questionnaire *questionnaire, const char *name);

// The answer as stored; NULL if it was skipped. The functions below take answers in this form.
char *item_answer(const Item *item, const Reply *reply);
// NaN unless the item is numeric and was answered.
double item_value(const Item *item, const char *answer);
// An unanswered item meets no requirement.
bool requirement_met(const Requirement *requirement, const char *answer);
bool item_check_passed(const Item *item, const char *answer);

// The place of the named item among the scale's, or -1.
int scale_place(const Questionnaire *questionnaire, const Scale *scale, const char *item);
// From one answer for each item of the questionnaire. NaN if one that it needs is missing.
double scale_score(const Questionnaire *questionnaire, const Scale *scale,
                   const char *const *answers);
