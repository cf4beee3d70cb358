// The things that stand in WALKTHROUGH's rooms.
#pragma once

#include "scenarios/scene/mesh.h"

// In metres, standing on the floor about the origin and facing +Z.
typedef struct {
    const char *kind;
    Mesh *mesh;
    float radius; // of the circle that it stands in
} Furnishing;

GArray *furniture_new(void); // of Furnishing
// Takes over the caller's reference to the mesh.
void furniture_add(GArray *furniture, const char *kind, Mesh *mesh);

// The generated kinds. They are built once and never change; this gives a new reference.
GArray *furniture_generated(void);

// A kind for each model file in a folder, named after it; read again only when the files change.
GArray *furniture_folder_read(const char *folder, GError **error);

// Adds every file that furniture_folder_read would read.
bool furniture_folder_list_files(const char *folder, GPtrArray *paths, GError **error);
