// One of a file's meshes, with its material, as an object of a scene.
#pragma once

#include "scenarios/model/source.h"
#include "scenarios/scene/scene.h"

// Keeps what parts share: textures, and the work on a mesh that stands in several places.
typedef struct PartMaker PartMaker;

// The source owns it.
PartMaker *part_maker_new(Source *source);

typedef struct {
    mat4s placement;
    double anchor[3]; // taken from each position before it is rounded and placed
} PartPlace;

// Adds an object, still without a name or a kind, with the placement baked into its vertices,
// since files may shear and mirror. A mesh with nothing to see adds nothing. `uncut` becomes the
// number of triangles in the file if holes were cut into them, and otherwise 0.
bool part_add(PartMaker *maker, Scene *scene, ModelMesh *mesh, const PartPlace *place, int *uncut,
              GError **error);
