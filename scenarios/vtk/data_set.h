// What a VTK file holds, legacy or XML, for both particles and volumes. Cells are passed over.
#pragma once

#include "base/arena.h"
#include "scenarios/vtk/values.h"

typedef enum {
    VTK_OF_POINTS,
    VTK_OF_CELLS,
    VTK_POSITIONS,
    VTK_COORDINATES, // along an axis of a rectilinear grid; there are three, in order
} VtkRole;

// Of numbers, all of which are there.
typedef struct {
    const char *name;
    VtkRole role;
    const VtkType *type;
    int components;
    int64_t tuples;
    bool active; // marked as the scalars to show
    VtkCursor first;
} VtkArray;

typedef struct {
    int64_t points;   // -1 until known
    double extent[6]; // in a grid: the first and last point along each axis
    GArray *arrays;   // of VtkArray
} VtkPiece;

typedef struct {
    Arena *arena;
    Location where;
    bool xml;
    bool grid; // an image or a rectilinear grid, whose points are not listed
    double extent[6], spacing[3];
    double direction[9]; // by rows; a column is an axis
    GArray *pieces;      // of VtkPiece
} VtkDataSet;

VtkDataSet *vtk_read(GBytes *bytes, const char *path, GError **error);
void vtk_free(VtkDataSet *data);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(VtkDataSet, vtk_free)

// Whether the start of a file shows a grid. If it also tells the points along each axis, `size`
// gets them.
bool vtk_peek_grid(GBytes *head, double size[3]);
bool vtk_file_is_grid(const char *path);
// How many listed points the start of a long file announces, in all the pieces that it shows. 0 for
// a short one, where the parser is as quick and also tells the line.
double vtk_peek_points(const char *path);

// For the two parsers.
bool vtk_parse_legacy(VtkDataSet *data, const char *bytes, size_t size, GError **error);
bool vtk_parse_xml(VtkDataSet *data, const char *bytes, size_t size, GError **error);
VtkPiece *vtk_add_piece(VtkDataSet *data);
// Points, or cells, of which a flat grid has one layer.
double vtk_extent_count(const double extent[6], bool cells);
