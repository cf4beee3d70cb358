#include "shaders/culling/view.h"

void view_allocate(View *view, int object_count) {
    view->footprints = g_new0(Footprint, object_count);
    view->visible = g_new(Ranked, object_count);
    view->scratch = g_new(Ranked, object_count);
}

void view_release(View *view) {
    g_free(view->footprints);
    g_free(view->visible);
    g_free(view->scratch);
}

void view_begin(View *view, const Frame *frame, Optics optics) {
    view->frame = *frame;
    view->optics = optics_zoomed(optics, frame->viewpoint.zoom);
    view->projection = optics_matrix(view->optics, (float)frame->width / frame->height);
    view->projection.m20 -= 2 * frame->shift.x / frame->width;
    view->projection.m21 -= 2 * frame->shift.y / frame->height;
    view->centre = glms_vec2_add(XY(0.5f * frame->width, 0.5f * frame->height), frame->shift);
    view->focal = (vec2s){
        {view->projection.m00 * frame->width / 2, view->projection.m11 * frame->height / 2}};
    view->area = (PixelRect){0, 0, frame->width, frame->height};
    view->visible_count = 0;
}

typedef struct {
    vec2s low, high;
} ScreenExtent;

#define NO_EXTENT ((ScreenExtent){{{INFINITY, INFINITY}}, {{-INFINITY, -INFINITY}}})

static void extend(ScreenExtent *extent, vec2s pixel) {
    extent->low = glms_vec2_minv(extent->low, pixel);
    extent->high = glms_vec2_maxv(extent->high, pixel);
}

// Of the part of the box beyond the near plane: its corners there, and where its edges cross.
static ScreenExtent box_extent(const View *view, const Bounds *bounds) {
    ScreenExtent extent = NO_EXTENT;
    float plane = -view->optics.near;
    vec3s corners[8];
    bounds_corners(bounds, corners);
    for (int i = 0; i < 8; i++) {
        if (corners[i].z <= plane) {
            extend(&extent, view_pixel(view, corners[i]));
            continue;
        }
        for (int k = 0; k < 3; k++) {
            vec3s other = corners[i ^ 1 << k];
            if (other.z > plane)
                continue;
            vec3s crossing = glms_vec3_lerp(corners[i], other,
                                            (plane - corners[i].z) / (other.z - corners[i].z));
            crossing.z = plane;
            extend(&extent, view_pixel(view, crossing));
        }
    }
    return extent;
}

// The tangents from the eye to a circle of radius r at offset c and depth d have the slopes
// (c d -+ r sqrt(c^2 + d^2 - r^2)) / (d^2 - r^2).
static void trim_to_ball(const View *view, const Bounds *bounds, ScreenExtent *extent) {
    float depth = -bounds->centre.z, radius = bounds->radius;
    if (depth < 1.01f * radius)
        return;
    float divisor = depth * depth - radius * radius;
    vec3s low = {.z = -divisor}, high = low;
    for (int k = 0; k < 2; k++) {
        float offset = bounds->centre.raw[k], spread = radius * sqrtf(offset * offset + divisor);
        low.raw[k] = offset * depth - spread;
        high.raw[k] = offset * depth + spread;
    }
    extent->low = glms_vec2_maxv(extent->low, view_pixel(view, low));
    extent->high = glms_vec2_minv(extent->high, view_pixel(view, high));
}

static bool ball_is_beside_frustum(const View *view, const Bounds *bounds) {
    vec2s slope = {{(1 + fabsf(view->projection.m20)) / view->projection.m00,
                    (1 + fabsf(view->projection.m21)) / view->projection.m11}};
    for (int k = 0; k < 2; k++)
        if (fabsf(bounds->centre.raw[k]) + slope.raw[k] * bounds->centre.z >
            bounds->radius * sqrtf(1 + slope.raw[k] * slope.raw[k]))
            return true;
    return false;
}

// A pixel is drawn if its centre is covered, so whole pixels leave half a one for rounding.
static PixelRect pixels_of(ScreenExtent extent, PixelRect within) {
    PixelRect area = {glm_clamp(extent.low.x, within.left, within.right),
                      glm_clamp(extent.low.y, within.bottom, within.top),
                      glm_clamp(extent.high.x + 1, within.left, within.right),
                      glm_clamp(extent.high.y + 1, within.bottom, within.top)};
    return rect_empty(area) ? (PixelRect){0} : area;
}

PixelRect view_area(const View *view, const Bounds *bounds) {
    if (ball_is_beside_frustum(view, bounds))
        return (PixelRect){0};
    ScreenExtent extent = box_extent(view, bounds);
    trim_to_ball(view, bounds, &extent);
    return pixels_of(extent, view->area);
}

static float nearest_depth(const Bounds *box) {
    return -box->centre.z - bounds_reach(box, (vec3s){{0, 0, 1}});
}

// Takes a point to its octagon coordinates times its depth, and to its depth.
typedef struct {
    mat4s scaled;
    vec4s depth;
} Projector;

// For points that are measured from the middle of the box, and reach `half` at its sides.
static Projector projector_of(const View *view, const Bounds *box, vec3s half) {
    Projector projector;
    for (int k = 0; k < 4; k++) {
        vec3s step = box->centre;
        if (k < 3)
            step =
                glms_vec3_scale(box->axes[k], half.raw[k] > 0 ? box->half.raw[k] / half.raw[k] : 0);
        projector.depth.raw[k] = -step.z;
        projector.scaled.col[k] =
            octagon_coordinates(view->focal.x * step.x - view->centre.x * step.z,
                                view->focal.y * step.y - view->centre.y * step.z);
    }
    return projector;
}

