// How two boxes in straightened eye space stand to each other, as seen from the origin.
#pragma once

#include "shaders/culling/bounds.h"

// A box's outline on screen, in homogeneous coordinates: its corners are directions from the eye,
// and its edges planes through the eye. So a box may reach behind the viewer.
typedef struct {
    int count; // up to 6, or 0 if the eye is inside the box
    vec3s corners[6];
    vec3s edges[6]; // normals, pointing out
} Silhouette;

void silhouette_find(Silhouette *silhouette, const Bounds *box);
// For corners that run anticlockwise as the eye sees them.
void silhouette_find_edges(Silhouette *silhouette);
bool silhouettes_overlap(const Silhouette *a, const Silhouette *b);

typedef struct {
    bool separate;     // a plane lies between them; else `first_behind` is by the shallowest cut
    bool first_behind; // the eye is on the second's side of that plane
} Relation;

Relation boxes_relate(const Bounds *first, const Bounds *second);
bool box_contains(const Bounds *box, vec3s point);
