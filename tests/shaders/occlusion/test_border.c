// A target's border, against each pixel's exact distance from its triangles.
#include "scenarios/modelling/shapes.h"
#include "shaders/culling/contour.h"
#include "tests/shaders/rig.h"

enum {
    SIDE = 96,
    BORDER = 14
};
static const float BORDER_OPACITY = 0.15f;
static const float RING_DOUBT = 0.05f, GRID_DOUBT = 2; // pixels

static float distance_to_side(vec2s point, vec2s from, vec2s to) {
    vec2s side = glms_vec2_sub(to, from), offset = glms_vec2_sub(point, from);
    float along = glms_vec2_dot(offset, side) / fmaxf(glms_vec2_norm2(side), 1e-12f);
    return glms_vec2_distance(offset, glms_vec2_scale(side, glm_clamp(along, 0, 1)));
}

// Zero within the mesh.
static float distance_to_mesh(const Mesh *mesh, const vec2s *pixels, vec2s point) {
    float nearest = INFINITY;
    for (int i = 0; i < mesh->triangle_count; i++) {
        int left = 0, right = 0;
        for (int k = 0; k < 3; k++) {
            vec2s from = pixels[mesh->indices[3 * i + k]],
                  to = pixels[mesh->indices[3 * i + (k + 1) % 3]];
            float turn = glms_vec2_cross(glms_vec2_sub(to, from), glms_vec2_sub(point, from));
            left += turn > 0;
            right += turn < 0;
            nearest = fminf(nearest, distance_to_side(point, from, to));
        }
        if (left == 3 || right == 3)
            return 0;
    }
    return nearest;
}

static float mask_at(float distance) {
    return glm_lerp(BORDER_OPACITY, 1, glm_smoothstep(0, BORDER, distance));
}

// Behind a wall and before a black background, the border scales the wall's colour by its mask.
static void check_border(Mesh *mesh, mat4s transform, const char *blending, float doubt) {
    g_autoptr(Scene) scene = rig_empty_scene();
    SceneObject *target = scene_add(scene, mesh, "shape", "shape");
    target->transform = transform;
    target->target = true;
    rig_add_box(scene, XYZ(0, 0, -10), XYZ(30, 30, 1), XYZ(1, 1, 1));
    g_autofree char *assignments =
        g_strdup_printf("occlusion=dynamic-transparency transparency.border=%d "
                        "transparency.blending=%s",
                        BORDER, blending);
    g_autoptr(Compositor) compositor = rig_compositor(scene, assignments);
    g_autoptr(Compositor) plain = rig_compositor(scene, "");
    Frame frame = {SIDE, SIDE};
    g_autoptr(Image) drawn = compositor_picture(compositor, &frame);
    g_autoptr(Image) wall = compositor_picture(plain, &frame);
    g_autofree vec2s *pixels = g_new0(vec2s, mesh->vertex_count);
    for (int i = 0; i < mesh->vertex_count; i++)
        g_assert_true(compositor_project(
            plain, &frame, place_point(transform, mesh->vertices[i].position), &pixels[i]));
    int in_border = 0;
    for (int y = 0; y < SIDE; y++)
        for (int x = 0; x < SIDE; x++) {
            float distance = distance_to_mesh(mesh, pixels, XY(x + 0.5f, y + 0.5f));
            if (distance < 0.1f)
                continue;
            in_border += distance < BORDER;
            int level = rig_pixel(drawn, x, y)[1], whole = rig_pixel(wall, x, y)[1];
            g_assert_cmpfloat(level, >=, whole * mask_at(distance - doubt) - 1.5f);
            g_assert_cmpfloat(level, <=, whole * mask_at(distance + doubt) + 1.5f);
        }
    g_assert_cmpint(in_border, >, 50 * BORDER);
}

typedef enum {
    BOX,
    CONE,
    TORUS,
    CROSS,
    SHAPE_COUNT
} Shape;

static Mesh *make(Shape shape, int segments) {
    Builder builder = builder_start(segments);
    if (shape == BOX)
        shape_box(&builder, ORIGIN, XYZ(1.1f, 1.1f, 1.1f));
    else if (shape == CONE)
        shape_rod(&builder, XYZ(0, -1, 0), XYZ(0, 1, 0), 0.3f, 0);
    else if (shape == TORUS)
        shape_torus(&builder, ORIGIN, Y_AXIS, 0.8f, 0.2f);
    for (int k = 0; k < 2 && shape == CROSS; k++)
        shape_box(&builder, ORIGIN, XYZ(k ? 1.9f : 0.3f, k ? 0.3f : 1.9f, 0.2f + 0.1f * k));
    Mesh *mesh = builder_finish(&builder);
    mesh->convex = shape <= CONE;
    return mesh;
}

static void test_tumbled_shapes(void) {
    Random random = random_stream(1, "ring");
    for (int i = 0; i < 3 * SHAPE_COUNT; i++) {
        g_autoptr(Mesh) mesh = make(i % SHAPE_COUNT, 8);
        mat4s transform = placement_tumbled(XYZ(0, 0, -40), 14, &random);
        check_border(mesh, transform, "guaranteed", RING_DOUBT);
        // The paper multiplies masks, so this fails if two quads overlap.
        if (mesh->convex)
            check_border(mesh, transform, "paper", RING_DOUBT);
    }
}

static void test_a_face_seen_from_its_edge(void) {
    g_autoptr(Mesh) mesh = make(BOX, 0);
    check_border(mesh, glms_scale_uni(glms_translate_make(XYZ(5.5f, 0, -40)), 10), "paper",
                 RING_DOUBT);
}

// It has too many triangles for a ring, and gets the distance transform.
static void test_a_fine_mesh(void) {
    Random random = random_stream(1, "grid");
    g_autoptr(Mesh) mesh = make(TORUS, 28);
    g_assert_cmpint(mesh->triangle_count, >, MOST_CONTOUR_TRIANGLES);
    check_border(mesh, placement_tumbled(XYZ(0, 0, -40), 14, &random), "guaranteed", GRID_DOUBT);
}

int main(int argc, char **argv) {
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/border/ring/tumbled", test_tumbled_shapes);
    g_test_add_func("/border/ring/edge-on", test_a_face_seen_from_its_edge);
    g_test_add_func("/border/grid", test_a_fine_mesh);
    return rig_run();
}
