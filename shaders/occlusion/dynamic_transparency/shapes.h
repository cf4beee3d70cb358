// Shapes around a target, found on the processor from its vertices.
#pragma once

#include "shaders/context.h"
#include "shaders/occlusion/dynamic_transparency/options.h"
#include "shaders/occlusion/dynamic_transparency/reveal.h"

enum {
    HULL_SIDES = 16
};

// The vertices of objects in straightened eye space, each found at most once a frame.
typedef struct Shapes Shapes;

Shapes *shapes_new(const RenderContext *context);
// In the order of the object's mesh.
const vec3s *shapes_vertices(Shapes *shapes, int object);

// Sets the centre and the radii of a circle or an upright ellipse that holds the target.
void shapes_enclose(Shapes *shapes, Reveal *reveal, MaskShape shape);
// The outward normals of planes through the eye that wrap the target's convex outline.
void shapes_hull(Shapes *shapes, int object, vec3s planes[HULL_SIDES]);
