// Power by simulation: draws new participants and scenes, and analyses each study as `mixed` would.
#pragma once

#include "analysis/mixed/maximal.h"
#include "base/random.h"

// 0 keeps the number that the design has.
typedef struct {
    int participants, scenes;
} StudySize;

// On the model's scale. A slope is the deviation of the difference between two conditions.
typedef struct {
    double effect; // from the first level of the first factor to its last, in even steps
    double mean, residual, participant, scene, participant_slope, scene_slope;
    bool interaction; // the effect is instead how much the first two factors change each other's
    bool binomial;
} StatedEffects;

// Each participant meets each scene: once, counterbalanced, or with `shared` in every condition.
// A factor with one level is absent.
DataFrame *simulation_design(StudySize size, int conditions, int groups, bool shared);

typedef struct Simulation Simulation;

// A design grows by repeating its participants and scenes, and shrinks evenly over its conditions.
Simulation *simulation_of_effects(const DataFrame *design, StudySize size, StatedEffects effects,
                                  GError **error);
// The model must outlive it. Its fixed effects are multiplied by `share`. `formula` says that each
// study is fitted with the model's formula, and not with the fullest that its design supports.
Simulation *simulation_of_model(const MixedModel *model, bool formula, StudySize size, double share,
                                GError **error);
void simulation_free(Simulation *simulation);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Simulation, simulation_free)

StudySize simulation_size(const Simulation *simulation);
int simulation_trials(const Simulation *simulation);
// Draws one study and fits it. The model is valid until the next.
MixedModel *simulation_run(Simulation *simulation, Random *random, GError **error);
