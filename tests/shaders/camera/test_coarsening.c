// What a software driver is spared under a bending camera, against what a graphics card is given.
#include "tests/shaders/rig.h"

static Image *counted_picture(Compositor *compositor, const Frame *frame, int *triangles) {
    GLuint query = 0, count = 0;
    glGenQueries(1, &query);
    glBeginQuery(GL_PRIMITIVES_GENERATED, query);
    Image *picture = compositor_picture(compositor, frame);
    glEndQuery(GL_PRIMITIVES_GENERATED);
    glGetQueryObjectuiv(query, GL_QUERY_RESULT, &count);
    glDeleteQueries(1, &query);
    *triangles += (int)count;
    return picture;
}

// Only rounding along an edge may differ.
static void test_pictures_agree(void) {
    Random random = random_stream(1, "coarsening");
    for (const char *const *settings = CHOICES(
             "scenario=city city.blocks=2 camera=curved",
             "scenario=city city.blocks=2 camera=piecewise bend.viewpoints=3 bend.tint=true",
             "scenario=walkthrough camera=curved occlusion=dynamic-transparency",
             "scenario=walkthrough camera=curved bend.fan=0.7 bend.direction=20");
         *settings; settings++) {
        g_autoptr(Scene) scene = rig_scene(*settings);
        g_autoptr(Compositor) card = rig_compositor_as(false, scene, *settings);
        g_autoptr(Compositor) software = rig_compositor_as(true, scene, *settings);
        int all = 0, kept = 0;
        for (int round = 0; round < 6; round++) {
            Frame frame = {320, 180, rig_viewpoint(scene, &random), .time = round};
            frame.viewpoint.bend.x = random_between(&random, -1.5, 0.2);
            g_autoptr(Image) expected = counted_picture(card, &frame, &all);
            g_autoptr(Image) picture = counted_picture(software, &frame, &kept);
            g_assert_cmpint(rig_differences(picture, expected, 0, 0, 1), <=, 12);
        }
        g_assert_cmpint(kept, <, strstr(*settings, "transparency") ? all : all / 2);
    }
}

// A closed room of six objects. One wall differs in colour from corner to corner, so it keeps cuts
// that its neighbours have no use for.
static Scene *room_of_walls(void) {
    g_autoptr(Scene) whole = rig_empty_scene();
    const Mesh *box = rig_add_box(whole, ORIGIN, XYZ(70, 60, 80), X_AXIS)->mesh;
    Scene *scene = rig_empty_scene();
    for (int side = 0; side < 6; side++) {
        g_autoptr(Mesh) wall = mesh_new();
        *wall = (Mesh){g_new(Vertex, 6), 6, g_new(uint32_t, 6), 2, box_empty(), .two_sided = true};
        for (int i = 0; i < 6; i++) {
            wall->vertices[i] = box->vertices[box->indices[6 * side + i]];
            wall->vertices[i].colour[1] = (uint8_t)(side ? 255 : 40 * i);
            wall->indices[i] = i;
            wall->bounds = box_include(wall->bounds, wall->vertices[i].position);
        }
        scene_add(scene, wall, NULL, "wall-%d", side);
    }
    scene->optics = (Optics){glm_rad(90), 0.1f, 4000};
    return scene;
}

static void test_objects_still_meet(void) {
    Random random = random_stream(2, "walls");
    g_autoptr(Scene) scene = room_of_walls();
    g_autoptr(Compositor) compositor = rig_compositor_as(
        true, scene, "camera=curved bend.angle=60 bend.distance=15 bend.transition=14");
    for (int round = 0; round < 40; round++) {
        Frame frame = {400, 200};
        frame.viewpoint.yaw = random_between(&random, -3, 3);
        frame.viewpoint.pitch = random_between(&random, -1, 1);
        g_autoptr(Image) picture = compositor_picture(compositor, &frame);
        for (int i = 0; i < 400 * 200; i++)
            g_assert_cmpint(picture->pixels[4 * (size_t)i], >, 0);
    }
}

int main(int argc, char **argv) {
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/coarsening/pictures", test_pictures_agree);
    g_test_add_func("/coarsening/walls", test_objects_still_meet);
    return rig_run();
}
