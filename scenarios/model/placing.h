// Where a model's parts stand. Survey scans lie millions of metres from their origin, where a float
// has steps of half a metre, so such a model is placed in double precision and then moved there.
#pragma once

#include "scenarios/model/part.h"

typedef struct {
    mat4s placement;
    double columns[4][3]; // the same, in full
    double reach;         // the longest shift on the way from the root
} NodePlace;

typedef struct {
    double origin[3]; // the place that becomes the scene's origin
    double far;       // a distance at which floats are too coarse for this model
} ModelFrame;

// Of the root, for an upward axis such as "z" or "-x".
NodePlace placing_upright(const char *up);
NodePlace placing_of_node(const NodePlace *parent, const ModelNode *node);

// How often a node's meshes appear, and where.
int placing_count_copies(const ModelNode *node);
NodePlace placing_of_copy(const NodePlace *root, const NodePlace *own, const ModelNode *node,
                          int copy);

ModelFrame placing_frame(Source *source, const NodePlace *root, bool in_place);
PartPlace placing_of_part(const ModelFrame *frame, const NodePlace *place, const ModelMesh *mesh);
