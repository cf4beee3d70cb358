// The settings route.*, which make a ride of any scene from a CSV file, and time a ride.
#pragma once

#include "base/csv/table.h"
#include "base/settings/settings.h"
#include "scenarios/scene/route.h"

enum {
    ROUTE_MOST_CORNERS = 100000
};

extern const Setting ride_settings[];

// From the columns x, y and z.
Route *ride_read_route(Table *table, GError **error);

// Applies the settings to a scene that the scenario has just made.
bool ride_apply(Scene *scene, const Settings *settings, GError **error);
