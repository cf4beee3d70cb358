// Places in a stimulus as a protocol names them: "x y" in a picture, and in a scene "x y z" or an
// object's name. Numbers are in the file's coordinates, and may have , ; or | between them.
#pragma once

#include "trials/tasks/task.h"

typedef struct {
    vec3s point; // in the world; in a picture, the middle of the pixel
    int object;  // the first of that name or kind, or -1 for a point
} NamedPlace;

bool place_read(const Scene *scene, const char *text, Location where, NamedPlace *place,
                GError **error);
bool object_is_called(const SceneObject *object, const char *name);

// Gives the trial's screen the marks that its setting `marks` names.
bool marks_read(Trial *trial, GError **error);