static inline vec4s project(const Projector *projector, vec3s point) {
    const vec4s *columns = projector->scaled.col, *depth = &projector->depth;
    vec4s sum = glms_vec4_muladds(columns[0], point.x, columns[3]);
    sum = glms_vec4_muladds(columns[1], point.y, sum);
    sum = glms_vec4_muladds(columns[2], point.z, sum);
    return glms_vec4_divs(sum,
                          depth->x * point.x + depth->y * point.y + depth->z * point.z + depth->w);
}

Octagon view_tighten(View *view, int object, const MeshInfo *info) {
    Footprint *footprint = &view->footprints[object];
    const Bounds *box = &footprint->bounds;
    float nearest = nearest_depth(box);
    if (!info || nearest < view->optics.near)
        return octagon_of(footprint->area);
    Projector projector = projector_of(view, box, glms_vec3_one());
    Octagon outline = octagon_empty();
    for (guint i = 0; i < info->probes->len; i++)
        outline = octagon_with(outline, project(&projector, g_array_index(info->probes, vec3s, i)));
    // The step from a probe to a vertex moves x / depth by at most (dx + slope * dz) / depth, where
    // the slope is the probe's. A quarter of a pixel more is left for rounding.
    vec2s middle = view->centre, slack;
    for (int k = 0; k < 2; k++) {
        float off_centre =
            glm_max(outline.high.raw[k] - middle.raw[k], middle.raw[k] - outline.low.raw[k]);
        slack.raw[k] = 0.25f + (view->focal.raw[k] * bounds_reach(box, (vec3s){{1 - k, k, 0}}) +
                                off_centre * (-box->centre.z - nearest)) *
                                   info->slack / nearest;
    }
    vec4s steps = {{slack.x, slack.y, slack.x + slack.y, slack.x + slack.y}};
    outline = (Octagon){glms_vec4_sub(outline.low, steps), glms_vec4_add(outline.high, steps)};
    footprint->area = octagons_common_area(outline, octagon_of(footprint->area));
    return octagon_common(outline, octagon_of(footprint->area));
}

bool view_can_project(const View *view, int object) {
    return nearest_depth(&view->footprints[object].bounds) >= view->optics.near;
}

bool view_project(const View *view, int object, const Mesh *mesh, vec4s *places) {
    const Bounds *box = &view->footprints[object].bounds;
    if (!view_can_project(view, object))
        return false;
    Projector projector = projector_of(view, box, glms_vec3_scale(box_size(mesh->bounds), 0.5f));
    vec3s middle = box_centre(mesh->bounds);
    for (int i = 0; i < mesh->vertex_count; i++)
        places[i] = project(&projector, glms_vec3_sub(mesh->vertices[i].position, middle));
    return true;
}

void view_find_margins(const View *view, int object, const Mesh *mesh, PixelRect area,
                       vec4s *margins) {
    Projector projector = projector_of(view, &view->footprints[object].bounds,
                                       glms_vec3_scale(box_size(mesh->bounds), 0.5f));
    area = rect_grown(area, 2); // for rounding
    mat4s beyond;
    for (int k = 0; k < 4; k++) {
        float x = projector.scaled.col[k].x, y = projector.scaled.col[k].y,
              depth = projector.depth.raw[k];
        beyond.col[k] = (vec4s){{area.left * depth - x, x - area.right * depth,
                                 area.bottom * depth - y, y - area.top * depth}};
    }
    vec3s middle = box_centre(mesh->bounds);
    for (int i = 0; i < mesh->vertex_count; i++) {
        vec3s point = glms_vec3_sub(mesh->vertices[i].position, middle);
        vec4s sum = glms_vec4_muladds(beyond.col[0], point.x, beyond.col[3]);
        sum = glms_vec4_muladds(beyond.col[1], point.y, sum);
        margins[i] = glms_vec4_muladds(beyond.col[2], point.z, sum);
    }
}

void view_project_points(const View *view, vec4s *points, int count) {
    Bounds unit = {.axes = {X_AXIS, Y_AXIS, Z_AXIS}, .half = glms_vec3_one()};
    Projector projector = projector_of(view, &unit, unit.half);
    for (int i = 0; i < count; i++)
        points[i] = project(&projector, XYZ(points[i].x, points[i].y, points[i].z));
}

void view_place(View *view, int object, const Bounds *bounds, const MeshInfo *info) {
    Footprint *footprint = &view->footprints[object];
    *footprint = (Footprint){0};
    float reach = glm_min(bounds_reach(bounds, (vec3s){{0, 0, 1}}), bounds->radius);
    footprint->bounds = *bounds;
    footprint->info = info;
    footprint->near = -bounds->centre.z - reach;
    footprint->far = -bounds->centre.z + reach;
    if (footprint->near <= view->optics.far)
        footprint->area = view_area(view, bounds);
    if (!rect_empty(footprint->area))
        view->visible[view->visible_count++] = (Ranked){footprint->near, object};
}

void view_finish(View *view) {
    ranking_sort(view->visible, view->scratch, view->visible_count);
}
