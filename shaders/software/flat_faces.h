// Walls, floors and streets fill most of a frame, and need only a part of what the general shader
// does for shadows and baked light. A software driver runs both arms of any branch, so it is spared
// the rest by drawing them with programs of their own, for triangles that get all of the key light,
// a part of it, or none. The picture is the same to within rounding.
#pragma once

#include "shaders/context.h"

// Follows the making of the shading model. Gives the context its flat faces, if the driver is
// llvmpipe, the camera is rigid, and the model has shadows.
bool flat_faces_load(RenderContext *context, GError **error);

// As draw_batch_add to the context's batch, in its shaded and opaque pass. Gives false, and adds
// nothing, if the object would not gain by it or the context has no flat faces.
bool flat_faces_add(RenderContext *context, int object);
// Draws what is queued, also in the context's batch.
void flat_faces_flush(RenderContext *context);
