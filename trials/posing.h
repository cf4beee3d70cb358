// What several tasks share.
#pragma once

#include "trials/task.h"

// Asks how many of the wanted objects there are.
void pose_count(Problem *problem);
Score score_count(Problem *problem, const Reply *reply);
Reply simulate_count(const Problem *problem, Observer *observer);

// Asks for one of the options, which are stored as they are written. `keys` pick them.
void pose_choice(Problem *problem, const char *const *options, const char *keys, int right);
Score score_choice(Problem *problem, const Reply *reply);
Reply reply_choosing(int option);

// For a task whose truth is worked out along straight lines from one viewpoint. `because` says so,
// in the refusal of a bending camera or a grid of views.
bool require_one_straight_view(const Problem *problem, const char *because, GError **error);

// Picks a kind of which there are `least` to `most` objects, wants all of those, and returns the
// first; -1 if there is no such kind. With `targets_only`, only targets' kinds are considered.
int want_random_kind(Problem *problem, int least, int most, bool targets_only);
