// The rows of a table of shapes, in the file's own units.
#pragma once

#include "base/arena.h"
#include "base/csv/table.h"
#include "base/settings/settings.h"
#include "scenarios/scene/geometry.h"

typedef enum {
    SOLID_SPHERE,
    SOLID_BOX,
    SOLID_CONE,
    SOLID_ARROW,
    SOLID_TUBE,
} ShapeSolid;

#define SOLID_NAMES "sphere", "box", "cone", "arrow", "tube"

// Numbers that are not given are NaN.
typedef struct {
    Location where;
    ShapeSolid solid;
    const char *name, *kind; // or NULL
    double at[3], end[3];
    const char *from, *to; // the rows that it links, or NULL
    bool continues;        // it is a further point of the tube in the row before
    double radius, size[3], turn[3];
    vec3s colour; // sRGB
    double opacity;
    bool target;
} ShapeRow;

// An array of ShapeRow that the arena owns, with at least one. A link has the places of its ends.
GArray *shape_rows_read(Arena *arena, Table *table, const Settings *settings, GError **error);
