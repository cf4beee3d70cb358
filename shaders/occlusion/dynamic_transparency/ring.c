#include "shaders/occlusion/dynamic_transparency/ring.h"

#include "shaders/culling/contour.h"

// Pixels by which a ring starts inside the contour, so that rounding leaves no gap.
static const float INSET = 0.03f;

bool ring_fits(const RenderContext *context, int object) {
    const View *view = &context->view;
    const Footprint *footprint = &view->footprints[object];
    PixelRect inside = rect_common(footprint->area, rect_grown(view->area, -1));
    return footprint->info && footprint->info->twins &&
           rect_pixels(inside) == rect_pixels(footprint->area) && view_can_project(view, object) &&
           footprint->far < view->optics.far;
}

typedef struct {
    Quads *quads;
    float width;
    Octagon wanted;
} Ring;

// A spoke is a corner of the contour, and the step from there to the ring's outer edge.
static vec4s spoke_of(vec2s corner, vec2s direction, float length) {
    return (vec4s){{corner.x, corner.y, length * direction.x, length * direction.y}};
}

static Octagon with_spoke(Octagon octagon, vec4s spoke) {
    octagon = octagon_with(octagon, octagon_coordinates(spoke.x, spoke.y));
    return octagon_with(octagon, octagon_coordinates(spoke.x + spoke.z, spoke.y + spoke.w));
}

static void add_quad(const Ring *ring, vec4s from, vec4s to) {
    Octagon own = with_spoke(with_spoke(octagon_empty(), from), to);
    if (octagons_overlap(own, ring->wanted))
        quads_add_vectors(ring->quads, from, to, glms_vec4_zero());
}

// Points away from the front faces.
static vec2s normal_of(const ContourSide *side) {
    vec2s step = glms_vec2_sub(side->to, side->from);
    return glms_vec2_divs((vec2s){{step.y, -step.x}}, glms_vec2_norm(step));
}

// Reaches the lines that touch the border's arc at both directions, up to a quarter turn apart.
static vec4s mitre(const Ring *ring, vec2s corner, vec2s before, vec2s after) {
    return spoke_of(corner, glms_vec2_add(before, after),
                    ring->width / (1 + glms_vec2_dot(before, after)));
}

// Gives the spokes that end one side and start the next, and fills the wedge between them.
static void turn_corner(const Ring *ring, vec2s corner, vec2s before, vec2s after, vec4s *end,
                        vec4s *start) {
    corner = glms_vec2_muladds(glms_vec2_normalize(glms_vec2_add(before, after)), -INSET, corner);
    if (glms_vec2_cross(before, after) < -1e-3f) { // a hollow, where the sides' quads overlap
        *end = spoke_of(corner, before, ring->width);
        *start = spoke_of(corner, after, ring->width);
    } else if (glms_vec2_dot(before, after) > -1e-3f) {
        *end = *start = mitre(ring, corner, before, after);
    } else {
        vec2s chord = glms_vec2_normalize(glms_vec2_sub(after, before));
        vec2s middle = {{chord.y, -chord.x}};
        *end = mitre(ring, corner, before, middle);
        *start = mitre(ring, corner, middle, after);
        add_quad(ring, *end, *start);
    }
}

void ring_add(Quads *quads, const RenderContext *context, int object, float width,
              PixelRect wanted) {
    const Ring ring = {quads, width, octagon_of(wanted)};
    const Mesh *mesh = context->geometry->pieces[object].mesh;
    vec4s places[MOST_CONTOUR_EDGES], starts[MOST_CONTOUR_EDGES], ends[MOST_CONTOUR_EDGES];
    ContourSide sides[MOST_CONTOUR_EDGES];
    view_project(&context->view, object, mesh, places);
    int count = contour_trace(mesh, context->view.footprints[object].info->twins, places, sides);
    for (int i = 0; i < count; i++)
        turn_corner(&ring, sides[i].to, normal_of(&sides[i]), normal_of(&sides[sides[i].next]),
                    &ends[i], &starts[sides[i].next]);
    for (int i = 0; i < count; i++)
        add_quad(&ring, starts[i], ends[i]);
}
