// The conditions of harness/doctor/conditions.h, as tests.
#pragma once

#include <glib.h>

// Adds a test under `prefix` for each. It gets assignments, as rig_settings takes them.
void conditions_add_tests(const char *prefix, GTestDataFunc test);
