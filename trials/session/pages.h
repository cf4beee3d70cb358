// The wording of each screen between trials. Texts that are put together live in the arena.
#pragma once

#include "trials/session/progress.h"

// What the participant is told about the trial just ended.
typedef struct {
    Tone tone;
    const char *title, *text; // the title is NULL if there is nothing to tell
} TrialFeedback;

// From the strings NAME.title and NAME.text, unless `part` has its own, and one button.
Screen page_plain(const Settings *strings, const char *name, const Part *part, const char *button);
Screen page_consent(const Protocol *protocol);
// A page, a break, a question or instructions.
Screen page_for_step(Arena *arena, const Protocol *protocol, const Step *step);
Screen page_before_trial(Arena *arena, const Progress *progress);
Screen page_before_practice(Arena *arena, const Progress *progress, TrialFeedback feedback);
Screen page_feedback(const Settings *strings, TrialFeedback feedback);

// `score` is NULL after a time-out.
TrialFeedback feedback_on(Arena *arena, const Trial *trial, const Score *score, bool tells_right);
// "Practice" or "Trial 3 of 24".
const char *trial_caption(Arena *arena, const Progress *progress);
