#include "trials/tasks/depth_balance.h"

#include <math.h>

// The least difference in a trait, so that measuring it another way gives the same order.
static const float CLEAR_DIFFERENCE = 0.005f;
// By what share the two measures of a difference in depth may disagree.
static const float AGREEMENT = 0.2f;

static const char *const columns[TRAIT_COUNT][2] = {
    {"left_mark", "Whether the mark on the left was the nearer or the farther one"},
    {"lower_mark", "Whether the lower mark was the nearer or the farther one"},
    {"central_mark", "Whether the mark closer to the middle was the nearer or the farther one"},
    {"larger_mark", "Whether what looked larger was the nearer or the farther one"}};

DepthBalance depth_balance_draw(Trial *trial) {
    const int counts[] = {0, TRAIT_LARGER, TRAIT_COUNT};
    DepthBalance balance = {counts[settings_choice(trial->settings, "depth.balance")]};
    for (int i = 0; i < balance.count && i < TRAIT_COUNT; i++) {
        balance.nearer[i] = random_chance(&trial->random, 0.5);
        trial_note(trial, columns[i][0], columns[i][1], balance.nearer[i] ? "nearer" : "farther");
    }
    return balance;
}

Appearance depth_appearance(const SightLines *lines, vec3s point) {
    vec2s place = sight_place(lines, point);
    return (Appearance){{-place.x, place.y, -glms_vec2_distance(place, XY(0.5f, 0.5f))}};
}

bool depth_balance_holds(const DepthBalance *balance, const Appearance *near,
                         const Appearance *far) {
    for (int i = 0; i < balance->count; i++)
        if (!((near->traits[i] - far->traits[i]) * (balance->nearer[i] ? 1 : -1) >
              CLEAR_DIFFERENCE))
            return false;
    return true;
}

bool depth_balance_agrees(const DepthBalance *balance, float near_depth, float far_depth,
                          float difference) {
    return !balance->count ||
           fabsf(far_depth / near_depth - 1 - difference) < AGREEMENT * difference;
}
