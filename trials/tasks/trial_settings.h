// The settings that shape a trial, whatever its task.
#pragma once

#include "base/settings/settings.h"

// Adds them, training's, and every task's own table.
void trials_declare(SettingsRegistry *registry);
