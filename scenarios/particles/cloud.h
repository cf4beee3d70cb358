// One time step as its source gives it: in the source's units, and not yet coloured.
#pragma once

#include "scenarios/particles/particles.h"

// The column to keep beside the positions.
typedef struct {
    const char *const *names; // the first of these that there is; ends with NULL
    bool categories;          // even if it holds numbers
    GHashTable *labels;       // each text's category, so that all steps agree
} WantedColumn;

typedef struct {
    const WantedColumn *wanted;  // or NULL
    char *const *position_names; // of three columns, while it is read; NULL for the usual ones
    double origin[3];            // positions are kept relative to it, which keeps their precision
    GArray *spheres;             // vec4s
    bool has_radii;
    GByteArray *elements; // an atomic number for each
    int known_elements;
    double angstroms;    // in one of the source's units, if they are atoms
    GByteArray *colours; // red, green and blue for each, or none
    char **columns;      // their names
    GArray *values;      // a float of the wanted column for each, or none if it is missing
    bool categories;     // the values count categories from 0
} Cloud;

Cloud *cloud_new(const WantedColumn *wanted);
void cloud_free(Cloud *cloud);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Cloud, cloud_free)

static inline int cloud_count(const Cloud *cloud) {
    return (int)cloud->spheres->len;
}

static inline vec4s cloud_sphere(const Cloud *cloud, int index) {
    return g_array_index(cloud->spheres, vec4s, index);
}

void cloud_add(Cloud *cloud, const double position[3], double radius, int element);

// Whether most of the particles are atoms of known elements.
bool cloud_is_atoms(const Cloud *cloud);
// Around the centres, relative to the origin.
Box cloud_bounds(const Cloud *cloud);
// The median distance to the nearest other centre, from a sample; 0 if all are in one place.
double cloud_spacing(const Cloud *cloud);
