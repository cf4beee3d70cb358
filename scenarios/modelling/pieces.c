#include "scenarios/modelling/pieces.h"

#include "scenarios/modelling/shapes.h"

static vec3s vector(const float parts[3]) {
    return XYZ(parts[0], parts[1], parts[2]);
}

// With the piece's first point at the origin.
static void add_solid(Builder *builder, const Piece *piece) {
    vec3s b = vector(piece->b), end = glms_vec3_sub(b, vector(piece->a));
    switch (piece->shape) {
    case BLOCK:
        if (piece->radius > 0)
            shape_rounded_box(builder, ORIGIN, b, piece->radius);
        else
            shape_box(builder, ORIGIN, b);
        break;
    case BALL:
        shape_ellipsoid(builder, ORIGIN, b);
        break;
    case ROD:
        shape_rod(builder, ORIGIN, end, piece->radius, piece->other);
        break;
    case LIMB:
        shape_limb(builder, ORIGIN, end, piece->radius, piece->other);
        break;
    case RING:
        shape_torus(builder, ORIGIN, b, piece->radius, piece->other);
        break;
    }
}

static void add_copies(const Builder *builder, const Piece *piece, mat4s placement) {
    vec3s step = vector(piece->step);
    int copies = MAX(1, piece->copies);
    Builder copy = *builder;
    copy.colour = piece->colour;
    for (int i = 0; i < copies; i++) {
        vec3s position = glms_vec3_add(vector(piece->a), glms_vec3_scale(step, i));
        double turns = piece->tilt / 360.0 + (glms_vec3_eq(step, 0) ? (double)i / copies : 0);
        copy.placement = placement_within(placement, placement_at(position, X_AXIS, turns, 1));
        add_solid(&copy, piece);
    }
}

void pieces_add(Builder *builder, const Piece *pieces) {
    for (const Piece *piece = pieces; piece->shape; piece++)
        for (unsigned image = ALONE; image <= CORNERS; image++) {
            if (image & ~piece->mirror)
                continue;
            mat4s flip = glms_mat4_identity();
            flip.m00 = image & SIDES ? -1 : 1;
            flip.m22 = image & ENDS ? -1 : 1;
            add_copies(builder, piece, placement_within(builder->placement, flip));
        }
}
