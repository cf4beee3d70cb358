// What each operation of a filter graph makes of its words and options.
#pragma once

#include "shaders/occlusion/focus_context/node.h"

// Refuses those that have no meaning, and sets the node's fields that follow from them. The node
// must be linked, and know its buffers.
bool arguments_settle(const NodeList *list, GraphNode *node, GError **error);
