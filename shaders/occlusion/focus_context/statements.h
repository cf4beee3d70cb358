// The text of a filter graph, read into nodes that are not yet linked.
#pragma once

#include "shaders/occlusion/focus_context/node.h"

// Adds a node for each statement, counting lines on from the list's.
bool statements_read(NodeList *list, const char *text, GError **error);
