// Every source gives a row of named columns for each particle. This finds what the columns mean,
// and turns rows into particles.
#pragma once

#include "base/csv/table.h"
#include "scenarios/particles/cloud.h"

enum {
    MOST_COLUMNS = 20000,
    MOST_COMPONENTS = 9 // of a vector or tensor whose length can give the colour
};

// A row is one of three things.
typedef struct {
    Location where;
    char **cells;
    const double *numbers;
    Table *table;
} ParticleRow;

// Columns that are not there are -1.
typedef struct {
    Cloud *cloud;
    int position[3], radius, diameter, element;
    bool atomic_numbers; // a number in the element's column is one, and not just a type
    int wanted[MOST_COMPONENTS], wanted_count;
    // If `scaled`, positions are shares of three edges from a corner.
    bool scaled;
    double edges[3][3], corner[3];
    int images[3]; // columns that count the edges by which to take a position back
} ColumnLayout;

// The cloud takes over the names. Positions are in x, y and z until layout_place says otherwise.
ColumnLayout layout_start(Cloud *cloud, char **names);
// Takes positions from the columns that `pattern` names with its ? as x, y and z, or its # as 0, 1
// and 2. False if they are not all there.
bool layout_place(ColumnLayout *layout, const char *pattern);
// Takes unwrapped positions back into their box, if ix, iy and iz say how far they have left it.
void layout_rewrap(ColumnLayout *layout);
bool layout_uses(const ColumnLayout *layout, int column);
bool layout_add_row(const ColumnLayout *layout, const ParticleRow *row, GError **error);

// Adds a column's name, or "name:0", "name:1"... for one with several components.
void layout_name_components(GPtrArray *names, const char *name, int components);
