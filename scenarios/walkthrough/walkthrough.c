// WALKTHROUGH: a one-storey building, furnished at random, to be explored on foot.
#include "scenarios/definition.h"
#include "scenarios/scene/floor_plan.h"
#include "scenarios/walkthrough/furniture.h"
#include "scenarios/walkthrough/layout.h"

enum {
    FEWEST_OF_A_KIND = 2,
    MOST_OF_A_KIND = 8,
    TRIES_FOR_AN_OBJECT = 2000,
    TRIES_FOR_A_BUILDING = 100
};

// In metres.
static const float EYE_HEIGHT = 1.6f;
static const float GAP = 0.15f;         // kept free around an object
static const float ROOM_TO_START = 2;   // around the viewer
static const float ROOM_AT_DOOR = 0.7f; // around the middle of a doorway

static const Setting settings_table[] = {
    {"walkthrough.objects", SETTING_INTEGER, .minimum = 5, .maximum = 100, .initial = "50",
     .help = "How many objects stand in the building. All are targets."},
    {"walkthrough.landmarks", SETTING_INTEGER, .minimum = 0, .maximum = 100, .initial = "0",
     .help = "How many of them are the only ones of their kinds, and hidden from the start; 0 for "
             "three, or fewer with under 12 models."},
    {"walkthrough.models", SETTING_PATH,
     .help =
         "A folder of model files, one for each kind, to use instead of the generated furniture."},
    {"walkthrough.speed", SETTING_NUMBER, "metres a second", 0.1, 50, "4",
     .help = "How fast the participant walks."},
    {"walkthrough.field_of_view", SETTING_NUMBER, "degrees", 20, 120, "60",
     .help = "The angle of view across the picture's shorter side."},
    {0}};

typedef struct {
    const Furnishing *furnishing;
    int number; // among its kind, from 1
    bool unique;
    vec2s position;
    int room;
} PlacedObject;

// Counts spread evenly over their range, then nudged until they add up.
static void draw_counts(int *counts, int kinds, int total, Random *random) {
    int most = total <= 6 * kinds ? MOST_OF_A_KIND : 2 * total / kinds;
    for (int i = 0; i < kinds; i++) {
        counts[i] = FEWEST_OF_A_KIND + random_below(random, most - FEWEST_OF_A_KIND + 1);
        total -= counts[i];
    }
    while (total != 0) {
        int *count = &counts[random_below(random, kinds)], step = total > 0 ? 1 : -1;
        if (*count + step >= FEWEST_OF_A_KIND && *count + step <= most) {
            *count += step;
            total -= step;
        }
    }
}

static PlacedObject *choose_items(const GArray *furniture, int total, int unique, Random *random) {
    int available = (int)furniture->len;
    g_autofree int *order = g_new(int, available);
    for (int i = 0; i < available; i++)
        order[i] = i;
    random_shuffle(random, order, available, sizeof *order);
    int repeated = MIN((total - unique + 4) / 5, available - unique);
    g_autofree int *counts = g_new0(int, available);
    if (repeated)
        draw_counts(counts + unique, repeated, total - unique, random);
    PlacedObject *items = g_new(PlacedObject, total);
    for (int i = 0, kind = 0, number = 1; i < total; i++) {
        items[i] = (PlacedObject){&g_array_index(furniture, Furnishing, order[kind]), number,
                                  kind < unique};
        if (kind < unique || number++ == counts[kind]) {
            kind++;
            number = 1;
        }
    }
    return items;
}

// Whether the line from the start, which is the origin, to the point passes through this wall.
static bool blocks(WallLine wall, vec2s point) {
    return glms_vec2_cross(point, wall.from) * glms_vec2_cross(point, wall.to) < 0 &&
           glms_vec2_cross(wall.from, wall.to) *
                   glms_vec2_cross(glms_vec2_sub(wall.from, point), glms_vec2_sub(wall.to, point)) <
               0;
}

// A wall's shadow is convex, so it holds the item if it holds the corners of a square around it.
static bool is_hidden(const FloorPlan *plan, const PlacedObject *item) {
    float radius = item->furnishing->radius;
    for (int i = 0; i < plan->wall_count; i++) {
        bool hidden = true;
        for (int corner = 0; corner < 4 && hidden; corner++) {
            vec2s offset = XY(corner & 1 ? radius : -radius, corner & 2 ? radius : -radius);
            hidden = blocks(plan->walls[i], glms_vec2_add(item->position, offset));
        }
        if (hidden)
            return true;
    }
    return false;
}

static bool keeps_away(const PlacedObject *item, vec2s point, float distance) {
    return glms_vec2_distance(item->position, point) > item->furnishing->radius + distance;
}

static bool is_clear_of_building(const RoomLayout *layout, const PlacedObject *item) {
    const Room *room = &layout->rooms[item->room];
    float margin = item->furnishing->radius + GAP;
    for (int axis = 0; axis < 2; axis++)
        if (item->position.raw[axis] - margin < grid_to_world(room->low[axis]) ||
            item->position.raw[axis] + margin > grid_to_world(room->high[axis]))
            return false;
    for (const Wall *wall = layout->walls; wall < layout->walls + layout->wall_count; wall++)
        for (int cell = wall->from; cell < wall->to; cell++)
            if (wall->doors[cell] &&
                !keeps_away(item, wall_point(wall, grid_to_world(cell + 0.5f)), ROOM_AT_DOOR))
                return false;
    return keeps_away(item, XY(0, 0), ROOM_TO_START);
}

