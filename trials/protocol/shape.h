// The keys that each kind of map in a protocol may have. Validation, the reference page and the
// editor schema all come from these tables.
#pragma once

#include "trials/protocol/editions.h"
#include "trials/protocol/node.h"
#include "trials/response/response.h"

// A key that holds more than one value. A table of them ends with {0}.
typedef struct {
    const char *name;
    const char *schema; // JSON Schema, with ' for "
    const char *help;
} Nested;

typedef struct {
    const char *name;
    const Setting *values;
    const Nested *nested; // or NULL
} Shape;

extern const Shape protocol_shape, pane_shape, consent_shape, page_shape, questionnaire_shape,
    scale_shape, break_shape, trials_shape, staircase_shape, prior_shape, acceptance_shape;
// An item's or a task's types, and the keys that they add, come from the list.
const Shape *item_shape(Arena *arena, ResponseList responses);
const Shape *task_shape(Arena *arena, ResponseList responses);
const Shape *const *shape_list(Arena *arena, ResponseList responses); // ends with NULL

// The shape's plain keys, with the defaults that editions give them. `tables` may be NULL.
const SettingsRegistry *shape_registry(Arena *arena, const Shape *shape, const Editions *tables);

// Refuses a key that the shape lacks.
bool shape_check_keys(const Shape *shape, const Node *map, GError **error);

Settings *arena_settings(Arena *arena, Settings *settings);
