// The PLY format, whatever its elements stand for:
//
//     g_autoptr(PlyFile) file = ply_open(bytes, path, error);
//     const PlyElement *points = ply_element(file, "vertex");
//     int x = ply_property(points, "x");
//     ply_seek(file, points, error);
//     for (int64_t i = 0; i < points->count && ply_next_row(file, error); i++)
//         use(ply_number(file, x));
#pragma once

#include "base/error.h"
#include "base/io/binary.h"

typedef struct {
    BinaryKind kind;
    int size; // in bytes; 0 for no type
} PlyType;

typedef struct {
    const char *name;
    PlyType type, length_type; // the second only for a list
} PlyProperty;

typedef struct {
    const char *name;
    int64_t count;      // at most G_MAXINT, but not yet checked against the file's size
    GArray *properties; // of PlyProperty
} PlyElement;

typedef struct PlyFile PlyFile;

// Reads the header. The path must outlive it.
PlyFile *ply_open(GBytes *bytes, const char *path, GError **error);
void ply_close(PlyFile *file);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PlyFile, ply_close)

// Opens only the start of a file, for what its header says. NULL if that cannot be read.
PlyFile *ply_peek(const char *path);
// Whether it is a PLY file with vertices and no faces.
bool ply_is_point_cloud(const char *path);

bool ply_has_faces(const PlyFile *file);
bool ply_is_text(const PlyFile *file);
const GPtrArray *ply_comments(const PlyFile *file); // each without its keyword
// Names may be in any case. These give NULL and -1 for none, and an element may be NULL.
const PlyElement *ply_element(const PlyFile *file, const char *name);
// `names` are alternatives, such as "s|u". It finds single numbers, and ply_list finds lists.
int ply_property(const PlyElement *element, const char *names);
int ply_list(const PlyElement *element, const char *names);

// Goes to an element's first row. With NULL it goes to the end, which shows that the file is whole.
bool ply_seek(PlyFile *file, const PlyElement *element, GError **error);
bool ply_next_row(PlyFile *file, GError **error);
// From the latest row. A property of -1 gives 0, and an empty list.
double ply_number(const PlyFile *file, int property);
const double *ply_numbers(const PlyFile *file, int property, int *count);

// Where an element has its colours, under any of the names and scales that scanners use.
typedef struct {
    int channels[3]; // all one property if it is grey, or `packed`; -1 for no colour
    bool packed;
    double brightest;
} PlyColours;

// It may read the element to find the scale, so seek afterwards.
bool ply_find_colours(PlyFile *file, const PlyElement *element, PlyColours *colours,
                      GError **error);
void ply_colour(const PlyFile *file, const PlyColours *colours, uint8_t rgb[3]);
