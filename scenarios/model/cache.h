// Keeps models that have been read, since many trials use one.
#pragma once

#include "scenarios/scene/scene.h"

// A scene of its own, whose meshes it shares. With `fit` it is centred, and its longest side is
// USUAL_SIDE. The file is read again only if it, or one that it needs, has changed. Their paths are
// added to `files`, unless that is NULL.
Scene *model_cache_scene(const char *path, const char *up, bool fit, GPtrArray *files,
                         GError **error);
