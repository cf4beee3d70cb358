// Pictures of one trial, to compare with another's.
#pragma once

#include "harness/check/review.h"
#include "scenarios/composition.h"

enum {
    UNSEEN_DIFFERENCE = 2 // in 255
};

typedef enum {
    SAMPLE_QUICK,    // the first view, small
    SAMPLE_THOROUGH, // larger, and after turning too; files at their own size
    SAMPLE_LOADED,   // as quick, but everything is loaded as in a run
    SAMPLE_TO_SCALE, // the first view, larger, with widths in pixels in proportion to a display's
} SampleDetail;

typedef enum {
    PICTURE_SUBJECT, // a file is all subject
    PICTURE_BACKGROUND,
    PICTURE_WHOLE,
    PICTURE_PARTS
} PicturePart;

typedef struct {
    GPtrArray *pictures;
    double luminances[PICTURE_PARTS]; // if quick or to scale: means, from 0 to 1
} PaneSample;

typedef struct {
    Arena *arena;
    PaneSample panes[MOST_PANES]; // a declared task's as written, or else the one stimulus
    int count;
    const char *words; // the question and the marks
} TrialSample;

// In the n-th scene, unless the variant names its seed. NULL if the trial cannot be drawn.
TrialSample *trial_sample(Review *review, const Variant *variant, const Settings *settings,
                          int scene, SampleDetail detail);
void trial_sample_free(TrialSample *sample);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(TrialSample, trial_sample_free)

// Whether no channel of any pixel differs by more than `tolerance` in 255.
bool pane_samples_match(const PaneSample *a, const PaneSample *b, int tolerance);
// False too if either is NULL.
bool trial_samples_match(const TrialSample *a, const TrialSample *b, int tolerance);

// Whether samples could miss a difference between these settings of a variant's panes, such as one
// of timing or control. If it is of settings without effect, `why` gets a sentence on one of them.
bool differ_unseen(Review *review, const Variant *const variants[2],
                   const Settings *const trials[2], const Settings *const panes[2],
                   const char **why);
