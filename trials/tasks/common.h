// What several tasks share.
#pragma once

#include "trials/session/strings.h"
#include "trials/simulation/observer.h"

// Asks for one of the options, which are stored as they are written. `keys` pick them.
void set_up_choice(Trial *trial, const char *const *options, const char *keys, int right);
Reply reply_choosing(int option);
// The `answer_setting` of a task whose right answer is trial.side.
const AnswerSetting *answer_by_side(const Settings *settings);
// The right option of a setting whose choices are "random" and then the options.
int answer_given(const Trial *trial, const char *setting, int drawn);

// For a task whose truth is worked out along straight lines from one viewpoint. `because` says so,
// in the refusal of a bending camera or a grid of views.
bool require_one_straight_view(const Trial *trial, const char *because, GError **error);

// From each kind of object to how many there are, as GINT_TO_POINTER. Unref it.
GHashTable *count_kinds(const Scene *scene);
// Picks a kind of which there are `least` to `most` objects, wants all of those, and returns the
// first; -1 if there is no such kind. With `targets_only`, only targets' kinds are considered.
int want_random_kind(Trial *trial, int least, int most, bool targets_only);
