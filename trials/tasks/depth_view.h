// What the forms of judge-depth share, above all how they choose their still view.
#pragma once

#include "trials/tasks/task.h"

enum {
    DEPTH_VIEWS_TRIED = 24
};

extern const char *const depth_labels[]; // of the two marks

// Inside the square that a window of any shape shows, with room for a mark.
bool depth_well_in_view(const Scene *scene, Viewpoint viewpoint, vec3s point);
// Whether an object looks large enough to be judged.
bool depth_large_enough(const Scene *scene, Viewpoint viewpoint, const SceneObject *object);
// Turns to another view that the participant could have had. False on a ride, which has no other.
bool depth_turn_view(Trial *trial, Viewpoint *viewpoint);

// The form that asks which of two objects is nearer.
bool depth_objects_set_up(Trial *trial, GError **error);

// The form that asks that of two points.
bool depth_points_set_up(Trial *trial, GError **error);
Reply depth_points_simulate(const Trial *trial, Observer *observer);
// The form that asks whether a red part is inside or in front.
bool inside_or_front_set_up(Trial *trial, GError **error);
Reply inside_or_front_simulate(const Trial *trial, Observer *observer);