static bool find_place(PlacedObject *items, int index, const RoomLayout *layout,
                       const FloorPlan *plan, Random *random) {
    PlacedObject *item = &items[index];
    for (int attempt = 0; attempt < TRIES_FOR_AN_OBJECT; attempt++) {
        double x = random_between(random, 0, GRID);
        double z = random_between(random, 0, GRID);
        item->position = XY(grid_to_world(x), grid_to_world(z));
        item->room = layout_room_of_cell(layout, (int)x, (int)z);
        bool free = is_clear_of_building(layout, item);
        for (int i = 0; free && i < index; i++)
            free = keeps_away(item, items[i].position, items[i].furnishing->radius + GAP);
        if (free && (!item->unique || is_hidden(plan, item)))
            return true;
    }
    return false;
}

static void add_item(Scene *scene, const PlacedObject *item, Random *random) {
    const Furnishing *furnishing = item->furnishing;
    mat4s placement =
        placement_at(XYZ(item->position.x, 0, item->position.y), Y_AXIS, random_unit(random), 1);
    SceneObject *object = scene_add(scene, furnishing->mesh, furnishing->kind, "%s-%d",
                                    furnishing->kind, item->number);
    object->transform = placement;
    object->target = true;
    object->region = 1 + item->room;
}

// Fails if the objects that came first have left no room for a later one.
static bool furnish(Scene *scene, const RoomLayout *layout, const GArray *furniture, int count,
                    int unique, Random *random) {
    g_autofree PlacedObject *items = choose_items(furniture, count, unique, random);
    for (int i = 0; i < count; i++)
        if (!find_place(items, i, layout, scene_floor_plan(scene), random))
            return false;
    random_shuffle(random, items, count, sizeof *items);
    for (int i = 0; i < count; i++)
        add_item(scene, &items[i], random);
    return true;
}

// Gives 0 for a number that cannot be had.
static int count_unique(const Settings *settings, int kinds, GError **error) {
    int unique = settings_integer(settings, "walkthrough.landmarks");
    int others = settings_integer(settings, "walkthrough.objects") - unique;
    // Several kinds occur once, so that no one can tell the wanted object by its being alone.
    if (!unique)
        return CLAMP(kinds / 4, 1, 3);
    Location where = settings_location(settings, "walkthrough.landmarks");
    if (others && others < FEWEST_OF_A_KIND)
        return fail_input(error, where,
                          "%d landmarks need walkthrough.objects to be %d, or at least %d.", unique,
                          unique, unique + FEWEST_OF_A_KIND);
    if (unique + (others > 0) > kinds)
        return fail_input(error, where,
                          "%d landmarks%s need %d kinds of object, and there are %d. Lower "
                          "walkthrough.landmarks, or add files to walkthrough.models.",
                          unique, others ? " and the other objects" : "", unique + (others > 0),
                          kinds);
    return unique;
}

static Scene *create(const Settings *settings, GError **error) {
    const char *folder = settings_text(settings, "walkthrough.models");
    g_autoptr(GArray) furniture =
        *folder ? furniture_folder_read(folder, error) : furniture_generated();
    int unique = furniture ? count_unique(settings, (int)furniture->len, error) : 0;
    if (!unique)
        return NULL;
    Random random = scenario_random(settings, "walkthrough");
    RoomLayout layout = layout_generate(&random);
    g_autoptr(Scene) scene = scene_new();
    float edge = grid_to_world(GRID);
    scene->bounds = (Box){XYZ(-edge, 0, -edge), XYZ(edge, CEILING_HEIGHT, edge)};
    scene->centre = box_centre(scene->bounds);
    scene->navigation = NAVIGATION_WALK;
    scene->start.position = XYZ(0, EYE_HEIGHT, 0);
    scene->walking_speed = settings_number(settings, "walkthrough.speed");
    scene->optics =
        (Optics){glm_rad(settings_number(settings, "walkthrough.field_of_view")), 0.05f, 4 * edge};
    scene_set_floor_plan(scene, layout_floor_plan(&layout));
    architecture_add(scene, &layout);

    int count = settings_integer(settings, "walkthrough.objects");
    for (int attempt = 0; attempt < TRIES_FOR_A_BUILDING; attempt++)
        if (furnish(scene, &layout, furniture, count, unique, &random))
            return g_steal_pointer(&scene);
    fail_input(error, settings_location(settings, "walkthrough.objects"),
               "%d objects do not fit in the building. Lower walkthrough.objects.", count);
    return NULL;
}

static bool list_files(const Settings *settings, GPtrArray *paths, GError **error) {
    const char *folder = settings_text(settings, "walkthrough.models");
    return !*folder || furniture_folder_list_files(folder, paths, error);
}

const Scenario walkthrough_scenario = {
    "walkthrough", settings_table, create, list_files, .capabilities = NAMES_VARY, .grey = 156};
