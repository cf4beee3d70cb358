// Which buffers each object is drawn into, and which family and id filters pick it.
#pragma once

#include "scenarios/scene/scene.h"
#include "shaders/occlusion/focus_context/graph.h"

typedef struct Families Families;

// Refuses a graph that names a family or an object which the scene cannot have. The graph keeps
// it, and the scene must outlive it.
Families *families_new(const Graph *graph, const Scene *scene, const Settings *settings,
                       GError **error);

typedef struct {
    unsigned buffers;    // a bit for each buffer
    uint32_t selections; // a bit for each filter that picks it
    bool real;           // it is outside the focus, so a generated backdrop shows it
} Membership;

// As the object is now: targets can change. `distance` is the viewer's from it.
Membership families_of(const Families *families, int id, float distance);
