// ABSTRACT: a cube of spheres, cones, boxes and tori, some of them red targets.
#include "scenarios/abstract/pattern.h"
#include "scenarios/definition.h"
#include "scenarios/modelling/shapes.h"

#include <string.h>

enum {
    HALF_SIDE = 50,
    LETTER_COLUMNS = 5,
    LETTER_ROWS = 7,
    LEAST_FOR_PATTERN = 20
};

typedef enum {
    SPHERE,
    BOX,
    TORUS,
    CONE, // last, so that it is easy to leave out
    KIND_COUNT
} Kind;

static const char *const kind_names[] = {"sphere", "box", "torus", "cone"};

// How far an object's radius may differ from abstract.size.
static const float SIZE_SPREAD = 0.2f;

static const char letters[] = "CKRXY";
// The letters side by side, each followed by a space.
static const char *const letter_rows[LETTER_ROWS] = {
    ".###. #...# ####. #...# #...#", //
    "#...# #..#. #...# #...# #...#", //
    "#.... #.#.. #...# .#.#. .#.#.", //
    "#.... ##... ####. ..#.. ..#..", //
    "#.... #.#.. #.#.. .#.#. ..#..", //
    "#...# #..#. #..#. #...# ..#..", //
    ".###. #...# #...# #...# ..#..",
};

static const Setting settings_table[] = {
    {"abstract.objects", SETTING_INTEGER, .minimum = 5, .maximum = 5000, .initial = "200",
     .help = "How many objects the cube holds. A random 10 to 20% of them are targets."},
    {"abstract.size", SETTING_NUMBER, "world units", 1, 9, "7",
     .help = "The objects' mean radius. Left unset, it shrinks to make room above 700 objects."},
    {"abstract.pattern", SETTING_CHOICE, .initial = "none",
     .choices = CHOICES("none", "random", "C", "K", "R", "X", "Y"),
     .help = "The letter that the red cones form, seen from above."},
    {0}};

typedef struct {
    Kind kind;
    vec3s position;
    float radius;
    bool target;
} AbstractObject;

// Each fills the unit sphere as far as its shape allows.
static Mesh *make_mesh(Kind kind) {
    Builder builder = builder_start(kind == CONE ? 20 : 16);
    if (kind == SPHERE) // smaller, or it would dwarf the others
        shape_ellipsoid(&builder, ORIGIN, XYZ(0.8f, 0.8f, 0.8f));
    else if (kind == BOX)
        shape_box(&builder, ORIGIN, XYZ(1.15f, 1.15f, 1.15f));
    else if (kind == TORUS)
        shape_torus(&builder, ORIGIN, Y_AXIS, 0.72f, 0.28f);
    else
        shape_rod(&builder, XYZ(0, -0.7f, 0), XYZ(0, 1, 0), 0.7f, 0);
    Mesh *mesh = builder_finish(&builder);
    mesh->convex = kind != TORUS;
    return mesh;
}

// Centres keep a radius apart, so they pack as balls of half that radius. Random packing jams at
// 38% of the volume; up to 27% it is quick.
static int capacity(float size) {
    float side = 2 * (HALF_SIDE - size), spacing = size * (1 + SIZE_SPREAD / 2);
    return (int)(0.27 * side * side * side / (G_PI / 6 * spacing * spacing * spacing));
}

static char choose_letter(const Settings *settings) {
    if (settings_is(settings, "abstract.pattern", "none"))
        return 0;
    if (!settings_is(settings, "abstract.pattern", "random"))
        return *settings_text(settings, "abstract.pattern");
    Random random = scenario_random(settings, "abstract letter");
    return letters[random_below(&random, (int)strlen(letters))];
}

// Seen from above, with -Z at the top, +X is to the right. Returns the number of cones.
static int lay_letter(AbstractObject *items, char letter, float size, Random *random) {
    // The corner cells are sqrt(2² + 3²) cells from the middle.
    float cell = (HALF_SIDE - size) / sqrtf(13);
    mat4s grid = placement_at(ORIGIN, Y_AXIS, random_unit(random), cell);
    ptrdiff_t first = (strchr(letters, letter) - letters) * (LETTER_COLUMNS + 1);
    int count = 0;
    for (int row = 0; row < LETTER_ROWS; row++)
        for (int column = 0; column < LETTER_COLUMNS; column++)
            if (letter_rows[row][first + column] == '#')
                items[count++] = (AbstractObject){
                    CONE, place_point(grid, XYZ(column - 2, 0, row - 3)), size, .target = true};
    return count;
}

