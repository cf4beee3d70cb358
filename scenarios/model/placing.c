#include "scenarios/model/placing.h"

#include <string.h>

// At this many times its size from the origin, a model's floats are 1/30,000 of that size apart.
static const double FAR_SIZES = 256;

static void place_in_full(const NodePlace *place, const double point[3], double weight,
                          double result[3]) {
    for (int k = 0; k < 3; k++)
        result[k] = place->columns[0][k] * point[0] + place->columns[1][k] * point[1] +
                    place->columns[2][k] * point[2] + place->columns[3][k] * weight;
}

static double length_of(const double vector[3]) {
    return fmax(fmax(fabs(vector[0]), fabs(vector[1])), fabs(vector[2]));
}

static NodePlace within(const NodePlace *outer, mat4s inner, const double shift[3]) {
    NodePlace place = {placement_within(outer->placement, inner)};
    for (int axis = 0; axis < 3; axis++) {
        vec4s column = inner.col[axis];
        place_in_full(outer, (double[]){column.x, column.y, column.z}, 0, place.columns[axis]);
    }
    place_in_full(outer, shift, 1, place.columns[3]);
    place.reach = fmax(outer->reach, length_of(place.columns[3]));
    return place;
}

NodePlace placing_upright(const char *up) {
    bool negative = *up == '-';
    vec3s hinge = up[negative] == 'z' ? glms_vec3_negate(X_AXIS) : Z_AXIS;
    double turns = up[negative] == 'y' ? 0.5 * negative : negative ? -0.25 : 0.25;
    NodePlace place = {placement_at(ORIGIN, hinge, turns, 1)};
    for (int i = 0; i < 9; i++)
        place.columns[i / 3][i % 3] = place.placement.raw[i / 3][i % 3];
    return place;
}

NodePlace placing_of_node(const NodePlace *parent, const ModelNode *node) {
    return within(parent, node->placement, node->shift);
}

int placing_count_copies(const ModelNode *node) {
    return node->meshes->len == 0 ? 0 : node->instances ? (int)node->instances->len : 1;
}

NodePlace placing_of_copy(const NodePlace *root, const NodePlace *own, const ModelNode *node,
                          int copy) {
    if (!node->instances)
        return node->meshes_in_root ? *root : *own;
    mat4s instance = g_array_index(node->instances, mat4s, copy);
    return within(own, instance, (double[]){instance.m30, instance.m31, instance.m32});
}

static void measure_mesh(const NodePlace *place, const ModelMesh *mesh, double bounds[2][3]) {
    for (size_t i = 0; i < mesh->indices->len; i++) {
        double point[3];
        place_in_full(place, model_mesh_corner(mesh, i)->position, 1, point);
        for (int k = 0; k < 3; k++) {
            bounds[0][k] = MIN(point[k], bounds[0][k]);
            bounds[1][k] = MAX(point[k], bounds[1][k]);
        }
    }
}

static void measure(const NodePlace *root, const NodePlace *parent, const ModelNode *node,
                    double bounds[2][3]) {
    NodePlace own = placing_of_node(parent, node);
    for (int copy = 0; copy < placing_count_copies(node); copy++) {
        NodePlace place = placing_of_copy(root, &own, node, copy);
        for (guint i = 0; i < node->meshes->len; i++)
            measure_mesh(&place, node->meshes->pdata[i], bounds);
    }
    for (guint i = 0; i < node->children->len; i++)
        measure(root, &own, node->children->pdata[i], bounds);
}

ModelFrame placing_frame(Source *source, const NodePlace *root, bool in_place) {
    double bounds[2][3] = {{INFINITY, INFINITY, INFINITY}, {-INFINITY, -INFINITY, -INFINITY}};
    measure(root, root, source->root, bounds);
    ModelFrame frame = {0};
    for (int k = 0; k < 3; k++)
        frame.far = fmax(frame.far, FAR_SIZES * (bounds[1][k] - bounds[0][k]));
    double distance = length_of(bounds[0]);
    if (distance > frame.far && in_place)
        source_omit(
            source,
            "detail finer than %.2g, since it lies far from the origin and model.fit is false",
            distance * FLT_EPSILON);
    else if (distance > frame.far)
        memcpy(frame.origin, bounds[0], sizeof frame.origin);
    return frame;
}

PartPlace placing_of_part(const ModelFrame *frame, const NodePlace *place, const ModelMesh *mesh) {
    PartPlace part = {place->placement};
    if (mesh->indices->len == 0 || (length_of(frame->origin) == 0 && !(place->reach > frame->far)))
        return part;
    double anchor[3];
    memcpy(part.anchor, model_mesh_corner(mesh, 0)->position, sizeof part.anchor);
    place_in_full(place, part.anchor, 1, anchor);
    for (int k = 0; k < 3; k++)
        part.placement.raw[3][k] = (float)(anchor[k] - frame->origin[k]);
    return part;
}
