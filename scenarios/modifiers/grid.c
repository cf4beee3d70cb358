#include "scenarios/modifiers/grid.h"

#include "base/settings/capabilities.h"
#include "scenarios/scene/floor_plan.h"
#include "scenarios/scene/route.h"

#include <math.h>

enum {
    MOST_VIEWS = 36,
    HEADINGS = 4,      // walls and streets run along the axes
    SPOTS_A_SIDE = 48, // of the floor plan, at which coverage is judged
    SPOTS = SPOTS_A_SIDE * SPOTS_A_SIDE
};

// Views of a floor plan hang at this share of the scene's height, if that is above the viewer.
static const float RAISED_SHARE = 0.3f, RAISED_PITCH_DEGREES = -14;

const Setting grid_settings[] = {
    {"grid.views", SETTING_INTEGER, .maximum = MOST_VIEWS, .initial = "0",
     .help = "Shows this many fixed pinhole views side by side; 0 for the usual single view."},
    {"grid.own_view", SETTING_BOOLEAN, .initial = "false",
     .help = "Adds a cell with the view that the participant moves."},
    {"grid.free_corner", SETTING_BOOLEAN, .initial = "false",
     .help = "Leaves the top left cell empty. Tasks that show a picture there turn it on."},
    {0}};

static void place_around(const Scene *scene, Viewpoint *views, int count) {
    float distance = glms_vec3_distance(scene->centre, scene->start.position);
    for (int i = 0; i < count; i++)
        views[i] =
            viewpoint_orbiting(scene->centre, distance, scene->start.yaw + 2 * GLM_PIf * i / count,
                               scene->start.pitch);
}

static void place_along(const Scene *scene, Viewpoint *views, int count) {
    for (int i = 0; i < count; i++)
        views[i] = scene->ride(scene, route_duration(scene_route(scene)) * i / count);
}

// How well a view shows a spot: better when near, and not at all behind a wall or out of frame.
static float quality(const Scene *scene, int view, vec2s spot) {
    const FloorPlan *plan = scene_floor_plan(scene);
    vec2s eye = plan->rooms[view / HEADINGS], turn = circle_point((double)view / HEADINGS);
    vec2s offset = glms_vec2_sub(spot, eye);
    float distance = glms_vec2_norm(offset), near = (plan->high.x - plan->low.x) / 16;
    float ahead = glms_vec2_dot(offset, XY(-turn.y, -turn.x));
    if (ahead < near || ahead < distance * circle_point(scene->optics.field_of_view / 4 / G_PI).x ||
        floor_plan_blocks(plan, eye, spot))
        return 0;
    return 1 / (distance + 4 * near);
}

static vec2s spot_at(const FloorPlan *plan, int index) {
    int row = index / SPOTS_A_SIDE;
    vec2s share = XY((index % SPOTS_A_SIDE + 0.5f) / SPOTS_A_SIDE, (row + 0.5f) / SPOTS_A_SIDE);
    return glms_vec2_add(plan->low, glms_vec2_mul(share, glms_vec2_sub(plan->high, plan->low)));
}

// Takes, one at a time, the view that most improves how well the spots are shown.
static void choose_views(const Scene *scene, int count, bool *chosen) {
    int candidates = scene_floor_plan(scene)->room_count * HEADINGS;
    g_autofree float *table = g_new0(float, (size_t)candidates *SPOTS);
    for (int i = 0; i < candidates * SPOTS; i++)
        table[i] = quality(scene, i / SPOTS, spot_at(scene_floor_plan(scene), i % SPOTS));
    float shown[SPOTS] = {0};
    for (int taken = 0; taken < count; taken++) {
        int best = 0;
        double most = -1;
        for (int view = 0; view < candidates; view++) {
            double gain = 0;
            for (int spot = 0; spot < SPOTS; spot++)
                gain += fmaxf(table[view * SPOTS + spot] - shown[spot], 0);
            if (!chosen[view] && gain > most) {
                most = gain;
                best = view;
            }
        }
        chosen[best] = true;
        for (int spot = 0; spot < SPOTS; spot++)
            shown[spot] = fmaxf(shown[spot], table[best * SPOTS + spot]);
    }
}

static void place_on_plan(const Scene *scene, Viewpoint *views, int count) {
    const FloorPlan *plan = scene_floor_plan(scene);
    g_autofree bool *chosen = g_new0(bool, (size_t)plan->room_count *HEADINGS);
    choose_views(scene, count, chosen);
    float raised = glm_lerp(scene->bounds.low.y, scene->bounds.high.y, RAISED_SHARE);
    float height = fmaxf(raised, scene->start.position.y);
    float pitch = height > scene->start.position.y ? glm_rad(RAISED_PITCH_DEGREES) : 0;
    for (int view = 0; view < plan->room_count * HEADINGS; view++) {
        vec2s eye = plan->rooms[view / HEADINGS];
        if (chosen[view])
            *views++ = (Viewpoint){XYZ(eye.x, height, eye.y),
                                   2 * GLM_PIf * (view % HEADINGS) / HEADINGS, pitch};
    }
}

static bool place_views(const Scene *scene, Viewpoint *views, int count, Location where,
                        GError **error) {
    const FloorPlan *plan = scene_floor_plan(scene);
    int most = plan ? plan->room_count * HEADINGS : 0;
    if (scene->navigation == NAVIGATION_ORBIT)
        place_around(scene, views, count);
    else if (scene->navigation == NAVIGATION_RIDE && scene_route(scene))
        place_along(scene, views, count);
    else if (count <= most)
        place_on_plan(scene, views, count);
    else
        return fail_input(error, where, "this scene has places for %d views. Lower grid.views.",
                          most);
    return true;
}

static Pane cell(int index, int count) {
    int columns = 1;
    while (columns * columns < count)
        columns++;
    int rows = (count + columns - 1) / columns, row = index / columns, column = index % columns;
    return (Pane){.low = XY((float)column / columns, (float)row / rows),
                  .high = XY((column + 1.0f) / columns, (row + 1.0f) / rows)};
}

bool grid_apply(Scene *scene, const Settings *settings, GError **error) {
    int count = settings_integer(settings, "grid.views");
    if (!count)
        return true;
    Location where = settings_location(settings, "grid.views");
    if (scene->pane_count)
        return fail_input(error, where,
                          "this scene is already split into pictures. Set grid.views to 0.");
    if (settings_capable(settings, "camera", BENDS_RAYS))
        return fail_input(error, where,
                          "the views of a grid are placed for straight rays. Set camera to "
                          "pinhole, or grid.views to 0.");
    Viewpoint views[MOST_VIEWS] = {0};
    if (!place_views(scene, views, count, where, error))
        return false;
    int empty = settings_boolean(settings, "grid.free_corner");
    int first = empty + settings_boolean(settings, "grid.own_view");
    for (int i = empty; i < first + count; i++) {
        Pane pane = cell(i, first + count);
        pane.follows = i < first;
        pane.viewpoint = pane.follows ? scene->start : views[i - first];
        scene_add_pane(scene, pane);
    }
    return true;
}

void grid_free_corner(Settings *settings) {
    if (settings_integer(settings, "grid.views"))
        settings_put(settings, "grid.free_corner", "true");
}

bool grid_is_fixed(const Scene *scene) {
    for (int i = 0; i < scene->pane_count; i++)
        if (scene->panes[i].follows)
            return false;
    return scene->pane_count > 0;
}
