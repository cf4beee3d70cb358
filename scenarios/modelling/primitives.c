#include "scenarios/modelling/primitives.h"

#include "scenarios/modelling/shapes.h"

static vec3s vector(const float parts[3]) {
    return XYZ(parts[0], parts[1], parts[2]);
}

// With the primitive's first point at the origin.
static void add_solid(Builder *builder, const Primitive *primitive) {
    vec3s b = vector(primitive->b), end = glms_vec3_sub(b, vector(primitive->a));
    switch (primitive->shape) {
    case BLOCK:
        if (primitive->radius > 0)
            shape_rounded_box(builder, ORIGIN, b, primitive->radius);
        else
            shape_box(builder, ORIGIN, b);
        break;
    case BALL:
        shape_ellipsoid(builder, ORIGIN, b);
        break;
    case ROD:
        shape_rod(builder, ORIGIN, end, primitive->radius, primitive->other);
        break;
    case LIMB:
        shape_limb(builder, ORIGIN, end, primitive->radius, primitive->other);
        break;
    case RING:
        shape_torus(builder, ORIGIN, b, primitive->radius, primitive->other);
        break;
    }
}

static void add_copies(const Builder *builder, const Primitive *primitive, mat4s placement) {
    vec3s step = vector(primitive->step);
    int copies = MAX(1, primitive->copies);
    Builder copy = *builder;
    copy.colour = primitive->colour;
    for (int i = 0; i < copies; i++) {
        vec3s position = glms_vec3_add(vector(primitive->a), glms_vec3_scale(step, i));
        double turns = primitive->tilt / 360.0 + (glms_vec3_eq(step, 0) ? (double)i / copies : 0);
        copy.placement = placement_within(placement, placement_at(position, X_AXIS, turns, 1));
        add_solid(&copy, primitive);
    }
}

void primitives_add(Builder *builder, const Primitive *primitives) {
    for (const Primitive *primitive = primitives; primitive->shape; primitive++)
        for (unsigned image = ALONE; image <= CORNERS; image++) {
            if (image & ~primitive->mirror)
                continue;
            mat4s flip = glms_mat4_identity();
            flip.m00 = image & SIDES ? -1 : 1;
            flip.m22 = image & ENDS ? -1 : 1;
            add_copies(builder, primitive, placement_within(builder->placement, flip));
        }
}

Mesh *primitives_mesh(const Primitive *primitives, int segments) {
    Builder builder = builder_start(segments);
    primitives_add(&builder, primitives);
    return builder_finish(&builder);
}
