// Finds the nodes that each statement of a filter graph names.
#pragma once

#include "shaders/occlusion/focus_context/node.h"

// Sets every node's `inputs` and `other`, and adds the built-in sources that they name.
bool links_find(NodeList *list, GError **error);
