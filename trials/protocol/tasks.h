// Reads the tasks that a protocol declares.
#pragma once

#include "trials/protocol/reading.h"

bool read_tasks(Reading *reading, const Node *root, const Settings *values, GError **error);

// For replay: one task of a protocol's text, without its lists or any other file. NULL without an
// error if it declares none of that name.
const Task *read_stored_task(Arena *arena, const Registries *registries, const char *text,
                             const char *path, const char *name, GError **error);
