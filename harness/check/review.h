// What `check` looks for beyond errors: the faults that a referee would find in a design. Each part
// adds to the protocol's warnings. docs/checking.md has their rules and limits.
#pragma once

#include "harness/study/study.h"
#include "harness/window/offscreen.h"
#include "trials/design/warnings.h"

typedef struct {
    const Protocol *protocol;
    Arena *arena;
    Offscreen *offscreen; // opened when first needed
    GError *no_renderer;  // why it could not be
    GError *failure;      // that a run would meet too
    bool too_slow;        // some condition was not drawn, as its bake would take long
    GHashTable *reads;    // see no_effect.c
    GPtrArray *scores;    // a line for each task, on someone who never looks
} Review;

// Runs all the parts, on a study that has been checked for errors.
Review *review_new(const Study *study);
void review_free(Review *review);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Review, review_free)

// NULL where OpenGL cannot be had.
Renderer *review_renderer(Review *review);
// The section's measured variants, as an array for each task, in the review's arena.
GPtrArray *review_tasks(Review *review, const Section *section);
// Such as "judge-depth", or outside the design "judge-depth (screening)".
const char *review_task_name(Review *review, const Section *section, const Task *task);
// Where the protocol names the variant's task.
Location review_task_location(const Review *review, const Variant *variant);

void review_settings(Review *review);
void review_conditions(Review *review);
void review_panes(Review *review);
void review_pairs(Review *review);
void review_staircases(Review *review);
void review_answers(Review *review);
void review_counts(Review *review);
void review_translation(Review *review);

// Why the setting does nothing in a trial with these settings, such as "occlusion is none". NULL
// if it may do something.
const char *reason_for_no_effect(Review *review, const Variant *variant, const Settings *settings,
                                 const char *name);

// The settings whose values differ from their defaults.
GPtrArray *changed_settings(Arena *arena, const Settings *settings);