// An object that enclosed another would hold that one's centre in its bounding sphere.
static bool is_clear(const AbstractObject *items, int count, const AbstractObject *item) {
    for (int i = 0; i < count; i++) {
        float reach = MAX(items[i].radius, item->radius);
        if (glms_vec3_distance2(items[i].position, item->position) <= reach * reach)
            return false;
    }
    return true;
}

static void scatter(AbstractObject *items, int index, float size, Random *random) {
    AbstractObject *item = &items[index];
    do {
        item->radius = size * random_between(random, 1 - SIZE_SPREAD, 1 + SIZE_SPREAD);
        float reach = HALF_SIDE - item->radius;
        item->position =
            random_point(random, (Box){XYZ(-reach, -reach, -reach), XYZ(reach, reach, reach)});
    } while (!is_clear(items, index, item));
}

static AbstractObject *arrange(int count, float size, char letter, Random *random) {
    AbstractObject *items = g_new(AbstractObject, count);
    int least = (count + 9) / 10, most = count / 5;
    int targets = least + random_below(random, most - least + 1);
    for (int i = letter ? lay_letter(items, letter, size, random) : 0; i < count; i++) {
        items[i].target = i < targets;
        // Distractors take the kinds in turn, which keeps the cost of drawing level across seeds.
        items[i].kind =
            i < targets ? random_below(random, letter ? CONE : KIND_COUNT) : i % KIND_COUNT;
        scatter(items, i, size, random);
    }
    random_shuffle(random, items, count, sizeof *items);
    return items;
}

static void add_item(Scene *scene, const AbstractObject *item, Mesh *mesh, Random *random) {
    const char *kind = kind_names[item->kind];
    SceneObject *object = scene_add(scene, mesh, kind, "%s-%d", kind, scene->object_count);
    object->transform = placement_tumbled(item->position, item->radius, random);
    object->target = item->target;
    scenario_colour(object, random);
    // The cube's eight corners are its regions.
    object->region =
        1 + (item->position.x > 0) + 2 * (item->position.y > 0) + 4 * (item->position.z > 0);
}

static bool check(const Settings *settings, int count, float size, char letter, GError **error) {
    if (count > capacity(size))
        return fail_input(error, settings_location(settings, "abstract.size"),
                          "the cube holds at most %d objects of abstract.size %s, not %d. Lower "
                          "abstract.size or abstract.objects.",
                          capacity(size), settings_text(settings, "abstract.size"), count);
    if (letter && count < LEAST_FOR_PATTERN)
        return fail_input(error, settings_location(settings, "abstract.objects"),
                          "%d objects are too few to form a letter. Set abstract.objects to %d or "
                          "more.",
                          count, LEAST_FOR_PATTERN);
    return true;
}

static Scene *create(const Settings *settings, GError **error) {
    int count = settings_integer(settings, "abstract.objects");
    float size = settings_number(settings, "abstract.size");
    while (!settings_given(settings, "abstract.size") && count > capacity(size))
        size *= 0.99f;
    char letter = choose_letter(settings);
    if (!check(settings, count, size, letter, error))
        return NULL;

    Random random = scenario_random(settings, "abstract");
    g_autofree AbstractObject *items = arrange(count, size, letter, &random);
    Scene *scene = scene_new();
    scene_set_pattern(scene, letter);
    Mesh *meshes[KIND_COUNT];
    for (Kind kind = 0; kind < KIND_COUNT; kind++)
        meshes[kind] = make_mesh(kind);
    for (int i = 0; i < count; i++)
        add_item(scene, &items[i], meshes[items[i].kind], &random);
    for (Kind kind = 0; kind < KIND_COUNT; kind++)
        mesh_unref(meshes[kind]);
    vec3s corner = XYZ(HALF_SIDE, HALF_SIDE, HALF_SIDE);
    scene_frame(scene, (Box){glms_vec3_negate(corner), corner}, 30, 20);
    return scene;
}

const Scenario abstract_scenario = {"abstract", settings_table, create,
                                    .capabilities = RED_TARGETS | NAMES_VARY};
