// Colours particles by a column.
#pragma once

#include "base/settings/settings.h"
#include "scenarios/particles/cloud.h"

typedef struct Colouring Colouring;

// The settings must outlive it.
Colouring *colouring_new(const Settings *settings, GError **error);
void colouring_free(Colouring *colouring);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Colouring, colouring_free)

// What to ask the source for; or NULL.
const WantedColumn *colouring_column(const Colouring *colouring);
// Notes a step's values. `particles` is made from the cloud, and must live until colouring_apply.
bool colouring_add(Colouring *colouring, const Cloud *cloud, Particles *particles, int step,
                   GError **error);
// Colours all those steps on one scale.
void colouring_apply(const Colouring *colouring);
