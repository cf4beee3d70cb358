// An analysis plan's hypotheses, as the protocol states them and the database keeps them.
#pragma once

#include "base/arena.h"

#include <stdbool.h>

// The measure that is a pane's score on the scale of paired comparisons, and what stands for the
// factor in its contrast.
#define SCALE_MEASURE "scale"
#define SCALE_FACTOR "pane"

enum {
    MOST_CONTRAST_FACTORS = 4
};

typedef struct {
    const char *factor;
    const char *const *levels; // ends with NULL
    const double *weights;
    bool slope; // the levels are numbers, and the weights give the least-squares line through them
} LevelWeights;

// Borrows the levels. False unless all are numbers, and two differ.
bool slope_weights(const char *factor, const char *const *levels, LevelWeights *part, Arena *arena);

// A cell's weight is the product of its levels'. Other factors are averaged over.
typedef struct {
    LevelWeights parts[MOST_CONTRAST_FACTORS];
    int count;
} Contrast;

// Whether its weights sum to zero. If not, it is a mean.
bool contrast_is_comparison(const Contrast *contrast);
// The part that is a slope, which is the last; or NULL.
const LevelWeights *contrast_slope(const Contrast *contrast);
// Such as "view: x-ray − solid".
char *contrast_text(const Contrast *contrast);

typedef enum {
    PREDICT_DIFFERENT,
    PREDICT_LOWER,
    PREDICT_HIGHER,
    PREDICT_EQUIVALENT, // this and the rest have a margin
    PREDICT_NOT_LOWER,
    PREDICT_NOT_HIGHER,
} Prediction;

extern const char *const prediction_names[];

// With the plan's defaults filled in. No text is NULL.
typedef struct {
    const char *name, *claim, *measure;
    Contrast contrast;
    double chance; // what a mean is compared with
    Prediction prediction;
    double margin; // a ratio, with `log`
    bool log;
    const char *const *where; // ends with NULL
    const char *outliers, *family;
} Hypothesis;

// Of a GArray of Hypothesis; "" for none.
char *hypotheses_text(const GArray *hypotheses);
// The reverse. It leaves out what is damaged. `text` may be NULL.
GArray *hypotheses_parse(const char *text, Arena *arena);
// Sentences that hold all that decides its test.
char *hypothesis_statement(const Hypothesis *hypothesis);
