#include "scenarios/model/formats/gltf/primitive.h"

#include "scenarios/model/formats/gltf/draco.h"
#include "scenarios/model/formats/gltf/material.h"

enum {
    MODE_TRIANGLES = 4,
    MODE_STRIP,
    MODE_FAN
};

static const int LEAST_WIDTH[GLTF_ARRAYS] = {3, 3, 2, 3, 1},
                 MOST_WIDTH[GLTF_ARRAYS] = {3, 3, 2, 4, 1};

static JsonObject *attribute(Gltf *gltf, JsonObject *attributes, const char *name) {
    return name ? gltf_follow(gltf, attributes, name, "accessors") : NULL;
}

int64_t gltf_count_triangles(Gltf *gltf, JsonObject *primitive) {
    JsonObject *corners = attribute(gltf, primitive, "indices");
    if (!corners)
        corners = attribute(gltf, gltf_object(primitive, "attributes"), "POSITION");
    int64_t count = (int64_t)gltf_size(gltf, corners, "count");
    double mode = gltf_number(primitive, "mode", MODE_TRIANGLES);
    return mode == MODE_TRIANGLES ? count / 3 : mode > MODE_TRIANGLES ? MAX(count - 2, 0) : 0;
}

// An attribute that has a value for each vertex, or none.
static GltfValues for_each_vertex(Gltf *gltf, GltfValues values, size_t count) {
    if (values.numbers && values.count < count) {
        gltf_fail(gltf, "a primitive's attributes differ in length");
        g_clear_pointer(&values.numbers, g_free);
    }
    return values;
}

static void morph(Gltf *gltf, JsonArray *targets, JsonArray *weights, const char *name,
                  GltfValues values) {
    for (int i = 0; values.numbers && i < gltf_length(targets); i++) {
        double weight = gltf_number_at(weights, i, 0);
        JsonObject *accessor =
            weight == 0 ? NULL : attribute(gltf, gltf_object_at(targets, i), name);
        GltfValues change = for_each_vertex(gltf, gltf_values(gltf, accessor, 2, 4), values.count);
        for (size_t v = 0; change.numbers && v < values.count; v++)
            for (int k = 0; k < MIN(values.width, change.width); k++)
                values.numbers[v * values.width + k] +=
                    weight * change.numbers[v * change.width + k];
        g_free(change.numbers);
    }
}

// Adds one set of four joints to each vertex's matrix. False if there is no such set.
static bool add_joints(Gltf *gltf, JsonObject *attributes, int set, const GArray *joints,
                       mat4s *sums, size_t count) {
    g_autofree char *joints_name = g_strdup_printf("JOINTS_%d", set),
                    *weights_name = g_strdup_printf("WEIGHTS_%d", set);
    g_autofree double *numbers =
        for_each_vertex(gltf, gltf_values(gltf, attribute(gltf, attributes, joints_name), 4, 4),
                        count)
            .numbers;
    g_autofree double *weights =
        for_each_vertex(gltf, gltf_values(gltf, attribute(gltf, attributes, weights_name), 4, 4),
                        count)
            .numbers;
    for (size_t i = 0; numbers && weights && i < 4 * count; i++) {
        if (weights[i] == 0)
            continue;
        if (!(numbers[i] >= 0 && numbers[i] < joints->len))
            return gltf_fail(gltf, "a vertex names a joint that its skin lacks");
        for (int k = 0; k < 16; k++)
            sums[i / 4].raw[k / 4][k % 4] +=
                (float)weights[i] *
                g_array_index(joints, mat4s, (guint)numbers[i]).raw[k / 4][k % 4];
    }
    return numbers && weights;
}

static void skin(Gltf *gltf, JsonObject *attributes, const GArray *joints,
                 GltfValues arrays[GLTF_ARRAYS]) {
    size_t count = arrays[GLTF_POSITIONS].count;
    g_autofree mat4s *sums = g_new0(mat4s, count);
    for (int set = 0; add_joints(gltf, attributes, set, joints, sums, count);)
        set++;
    for (int array = GLTF_POSITIONS; array <= GLTF_NORMALS; array++)
        for (size_t i = 0; arrays[array].numbers && i < count; i++) {
            double *numbers = arrays[array].numbers + 3 * i;
            float total = sums[i].m33; // of the weights, which rounding keeps from being 1
            if (total == 0)
                continue;
            vec3s vector = XYZ(numbers[0], numbers[1], numbers[2]);
            vector = array == GLTF_NORMALS ? place_normal(sums[i], vector)
                                           : glms_vec3_divs(place_point(sums[i], vector), total);
            for (int k = 0; k < 3; k++)
                numbers[k] = vector.raw[k];
        }
}

