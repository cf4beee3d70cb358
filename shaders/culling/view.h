// What one frame has in view, and where. Needs no OpenGL.
#pragma once

#include "shaders/culling/bounds.h"
#include "shaders/culling/mesh_info.h"
#include "shaders/culling/octagon.h"
#include "shaders/frame.h"
#include "shaders/sorting/ranking.h"

// One object as the camera sees it.
typedef struct {
    Bounds bounds;        // in straightened eye space
    PixelRect area;       // holds all of its pixels; empty if it is out of view
    float near, far;      // its range of depths
    const MeshInfo *info; // NULL if the camera bends it, so that they no longer hold
    bool occluded;        // opaque walls hide all of it
    bool exposed;         // but the occlusion technique may show it through them
    // In a visibility pass, it lies behind or beside all that has an ID colour. A technique in
    // which only what is in front affects an object's share may leave it out.
    bool needless;
} Footprint;

typedef struct {
    Frame frame;
    Optics optics;
    mat4s projection;
    vec2s focal;           // pixels for each unit of x / depth and y / depth
    vec2s centre;          // the principal point, in pixels from the bottom left
    PixelRect area;        // the whole frame
    Footprint *footprints; // one for each object
    Ranked *visible;       // the objects in the frustum, nearest first
    int visible_count;
    Ranked *scratch;
    const struct OcclusionColumn *walls; // see occlusion_culling.h; NULL if none hide for sure
} View;

void view_allocate(View *view, int object_count);
void view_release(View *view);

// A frame is view_begin, view_place for each object, then view_finish.
void view_begin(View *view, const Frame *frame, Optics optics);
// `bounds` is in straightened eye space.
void view_place(View *view, int object, const Bounds *bounds, const MeshInfo *info);
void view_finish(View *view);

// Shrinks a footprint's area from its box to its mesh, unless `info` is NULL. The result holds its
// pixels more closely still.
Octagon view_tighten(View *view, int object, const MeshInfo *info);
// Whether its box lies wholly beyond the near plane.
bool view_can_project(const View *view, int object);
// Fills `places` with the octagon coordinates of the vertices of an object that has mesh info.
// Fails if it reaches past the near plane.
bool view_project(const View *view, int object, const Mesh *mesh, vec4s *places);
// For each vertex of such an object, gives four numbers that are positive if it lies well beyond
// that side of the area. It may reach behind the viewer.
void view_find_margins(const View *view, int object, const Mesh *mesh, PixelRect area,
                       vec4s *margins);
// Takes points beyond the near plane from eye space to octagon coordinates, in place.
void view_project_points(const View *view, vec4s *points, int count);
// Holds all the pixels of something within these bounds.
PixelRect view_area(const View *view, const Bounds *bounds);

// Pixels from the bottom left, of a point in straightened eye space in front of the viewer.
static inline vec2s view_pixel(const View *view, vec3s point) {
    float scale = -1 / point.z;
    return (vec2s){{view->centre.x + view->focal.x * point.x * scale,
                    view->centre.y + view->focal.y * point.y * scale}};
}
