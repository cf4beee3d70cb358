// A list of objects that are drawn into one buffer, and the fragment test that it keeps.
#pragma once

#include "shaders/context.h"

typedef struct {
    int *objects, count; // nearest first
    PixelRect area;
    bool glazed;     // some are translucent
    bool uses_alpha; // some have alpha in their textures or vertices
    bool farthest;   // wins the test, in place of the nearest
    bool misplaced;  // they are drawn from beside the planned view
    Faces faces;
} ObjectList;

void object_list_empty(ObjectList *list);
void object_list_add(ObjectList *list, const RenderContext *context, int object);
// Glass wins the test as anything else does, but its colour is blended over what lies behind it in
// the list. The colours that this leaves are multiplied by their alpha.
void object_list_draw(const ObjectList *list, DrawBatch *batch, ShaderVariant variant);
