#include "scenarios/vehicle/variation.h"

#include "scenarios/modelling/primitives.h"
#include "scenarios/vehicle/body.h"

#include <string.h>

enum {
    PIECE_COLOUR = 0xee5fd2,
    TRIES_FOR_A_PLACE = 50
};

// In metres. However they are turned, pieces this far apart do not touch.
static const float CUBE = 0.09f, PIECE_SPACING = 0.4f;

// Every piece is an L of four cubes with a fifth somewhere. No two are alike or mirror images.
static const vec3s ell[] = {{{0, 0, 0}}, {{1, 0, 0}}, {{2, 0, 0}}, {{0, 1, 0}}};
static const vec3s fifths[] = {{{0, 1, 1}}, {{0, 0, 1}}, {{1, 0, 1}},  {{2, 0, 1}},  {{1, 1, 0}},
                               {{2, 1, 0}}, {{0, 2, 0}}, {{2, -1, 0}}, {{1, -1, 0}}, {{0, -1, 0}}};

// Where a piece's middle can be: under the bonnet, over each row of seats, and in the boot.
static const Box spaces[] = {{{{-0.42f, 0.48f, 1.1f}}, {{0.42f, 0.56f, 1.72f}}},
                             {{{-0.45f, 0.74f, 0.03f}}, {{0.45f, 1, 0.15f}}},
                             {{{-0.45f, 0.74f, -0.8f}}, {{0.45f, 1, -0.68f}}},
                             {{{-0.42f, 0.52f, -1.9f}}, {{0.42f, 0.68f, -1.55f}}}};

// None is reddish, because a task asks about "the red part".
static const uint32_t paints[] = {BODY_PAINT, 0xc4c7cb, 0x9dbf9f, 0xd6cba6,
                                  0x7f93b8,   0x8fbfc0, 0x8d9299, 0xaaa4c8};

static Mesh *piece_mesh(vec3s fifth) {
    Box cells = box_include(box_include(box_include(box_empty(), ell[2]), ell[3]), fifth);
    Builder builder = builder_start(8);
    for (size_t i = 0; i <= G_N_ELEMENTS(ell); i++) {
        vec3s cell = i < G_N_ELEMENTS(ell) ? ell[i] : fifth;
        vec3s at = glms_vec3_scale(glms_vec3_sub(cell, box_centre(cells)), CUBE);
        const Primitive cube[] = {
            {BLOCK, PIECE_COLOUR, ALONE, {at.x, at.y, at.z}, {CUBE, CUBE, CUBE}, 0.008f}, {0}};
        primitives_add(&builder, cube);
    }
    return builder_finish(&builder);
}

// Fails if the earlier pieces have left no room.
static bool find_places(vec3s *places, int count, Random *random) {
    for (int i = 0, tries = 0; i < count; tries++) {
        if (tries == TRIES_FOR_A_PLACE * count)
            return false;
        places[i] = random_point(random, spaces[random_below(random, G_N_ELEMENTS(spaces))]);
        bool clear = true;
        for (int j = 0; j < i; j++)
            clear &= glms_vec3_distance(places[i], places[j]) > PIECE_SPACING;
        i += clear;
    }
    return true;
}

void vehicle_add_pieces(Scene *scene, int count, Random *random) {
    vec3s places[MOST_PIECES], shapes[G_N_ELEMENTS(fifths)];
    while (!find_places(places, count, random))
        continue;
    memcpy(shapes, fifths, sizeof shapes);
    random_shuffle(random, shapes, G_N_ELEMENTS(shapes), sizeof *shapes);
    for (int i = 0; i < count; i++) {
        g_autoptr(Mesh) mesh = piece_mesh(shapes[i]);
        g_autofree char *kind = g_strdup_printf("piece %d", i + 1);
        SceneObject *piece = scene_add(scene, mesh, g_intern_string(kind), "piece-%d", i + 1);
        piece->transform = placement_tumbled(places[i], 1, random);
        piece->target = true;
    }
}

// Only the stretch between the wheel arches grows longer, and only the cabin higher.
static vec3s stretched(vec3s point, vec3s growth) {
    return XYZ(point.x + growth.x * point.x, point.y + growth.y * fmaxf(point.y - 0.95f, 0),
               point.z + growth.z * glm_clamp(point.z, -0.9f, 0.9f));
}

static void reshape(Mesh *mesh, vec3s growth, uint32_t paint) {
    mesh->bounds = box_empty();
    for (Vertex *vertex = mesh->vertices; vertex < mesh->vertices + mesh->vertex_count; vertex++) {
        vertex->position = stretched(vertex->position, growth);
        mesh->bounds = box_include(mesh->bounds, vertex->position);
        uint8_t *colour = vertex->colour;
        if ((colour[0] << 16 | colour[1] << 8 | colour[2]) == BODY_PAINT)
            for (int i = 0; i < 3; i++)
                colour[i] = (uint8_t)(paint >> (16 - 8 * i));
    }
}

void vehicle_vary(Scene *scene, Random *random) {
    vec3s growth = random_point(random, (Box){ORIGIN, XYZ(0.12f, 0.5f, 0.35f)});
    uint32_t paint = paints[random_below(random, G_N_ELEMENTS(paints))];
    // The shell and the chassis are built in place. The parts keep their shapes.
    for (SceneObject *object = scene->objects; object < scene->objects + scene->object_count;
         object++)
        if (object->kind)
            object->transform.col[3] =
                glms_vec4(stretched(glms_vec3(object->transform.col[3]), growth), 1);
        else
            reshape(object->mesh, growth, paint);
}
