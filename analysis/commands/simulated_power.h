// The half of `power` that simulates.
#pragma once

#include "analysis/commands/modelling.h"
#include "analysis/mixed/simulation.h"

// A number that was not given is NaN, or 0 if it is a count.
typedef struct {
    gboolean simulate, shared_scenes;
    StatedEffects stated;
    double baseline, share;
    char **participants;
    int scenes, runs, seed;
    ModelOptions model;
    // These are also the options of the other half.
    int within_levels, between_levels, square;
    double power, alpha;
} SimulationOptions;

// Sets the defaults, and appends the GOptionEntry of each of its own options.
void simulation_options_start(SimulationOptions *simulation, GArray *entries);
void simulation_options_clear(SimulationOptions *simulation);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(SimulationOptions, simulation_options_clear)

// Whether any of them was given.
bool simulation_is_wanted(const SimulationOptions *simulation);
bool simulated_power(SimulationOptions *simulation, const AnalysisOptions *options, GError **error);
