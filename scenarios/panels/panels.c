// Translucent boxes or parallel panels in layers that slide past each other. More of them make the
// field wider and no deeper, so each overlaps as many others whatever the count.
#include "scenarios/definition.h"
#include "scenarios/modelling/shapes.h"

// Each object keeps to a cube of this side in its layer, so at size 1 no two intersect.
static const float CELL = 10;
static const float PANEL_THICKNESS = 0.1f;

static const Setting settings_table[] = {
    {"panels.count", SETTING_INTEGER, .minimum = 2, .maximum = 100000, .initial = "36",
     .help = "How many boxes or panels there are."},
    {"panels.shape", SETTING_CHOICE, .initial = "boxes", .choices = CHOICES("boxes", "panels"),
     .help = "Boxes that tumble, or thin parallel panels that face the start."},
    {"panels.layers", SETTING_INTEGER, .minimum = 1, .maximum = 100, .initial = "4",
     .help = "How many lie behind one another."},
    {"panels.size", SETTING_NUMBER, .minimum = 0.1, .maximum = 4, .initial = "1",
     .help = "Scales them. Above 1, they may intersect."},
    {"panels.opacity", SETTING_NUMBER, .minimum = 0.05, .maximum = 1, .initial = "0.6",
     .help = "The opacity of each."},
    {"panels.speed", SETTING_NUMBER, "turns a minute", 0, 120, "3",
     .help = "How fast layers circle and boxes tumble; 0 for a still scene."},
    {"panels.targets", SETTING_INTEGER, .maximum = 100000, .initial = "4",
     .help = "How many are red targets. Left unset, at most half of them are."},
    {0}};

typedef struct {
    mat4s shape; // its size and first orientation, about the origin
    vec3s home;
    vec3s axis; // of its tumbling
    double phase;
    int direction; // in which its layer circles
} PanelMotion;

typedef struct {
    double turns_a_second;
    bool tumbles;
    int count; // the scene may get props as well
    PanelMotion motions[];
} Animation;

static void animate(Scene *scene, double seconds) {
    const Animation *animation = scene->animation;
    double turns = seconds * animation->turns_a_second;
    for (int i = 0; i < animation->count; i++) {
        const PanelMotion *motion = &animation->motions[i];
        vec2s slide =
            glms_vec2_scale(circle_point(motion->phase + motion->direction * turns), CELL / 2);
        vec3s position = glms_vec3_add(motion->home, XYZ(slide.x, slide.y, 0));
        mat4s moved = placement_at(position, motion->axis, animation->tumbles ? turns : 0, 1);
        scene->objects[i].transform = placement_within(moved, motion->shape);
    }
}

// Sizes vary, so that size says little about distance.
static PanelMotion draw_motion(vec3s cell, bool tumbles, float scale, Random *random) {
    vec3s size = random_point(random, (Box){XYZ(0.4f, 0.4f, 0.4f), XYZ(1, 1, 1)});
    PanelMotion motion = {.shape = glms_mat4_identity(), .home = cell, .axis = Z_AXIS};
    if (tumbles) {
        float diagonal = CELL * random_between(random, 0.8, 0.99);
        size = glms_vec3_scale(direction_of(size), diagonal);
        motion.shape = placement_tumbled(ORIGIN, 1, random);
        motion.axis = glms_vec3(placement_tumbled(ORIGIN, 1, random).col[1]);
    } else {
        size = XYZ(size.x * CELL, size.y * CELL, PANEL_THICKNESS);
        motion.home.z += CELL * random_between(random, -0.4, 0.4);
    }
    motion.shape = placement_within(motion.shape, glms_scale_make(glms_vec3_scale(size, scale)));
    return motion;
}

// Fills the motions and returns the box that they stay in.
static Box arrange(Animation *animation, int count, const Settings *settings, Random *random) {
    int layers = MIN(count, settings_integer(settings, "panels.layers")), columns = 1;
    while (columns * columns * layers < count)
        columns++;
    float scale = settings_number(settings, "panels.size");
    double phase = random_unit(random);
    Box homes = box_empty();
    for (int i = 0; i < count; i++) {
        int layer = i % layers, column = i / layers % columns, row = i / layers / columns;
        PanelMotion *motion = &animation->motions[i];
        *motion = draw_motion(glms_vec3_scale(XYZ(column, row, layer), CELL), animation->tumbles,
                              scale, random);
        motion->phase = phase + layer * 0.382; // the golden angle keeps layers out of step
        motion->direction = layer % 2 ? 1 : -1;
        homes = box_include(homes, motion->home);
    }
    // An object's id must not give its depth away.
    random_shuffle(random, animation->motions, count, sizeof(PanelMotion));
    vec3s reach = glms_vec3_scale(XYZ(scale + 1, scale + 1, scale), CELL / 2);
    return (Box){glms_vec3_sub(homes.low, reach), glms_vec3_add(homes.high, reach)};
}

static Scene *create(const Settings *settings, GError **error) {
    int count = settings_integer(settings, "panels.count");
    int targets = settings_integer(settings, "panels.targets");
    if (!settings_given(settings, "panels.targets"))
        targets = MIN(targets, count / 2);
    if (targets > count) {
        fail_input(error, settings_location(settings, "panels.targets"),
                   "panels.targets is %d, but panels.count is only %d. Change one of them.",
                   targets, count);
        return NULL;
    }
    Random random = scenario_random(settings, "panels");
    Animation *animation = g_malloc(sizeof(Animation) + sizeof(PanelMotion) * count);
    *animation = (Animation){settings_number(settings, "panels.speed") / 60,
                             settings_is(settings, "panels.shape", "boxes"), count};
    Scene *scene = scene_new();
    scene->animation = animation;
    scene->animate = animation->turns_a_second > 0 ? animate : NULL;
    scene_frame(scene, arrange(animation, count, settings, &random), 12, 8);

    Builder builder = builder_start(0);
    shape_box(&builder, ORIGIN, XYZ(1, 1, 1));
    g_autoptr(Mesh) mesh = builder_finish(&builder);
    mesh->convex = true;
    const char *kind = animation->tumbles ? "box" : "panel";
    float opacity = settings_number(settings, "panels.opacity");
    for (int i = 0; i < count; i++) {
        SceneObject *object = scene_add(scene, mesh, kind, "%s-%d", kind, i);
        object->opacity = opacity;
        object->target = i < targets;
        object->moves = scene->animate != NULL;
        object->region = 1 + (int)(animation->motions[i].home.z / CELL + 0.5f); // its layer
        scenario_colour(object, &random);
    }
    animate(scene, 0);
    return scene;
}

const Scenario panels_scenario = {"panels", settings_table, create, .capabilities = RED_TARGETS};