static ModelVertex vertex_at(const GltfValues arrays[GLTF_ARRAYS], const GltfMaterial *material,
                             size_t i) {
    ModelVertex vertex = WHITE_VERTEX;
    const double *normals = arrays[GLTF_NORMALS].numbers, *uvs = arrays[GLTF_UVS].numbers;
    GltfValues colours = arrays[GLTF_COLOURS];
    for (int k = 0; k < 3; k++) {
        vertex.position[k] = arrays[GLTF_POSITIONS].numbers[3 * i + k];
        vertex.normal.raw[k] = normals ? (float)normals[3 * i + k] : 0;
    }
    for (int k = 0; uvs && k < 2; k++) {
        const double *row = material->transform[k];
        vertex.texture.raw[k] = (float)(row[0] * uvs[2 * i] + row[1] * uvs[2 * i + 1] + row[2]);
    }
    // Assimp flips it twice, and its rounding is part of the key of a stored bake.
    vertex.texture.y = 1 - (1 - vertex.texture.y);
    for (int k = 0; colours.numbers && k < colours.width; k++) {
        double value = colours.numbers[i * colours.width + k];
        vertex.colour[k] = model_colour_byte(k < 3 ? model_srgb((float)value) : value);
    }
    return vertex;
}

static void add_triangles(Gltf *gltf, ModelMesh *mesh, const GltfValues arrays[GLTF_ARRAYS],
                          const GltfMaterial *material, double mode) {
    size_t vertices = arrays[GLTF_POSITIONS].count;
    g_autofree uint32_t *numbers = g_new(uint32_t, vertices);
    for (size_t i = 0; i < vertices; i++) {
        ModelVertex vertex = vertex_at(arrays, material, i);
        numbers[i] = model_mesh_add_vertex(mesh, &vertex);
    }
    const double *indices = arrays[GLTF_INDICES].numbers;
    size_t count = indices ? arrays[GLTF_INDICES].count : vertices;
    for (size_t i = 0; i + 2 < count; i += mode == MODE_TRIANGLES ? 3 : 1) {
        bool reversed = mode == MODE_STRIP && i % 2;
        size_t corners[] = {mode == MODE_FAN ? 0 : i + reversed, i + !reversed, i + 2};
        for (int k = 0; k < 3; k++) {
            double index = indices ? indices[corners[k]] : (double)corners[k];
            if (!(index >= 0 && index < (double)vertices)) {
                gltf_fail(gltf, "a triangle names vertex %g of %zu", index, vertices);
                return;
            }
            g_array_append_val(mesh->indices, numbers[(size_t)index]);
        }
    }
}

ModelMesh *gltf_primitive(Gltf *gltf, JsonObject *primitive, const char *name, GltfPose pose) {
    const GltfMaterial *material =
        gltf_material(gltf, gltf_follow(gltf, primitive, "material", "materials"));
    ModelMesh *mesh = source_add_mesh(gltf->source, NULL, name, material->material);
    JsonObject *attributes = gltf_object(primitive, "attributes");
    double mode = gltf_number(primitive, "mode", MODE_TRIANGLES);
    if (mode < MODE_TRIANGLES)
        source_omit(gltf->source, "lines and points");
    else if (mode > MODE_FAN)
        gltf_fail(gltf, "a primitive has the unknown mode %g", mode);
    if (mode < MODE_TRIANGLES || !gltf_has(attributes, "POSITION"))
        return mesh;
    const char *names[GLTF_ARRAYS] = {"POSITION", "NORMAL", material->coordinates, "COLOR_0",
                                      "indices"};
    GltfValues arrays[GLTF_ARRAYS] = {{0}};
    if (gltf_draco_decode(gltf, primitive, names, arrays)) {
        mode = MODE_TRIANGLES;
        if (g_steal_pointer(&pose.joints))
            source_omit(gltf->source, "the pose of a skin that Draco has compressed");
    }
    for (int i = 0; i < GLTF_ARRAYS; i++) {
        if (!arrays[i].numbers)
            arrays[i] = gltf_values(
                gltf, attribute(gltf, i == GLTF_INDICES ? primitive : attributes, names[i]),
                LEAST_WIDTH[i], MOST_WIDTH[i]);
        if (i != GLTF_INDICES) {
            arrays[i] = for_each_vertex(gltf, arrays[i], arrays[GLTF_POSITIONS].count);
            morph(gltf, gltf_array(primitive, "targets"), pose.weights, names[i], arrays[i]);
        }
    }
    mesh->has_normals = arrays[GLTF_NORMALS].numbers;
    mesh->has_uvs = arrays[GLTF_UVS].numbers;
    mesh->has_colours = arrays[GLTF_COLOURS].numbers;
    if (pose.joints && !gltf->error)
        skin(gltf, attributes, pose.joints, arrays);
    if (!gltf->error)
        add_triangles(gltf, mesh, arrays, material, mode);
    for (int i = 0; i < GLTF_ARRAYS; i++)
        g_free(arrays[i].numbers);
    return mesh;
}
