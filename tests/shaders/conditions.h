// Small conditions that together use every technique, medium and shader variant.
#pragma once

#include <glib.h>

// Adds a test under `prefix` for each. It gets assignments, as rig_settings takes them.
void conditions_add_tests(const char *prefix, GTestDataFunc test);
