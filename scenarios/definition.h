// What a scenario defines, and what it may draw on. Each is a folder here and a name in
// CMakeLists.txt.
#pragma once

#include "base/settings/capabilities.h"
#include "scenarios/scene/scene.h"

// In world units: the longest side of what is scaled to fit, and the side of ABSTRACT's cube.
#define USUAL_SIDE 100.0f

// How `inspect` learns about a scenario's data files.
typedef struct {
    const char *names; // for messages, such as "models (.glb, .obj)"
    bool (*recognises)(const char *path);
    // Appends `key: value` lines, the first of them `format`.
    bool (*describe)(const char *path, GString *lines, GError **error);
} FileKind;

typedef struct {
    const char *name;
    const Setting *settings;
    // The same settings, `seed` among them, give the same scene on every machine.
    Scene *(*create)(const Settings *settings, GError **error);
    // Adds the paths that `create` would read, which the array frees. NULL if they are just the
    // values of its path settings.
    bool (*list_files)(const Settings *settings, GPtrArray *paths, GError **error);
    unsigned capabilities; // Capability flags
    const FileKind *files; // or NULL
    // Asks for a ride along a route, if the settings leave that open. NULL if there is no choice.
    void (*prefer_ride)(Settings *settings);
    int grey; // the sRGB level that is as bright as its usual picture; 0 for a light background
} Scenario;

extern const Scenario *const scenario_list[];

// The one that the settings name.
const Scenario *scenario_chosen(const Settings *settings);

// The random stream that `seed` gives for one purpose.
Random scenario_random(const Settings *settings, const char *purpose);

// The first of these settings that is not at its default; or NULL.
const char *scenario_first_changed(const Settings *settings, const char *const *names);
// Pure red for a target, and random green and blue for any other object.
void scenario_colour(SceneObject *object, Random *random);
