// The material files of OBJ models.
#pragma once

#include "scenarios/model/source.h"

typedef struct {
    ModelMaterial *material;
    vec2s scale, offset; // of its texture
} ObjMaterial;

// The one of this name in the table, which is a plain grey until a file describes it.
ObjMaterial *mtl_find(Source *source, GHashTable *materials, const char *name);

// Reads the files that an mtllib statement names. `last` becomes their last material, if any.
bool mtl_read(Source *source, const char *names, GHashTable *materials, ObjMaterial **last,
              GError **error);
